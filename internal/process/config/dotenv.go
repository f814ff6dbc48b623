package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/joho/godotenv"

	"segue/internal/files/atomicfile"
	"segue/internal/files/textfile"
)

// The library would take a dollar sign in a password for a variable, and a
// backslash in a Windows path for an escape, so it is given stand-ins.
var (
	hideSigns   = strings.NewReplacer("$", "\ue000", `\`, "\ue001")
	revealSigns = strings.NewReplacer("\ue000", "$", "\ue001", `\`)
)

// DotEnv returns the settings in a .env file. A missing file has none.
func DotEnv(path string) (Source, error) {
	path, content, err := readDotEnv(path)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(content)
	garbled := errors.Is(err, textfile.ErrCodePage)
	if err != nil && !garbled {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	values := map[string]string{}
	// Line by line, because the library's errors quote the rest of the file, secrets and all.
	for i, line := range strings.Split(text, "\n") {
		parsed, err := godotenv.Unmarshal(hideSigns.Replace(unwrap(line)) + "\n")
		if _, nameless := parsed[""]; err != nil || nameless {
			return nil, fmt.Errorf("%s, line %d: write it as NAME=value, with any quotes in pairs", path, i+1)
		}
		for name, value := range parsed {
			value = revealSigns.Replace(value)
			if garbled && !textfile.IsASCII(value) {
				return nil, fmt.Errorf("%s, line %d: %w", path, i+1, textfile.ErrCodePage)
			}
			values[strings.ToUpper(name)] = value
		}
	}
	return func(name string) string { return values[name] }, nil
}

// readDotEnv also returns the name under which the file is, or should be, saved.
func readDotEnv(path string) (_ string, content []byte, err error) {
	for _, name := range []string{path, path + ".txt"} { // Notepad adds the extension, and Windows hides it
		content, err = readSmall(name)
		if !errors.Is(err, fs.ErrNotExist) {
			return name, content, err
		}
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path += ".txt"
	}
	return path, nil, nil
}

var tokenLine = regexp.MustCompile(`(?im)^[ \t"']*(export[ \t]+)?DISCORD_TOKEN[ \t]*[=:].*$`)

// SaveToken puts a token in a .env file, and returns the file's name. The other
// lines stay, and afterwards only the file's owner can read it.
func SaveToken(path, token string) (string, error) {
	path, content, err := readDotEnv(path)
	if err != nil {
		return "", err
	}
	text, err := textfile.Decode(content)
	if errors.Is(err, textfile.ErrCodePage) { // its comments would not survive a conversion
		text, err = strings.ReplaceAll(string(content), "\r\n", "\n"), nil
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	line := "DISCORD_TOKEN=" + token
	switch {
	case tokenLine.MatchString(text):
		text = tokenLine.ReplaceAllLiteralString(text, line)
	case text == "" || strings.HasSuffix(text, "\n"):
		text += line + "\n"
	default:
		text += "\n" + line + "\n"
	}
	if bytes.ContainsRune(content, '\r') {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		target = path
	}
	return path, atomicfile.Write(target, []byte(text))
}

func readSmall(path string) ([]byte, error) {
	const largest = 1 << 20
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err == nil && info.IsDir() { // Python's environments go by this name too
		return nil, fs.ErrNotExist
	}
	content, err := io.ReadAll(io.LimitReader(file, largest+1))
	if len(content) > largest {
		return nil, fmt.Errorf("%s is larger than 1 MB, so it is no file of settings", path)
	}
	return content, err
}

// unwrap removes quotes round a whole line, which is how cmd.exe's echo writes one.
func unwrap(line string) string {
	line = strings.TrimSpace(line)
	if last := len(line) - 1; last > 0 && line[0] == line[last] && (line[0] == '"' || line[0] == '\'') {
		return line[1:last]
	}
	return line
}
