package discordsim

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"segue/internal/sim/internal/hub"
)

// form collects what is wrong with a request body, by dotted path.
type form struct {
	problems []formProblem
}

type formProblem struct{ path, message string }

func at(path string, keys ...any) string {
	for _, key := range keys {
		path += fmt.Sprintf(".%v", key)
	}
	return strings.TrimPrefix(path, ".")
}

func (f *form) require(holds bool, path, format string, args ...any) {
	if !holds {
		f.problems = append(f.problems, formProblem{path, fmt.Sprintf(format, args...)})
	}
}

// text checks a length in characters. Spaces alone do not make a required text.
func (f *form) text(path, text string, least, most int) {
	length := utf8.RuneCountInString(text)
	if strings.TrimSpace(text) == "" {
		length = 0
	}
	f.require(length >= least && length <= most, path, "must be %d to %d characters, not %d", least, most, length)
}

func (f *form) count(path string, count, least, most int) {
	f.require(count >= least && count <= most, path, "must be from %d to %d, not %d", least, most, count)
}

// webHost rules out what Discord is reported to refuse: a name with no dot, or with an underscore.
var webHost = regexp.MustCompile(`^([\pL\pN-]+\.)+[\pL\pN-]+\.?$`)

// link checks an optional link.
func (f *form) link(path, link string, most int, otherSchemes ...string) {
	if link == "" {
		return
	}
	parsed, err := url.Parse(link)
	wellFormed := err == nil && parsed.Host != "" && !strings.ContainsFunc(link, unicode.IsSpace) &&
		(slices.Contains(otherSchemes, parsed.Scheme) || (parsed.Scheme == "http" || parsed.Scheme == "https") && webHost.MatchString(parsed.Hostname()))
	f.require(wellFormed, path, "is not a well formed URL")
	f.text(path, link, 1, most)
}

// unique checks that a value is new to the set, and adds it.
func (f *form) unique(path, value string, seen map[string]bool) {
	f.require(!seen[value], path, "repeats %q", value)
	seen[value] = true
}

// err returns error 50035, or nil if nothing was wrong.
func (f *form) err() *apiError {
	if len(f.problems) == 0 {
		return nil
	}
	tree := hub.Object{}
	var details []string
	for _, problem := range f.problems {
		node := tree
		for key := range strings.SplitSeq(problem.path, ".") {
			child, exists := node[key].(hub.Object)
			if !exists {
				child = hub.Object{}
				node[key] = child
			}
			node = child
		}
		node["_errors"] = []hub.Object{{"code": "BASE_TYPE_INVALID", "message": problem.message}}
		details = append(details, problem.path+" "+problem.message)
	}
	return &apiError{
		status: http.StatusBadRequest, code: 50035, message: "Invalid Form Body",
		extra: hub.Object{"errors": tree}, detail: strings.Join(details, "; "),
	}
}

func invalid(path, format string, args ...any) *apiError {
	var f form
	f.require(false, path, format, args...)
	return f.err()
}
