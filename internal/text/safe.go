package text

import (
	"net/url"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf16"
)

// Plain returns text as one line of valid UTF-8, without anything that steers a
// terminal or reverses the direction of what follows.
func Plain(text string) string {
	cleaned := strings.Map(func(r rune) rune {
		switch {
		case unicode.IsControl(r) || r == '\u2028' || r == '\u2029':
			return ' '
		case unicode.Is(unicode.Bidi_Control, r):
			return -1
		}
		return r
	}, strings.ToValidUTF8(text, "\ufffd"))
	return strings.TrimSpace(cleaned)
}

// Cut returns [Plain] text of at most limit UTF-16 units, the strictest way to
// count Discord's limits.
func Cut(text string, limit int) string {
	text = Plain(text)
	used, fits := 0, 0
	for index, r := range text {
		if used < limit {
			fits = index
		}
		used += utf16.RuneLen(r)
		if used > limit {
			return strings.TrimRight(text[:fits], " \u200d") + "…"
		}
	}
	return text
}

var markup = strings.NewReplacer(
	`\`, `\\`, "*", `\*`, "_", `\_`, "~", `\~`, "`", "\\`", "|", `\|`, "[", `\[`, "]", `\]`,
	"<", `\<`, ">", `\>`, "@", `\@`, "#", `\#`, "://", `\://`,
)

// Literal is [Cut] for a place where Discord reads Markdown. The result is up to
// twice as long as limit.
func Literal(text string, limit int) string {
	escaped := markup.Replace(Cut(text, limit))
	if strings.HasPrefix(escaped, "-") {
		return `\` + escaped
	}
	return escaped
}

// Size returns the length of text in UTF-16 units, as [Cut] counts it.
func Size(text string) (units int) {
	for _, r := range text {
		units += utf16.RuneLen(r)
	}
	return units
}

// unfinished matches an end that is half of a command's mention, or of an escape.
var unfinished = regexp.MustCompile(`\\*(<(/[a-z ]*(:\d*)?)?)?…$`)

// Fit is [Cut] for sentences that are Markdown already.
func Fit(markdown string, limit int) string {
	if Size(markdown) <= limit {
		return markdown
	}
	return unfinished.ReplaceAllString(Cut(markdown, limit), "…")
}

var inlineMarkup = regexp.MustCompile("[*`\\\\<]" + `|~~|\|\||__|\b_|_\b|://|\]\(|^[>#-]`)

// HasMarkup reports whether Discord might show a line as other than it is written.
func HasMarkup(text string) bool { return inlineMarkup.MatchString(Plain(text)) }

var linkBreakers = strings.NewReplacer(" ", "%20", "(", "%28", ")", "%29", "<", "%3C", ">", "%3E")

// WebLink returns link in a form that is safe to link to, or nothing.
func WebLink(link string) string {
	const longest = 2000
	parsed, err := url.Parse(link)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.User != nil {
		return ""
	}
	// Discord refuses a whole message for a link to a bare name, such as that of a home server.
	if host := parsed.Hostname(); !strings.Contains(strings.Trim(host, "."), ".") || strings.Contains(host, "_") {
		return ""
	}
	link = linkBreakers.Replace(parsed.String())
	if len(link) > longest || strings.ContainsFunc(link, unicode.IsSpace) {
		return ""
	}
	return link
}
