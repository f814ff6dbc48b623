package config

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xhit/go-str2duration/v2"

	"segue/queue"
)

// guildID matches the ids that Discord has given out since it opened, and will for decades.
var guildID = regexp.MustCompile(`^[1-9]\d{16,18}$`)

// parseGuilds is strict, because the bot leaves whatever server a mistake drops from the list.
func parseGuilds(c *Config, value string) error {
	const remedy = "list ids of 17 to 19 digits with commas between them, as segue guilds or Discord's Copy Server ID gives them"
	if value == "" || strings.EqualFold(value, "all") {
		return nil
	}
	for i, item := range split(value) {
		_, tooLarge := strconv.ParseInt(item, 10, 64)
		switch {
		case len(item) > 40: // it may be a token in the wrong line
			return fmt.Errorf("item %d is too long to be a server's id: %s", i+1, remedy)
		case tooLarge != nil || !guildID.MatchString(item):
			return fmt.Errorf("%q is not a server's id: %s", item, remedy)
		}
		c.Guilds = append(c.Guilds, queue.GuildID(item))
	}
	if len(c.Guilds) == 0 {
		return errors.New("it names no server: " + remedy + ", or leave it unset to allow all")
	}
	return nil
}

// parseEraseAfter refuses 0, which some would write for never and others for at once.
func parseEraseAfter(c *Config, value string) (err error) {
	if strings.EqualFold(value, "never") {
		return nil
	}
	c.EraseAfter, err = str2duration.ParseDuration(value)
	if err != nil || c.EraseAfter < time.Second {
		return fmt.Errorf("%q is not a time of a second or more: write it as 12h, 30d or 8w, or never", value)
	}
	return nil
}

// ErasureCaution returns a warning if SEGUE_ERASE_AFTER leaves hardly any time to undo a removal.
func (c *Config) ErasureCaution() string {
	if c.EraseAfter == 0 || c.EraseAfter >= 24*time.Hour {
		return ""
	}
	return fmt.Sprintf("a server's data is erased only %v after the bot's removal from it: "+
		"in SEGUE_ERASE_AFTER, m stands for minutes, and a month is 30d", c.EraseAfter)
}
