package tracklist

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/tidwall/gjson"
)

var jsonComment = regexp.MustCompile(`(?m)^[ \t]*// .*$`)

// parseJSON reads one value, or several that follow each other. gjson walks the
// text in place, so memory does not grow with the number of values.
func (c *collector) parseJSON(text string) error {
	if strings.Contains(text, "// ") {
		text = jsonComment.ReplaceAllString(text, "")
	}
	first := gjson.Parse(text)
	// Other tools write the number as 1.0 or "1".
	if format, _ := strconv.ParseFloat(first.Get("format").String(), 64); format > jsonFormat {
		return unreadable(NewerFormat, 0, strconv.FormatFloat(format, 'g', -1, 64))
	}
	search := jsonSearch{collector: c, text: text, line: 1}
	count := 0
	err := eachValue(text, func(value gjson.Result) bool {
		count++
		if value.IsArray() {
			search.array(value, topArray)
		} else if !search.object(value, inList) {
			c.add(Item{Line: search.lineOf(value)})
		}
		return !c.overfull()
	})
	c.Format = JSON
	if count > 1 {
		c.Format = JSONLines
	}
	switch {
	case err != nil || search.understood:
		return err
	case len(c.Items) == 0 && (first.Get("tracks").IsArray() || first.IsArray() && !first.Get("0").Exists()):
		return ErrNoTracks
	}
	return unreadable(UnknownJSON, 0, memberNames(first)...)
}

// eachValue calls visit for each value at the top of text, once that is known to be sound, until it returns false.
func eachValue(text string, visit func(gjson.Result) bool) error {
	decoder := jsontext.NewDecoder(strings.NewReader(text), jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
	for start := 0; ; {
		_, err := decoder.ReadToken()
		end := int(decoder.InputOffset())
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			if broken, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
				end = min(len(text), int(broken.ByteOffset))
			}
			end = len(text) - len(strings.TrimLeft(text[end:], ", \t\n")) // a stray comma shows at what follows it
			return unreadable(Malformed, 1+strings.Count(text[:end], "\n"), string(JSON))
		case decoder.StackDepth() > deepestNesting:
			return unreadable(TooComplex, 0, string(JSON))
		case decoder.StackDepth() == 0:
			value := gjson.Parse(text[start:end])
			value.Index = end - len(value.Raw)
			if !visit(value) {
				return nil
			}
			start = end
		}
	}
}

// memberNames returns the first names of an object, or of an array's first object.
func memberNames(value gjson.Result) (names []string) {
	if value.IsArray() {
		value = value.Get("0")
	}
	if value.IsObject() {
		for name := range value.ForEach {
			names = append(names, name.Str)
			if len(names) == mostNames {
				break
			}
		}
	}
	return names
}
