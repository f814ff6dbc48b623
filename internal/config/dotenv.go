package config

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"strings"

	"github.com/joho/godotenv"

	"segue/internal/textfile"
)

// DotEnv returns the settings in a .env file. A missing file has none.
func DotEnv(path string) (Source, error) {
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		content, err = os.ReadFile(path + ".txt") // Notepad adds the extension, and Windows hides it
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	text, err := textfile.Decode(content)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	values := map[string]string{}
	// Line by line, because the library's errors quote the rest of the file, secrets and all.
	for i, line := range strings.Split(text, "\n") {
		// The library would take a dollar sign in a password for a variable, and drop what follows.
		parsed, err := godotenv.Unmarshal(strings.ReplaceAll(unwrap(line), "$", dollarStandIn) + "\n")
		if _, nameless := parsed[""]; err != nil || nameless {
			return nil, fmt.Errorf("%s, line %d: write it as NAME=value, with any quotes in pairs", path, i+1)
		}
		maps.Copy(values, parsed)
	}
	return func(name string) string { return strings.ReplaceAll(values[name], dollarStandIn, "$") }, nil
}

const dollarStandIn = "\ue000"

// unwrap removes quotes round a whole line, which is how cmd.exe's echo writes one.
func unwrap(line string) string {
	line = strings.TrimSpace(line)
	if last := len(line) - 1; last > 0 && line[0] == line[last] && (line[0] == '"' || line[0] == '\'') {
		return line[1:last]
	}
	return line
}
