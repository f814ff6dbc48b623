package console

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// markup is one alternation, so that nothing which an escape or a code span
// protects is read a second time.
var markup = regexp.MustCompile(strings.Join([]string{
	`\\(?P<escaped>[^\pL\pN\s])`,
	"```(?:\\w*\n)?(?P<block>(?s:.*?))\n?```",
	"``(?P<wide>.+?)``",
	"`(?P<code>[^`]+)`",
	`\[(?P<label>(?:\\.|[^\]\\])+)\]\(<?(?P<target>https?://[^\s)>]+)>?\)`,
	`<(?P<quiet>https?://[^\s>]+)>`,
	`(?P<link>https?://[^\s*\\]+)`,
	`<(?P<sigil>@[&!]?|#)(?P<id>\d+)>`,
	`<(?P<command>/[^:>]+):\d+>`,
	`<a?(?P<emoji>:\w+:)\d+>`,
	`<t:(?P<time>-?\d+)(?::(?P<style>\w))?>`,
	`(?m:^(?:-#|#{1,3}) )|\*{1,3}|__|~~|\|\|`,
}, "|"))

// plainer turns Discord's markup into plain text.
type plainer struct {
	nameOf func(id string) (string, bool)
	now    func() time.Time
}

func (p plainer) plain(text string) string {
	var out strings.Builder
	done := 0
	for _, match := range markup.FindAllStringSubmatchIndex(text, -1) {
		group := func(name string) string { return string(markup.ExpandString(nil, "${"+name+"}", text, match)) }
		out.WriteString(text[done:match[0]])
		out.WriteString(p.replacement(group))
		done = match[1]
	}
	return out.String() + text[done:]
}

func (p plainer) replacement(group func(name string) string) string {
	switch {
	case group("label") != "":
		// The demo's own links lead nowhere, and would drown its titles.
		if strings.Contains(group("target"), "youtube.com/") {
			return p.plain(group("label"))
		}
		return p.plain(group("label")) + " (" + group("target") + ")"
	case group("id") != "":
		name, known := p.nameOf(group("id"))
		if !known {
			name = "unknown"
		}
		return group("sigil")[:1] + strings.TrimPrefix(name, "@")
	case group("time") != "":
		seconds, _ := strconv.ParseInt(group("time"), 10, 64)
		return p.moment(time.Unix(seconds, 0), group("style"))
	}
	var literal strings.Builder
	for _, name := range []string{"escaped", "block", "wide", "code", "quiet", "link", "command", "emoji"} {
		literal.WriteString(group(name))
	}
	return literal.String()
}

func (p plainer) moment(at time.Time, style string) string {
	switch until := at.Sub(p.now()).Round(time.Second); {
	case style == "t" || style == "T":
		return at.Format(time.TimeOnly)
	case style != "R":
		return at.Format(time.DateTime)
	case until < 0:
		return fmt.Sprintf("%v ago", -until)
	default:
		return fmt.Sprintf("in %v", until)
	}
}

// sanitize removes whatever could drive the terminal or reorder its text.
func sanitize(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case r != '\n' && (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == '\u200b'):
			return -1
		default:
			return r
		}
	}, text)
}
