package terminal

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"time"

	"segue/internal/text"
)

// Line writes one line of text.
func Line(to io.Writer, format string, values ...any) error {
	_, err := fmt.Fprintln(to, text.Plain(fmt.Sprintf(format, values...)))
	return err
}

// steering matches the control and direction characters that JSON leaves as they are.
var steering = regexp.MustCompile(`[\x{7f}-\x{9f}\x{61c}\x{200e}\x{200f}\x{202a}-\x{202e}\x{2066}-\x{2069}]`)

// JSON writes a value so that a script reads its strings unchanged, and a
// terminal finds no command in them.
func JSON(to io.Writer, value any) error {
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		return err
	}
	_, err := to.Write(steering.ReplaceAllFunc(encoded.Bytes(), func(character []byte) []byte {
		return fmt.Appendf(nil, `\u%04x`, bytes.Runes(character)[0])
	}))
	return err
}

// Duration writes a time in its two largest units, as in 3d 4h.
func Duration(length time.Duration) string {
	const day = 24 * time.Hour
	switch {
	case length >= day:
		return fmt.Sprintf("%dd %dh", length/day, length%day/time.Hour)
	case length >= time.Hour:
		return fmt.Sprintf("%dh %dm", length/time.Hour, length%time.Hour/time.Minute)
	case length >= time.Minute:
		return fmt.Sprintf("%dm %ds", length/time.Minute, length%time.Minute/time.Second)
	}
	return fmt.Sprintf("%ds", max(0, length)/time.Second)
}

// Ago writes how long ago something happened.
func Ago(at time.Time) string {
	if at.IsZero() {
		return "never"
	}
	return Duration(time.Since(at)) + " ago"
}

// Count writes a number with a noun whose plural ends in s.
func Count(number int, noun string) string {
	if number != 1 {
		noun += "s"
	}
	return text.English.Number(number) + " " + noun
}
