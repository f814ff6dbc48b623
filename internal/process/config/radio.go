package config

import (
	"fmt"
	"strings"
)

func parseRadioURL(c *Config, value string) error {
	switch {
	case value == "":
		c.Input.Radio.Public = true
	case !strings.EqualFold(value, "off"):
		parsed, err := parseWebURL(value, "https://de1.api.radio-browser.info")
		if err != nil {
			return fmt.Errorf("%w, or off", err)
		}
		c.Input.Radio.URL = strings.TrimSuffix(parsed.String(), "/json")
	}
	return nil
}
