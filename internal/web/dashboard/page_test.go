package dashboard

import (
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"segue/internal/locale"
)

var (
	sayCall = regexp.MustCompile(`(function )?\bsay\(`)
	// The id is a string, or a template with one part that varies.
	sayArguments = regexp.MustCompile("^(?:\"([^\"]+)\"|`([^`$]+)\\$\\{[^}]+\\}([^`]*)`)(?:\\)|, \\{(.*))")
	placeholder  = regexp.MustCompile(`\{\{\.(\w+)\}\}`)
)

// keysOf returns the keys of an object literal, given what follows its opening brace.
func keysOf(source string) (keys []string) {
	depth, start := 0, 0
	for i, character := range source {
		if depth == 0 && (character == ',' || character == '}') {
			key, _, _ := strings.Cut(source[start:i], ":")
			keys, start = append(keys, strings.TrimSpace(key)), i+1
		}
		switch character {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		}
		if depth < 0 {
			break
		}
	}
	return slices.Sorted(slices.Values(keys))
}

func valuesOf(forms map[string]string) (names []string) {
	for _, match := range placeholder.FindAllStringSubmatch(forms["other"], -1) {
		names = append(names, match[1])
	}
	if len(forms) > 1 {
		names = append(names, "count")
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// sayCalls returns the rest of the line after each "say(" in the scripts.
func sayCalls(t *testing.T) (calls []string) {
	err := fs.WalkDir(files, "assets/js", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".js" {
			return err
		}
		script, err := files.ReadFile(name)
		for _, at := range sayCall.FindAllSubmatchIndex(script, -1) {
			if isDeclaration := at[2] >= 0; !isDeclaration {
				line, _, _ := strings.Cut(string(script[at[1]:]), "\n")
				calls = append(calls, line)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return calls
}

func TestTheScriptsSayEveryMessageWithItsValuesAndNoOther(t *testing.T) {
	messages := messagesOf(locale.English.Catalogue())
	unused := maps.Clone(messages)
	delete(unused, "page.needs_script") // render says it
	for _, call := range sayCalls(t) {
		match := sayArguments.FindStringSubmatch(call)
		if match == nil {
			t.Errorf("write out the id and the values of say(%s", call)
			continue
		}
		given, found := keysOf(match[4]), false
		for id, forms := range messages {
			if id == match[1] || match[2] != "" && strings.HasPrefix(id, match[2]) && strings.HasSuffix(id, match[3]) {
				found = true
				delete(unused, id)
				if needed := valuesOf(forms); !slices.Equal(given, needed) {
					t.Errorf("%s is given %q, and needs %q", id, given, needed)
				}
			}
		}
		if !found {
			t.Errorf("the page is given no message for say(%s", call)
		}
	}
	for id := range unused {
		t.Errorf("no script says %s", id)
	}
}

func TestEnglishStandsInForAMissingMessage(t *testing.T) {
	english := `{"page.a": "A", "page.b": "B", "page.c": {"one": "C", "other": "Cs"}, "page.d": "D", "error.unexpected": "Not the page's"}`
	translated := `{"page.a": "Ä", "page.c": {"description": "For translators", "other": "Ç"}, "page.d": {"one": "No other"}}`
	want := map[string]map[string]string{"page.a": {"other": "Ä"}, "page.b": {"other": "B"}, "page.c": {"other": "Ç"}, "page.d": {"other": "D"}}
	if diff := cmp.Diff(want, messagesOf([]byte(english), []byte(translated))); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}
