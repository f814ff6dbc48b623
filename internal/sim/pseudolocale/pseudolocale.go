// Package pseudolocale makes a catalogue from the English one by changing its
// letters, so that a test can tell what came from a catalogue and what did not.
// An overlay adds it to a build, and so the product holds no test language.
package pseudolocale

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"unicode"

	"segue/internal/locale"
)

// Code is a Discord locale that has no catalogue, and the plurals and numbers of the source's.
const Code = "en-GB"

// Length is how long the messages are beside the English ones.
type Length int

const (
	// Same keeps each message's length, so that it is cut short where the English is.
	Same Length = iota
	// Stretched makes each message a third longer, as German is.
	Stretched
)

// letters stand for a to z. Each has a capital, is one UTF-16 unit, and is too rare to be in a test's data.
var letters = []rune("ȧḃƈḓḗḟḡḣḯĵḱḽḿṅǿṗɋṙṡṫṷṽẇẋẏẑ")

const filler = 'ǝ'

var (
	fixed            = regexp.MustCompile("\\{\\{.*?\\}\\}|`.*?`")
	pseudo, original = tables()
)

func tables() (pseudo, original map[rune]rune) {
	pseudo, original = map[rune]rune{}, map[rune]rune{filler: -1}
	for i, letter := range letters {
		pseudo['a'+rune(i)], pseudo['A'+rune(i)] = letter, unicode.ToUpper(letter)
	}
	for from, to := range pseudo {
		original[to] = from
	}
	return pseudo, original
}

// Translate changes each ASCII letter of a message that is outside its {{.values}} and `/commands`.
func Translate(message string, length Length) string {
	var translated strings.Builder
	owed := 0 // characters since the last filler
	words, kept := fixed.Split(message, -1), append(fixed.FindAllString(message, -1), "")
	for i := range words {
		for _, character := range words[i] {
			owed++
			letter, isLetter := pseudo[character]
			if !isLetter {
				translated.WriteRune(character)
				continue
			}
			translated.WriteRune(letter)
			for ; length == Stretched && owed >= 3; owed -= 3 {
				translated.WriteRune(filler)
			}
		}
		translated.WriteString(kept[i])
	}
	return translated.String()
}

// Restore undoes [Translate] wherever a text has its letters.
func Restore(text string) string {
	return strings.Map(func(character rune) rune {
		if letter, ok := original[character]; ok {
			return letter
		}
		return character
	}, text)
}

// Catalogue returns the file of the pseudo-language.
func Catalogue(length Length) ([]byte, error) {
	var messages map[string]any
	if err := json.Unmarshal(locale.English.Catalogue(), &messages); err != nil {
		return nil, fmt.Errorf("read the English catalogue: %w", err)
	}
	for id, message := range messages {
		switch message := message.(type) {
		case string:
			messages[id] = Translate(message, length)
		case map[string]any:
			delete(message, "description")
			for form, text := range message {
				message[form] = Translate(fmt.Sprint(text), length)
			}
		}
	}
	return json.MarshalIndent(messages, "", "  ")
}

// Overlay writes the catalogue into a folder, and returns the path of a file for
// go build -overlay, which adds it to the others under a Discord locale's code.
func Overlay(folder, code string, length Length) (string, error) {
	catalogue, err := Catalogue(length)
	if err != nil {
		return "", err
	}
	source, err := exec.Command("go", "list", "-find", "-f", "{{.Dir}}", "segue/internal/locale").Output()
	if err != nil {
		return "", fmt.Errorf("find package locale: %w", err)
	}
	file, overlay := filepath.Join(folder, code+".json"), filepath.Join(folder, code+".overlay.json")
	if err := os.WriteFile(file, catalogue, 0o600); err != nil {
		return "", err
	}
	added := filepath.Join(strings.TrimSpace(string(source)), "catalogues", code+".json")
	content, err := json.Marshal(map[string]map[string]string{"Replace": {added: file}})
	if err != nil {
		return "", err
	}
	return overlay, os.WriteFile(overlay, content, 0o600)
}
