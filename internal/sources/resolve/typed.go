package resolve

import (
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"segue/internal/sources/guard"
)

var (
	// invisible holds what phones and chats leave in copied text, and Markdown's escapes.
	invisible = strings.NewReplacer(
		"\u200b", "", "\u200e", "", "\u200f", "", "\u2060", "", "\ufeff", "", "\u00ad", "",
		"\u202a", "", "\u202b", "", "\u202c", "", "\u2066", "", "\u2068", "", "\u2069", "", `\_`, "_",
	)
	// linkLabel is the shown part of a Markdown link, which may itself look like one.
	linkLabel = regexp.MustCompile(`\[(?:[^\[\]]|\[[^\[\]]*\])*\]\(`)
	joined    = regexp.MustCompile(`(?i)[,;](https?://|spotify:)`)
	// word runs between spaces, quotes and other marks that no link holds.
	word = regexp.MustCompile("[^\\s\\p{Z}<>|`\"“”„«»‘「」『』【】（）。、，！？：…]+")

	linkStart      = regexp.MustCompile(`(?i)^https?://`)
	mistypedScheme = regexp.MustCompile(`(?i)^(https?)(:/+|//)`)
	schemeStart    = regexp.MustCompile(`(?i)https?(:/|//)|[a-z][a-z\d+]+://|\b(spotify:[a-z]+:\S|vnd\.youtube:\S|magnet:\?|data:\w+/[\w.+-]+[;,])`)
	hostAndPath    = regexp.MustCompile(`(?i)^(?:\pL+:)?((localhost|(?:[a-z\d-]+\.)+([a-z]{2,}|\d+))(:\d{2,5})?(/.*)?)$`)
	localPath      = regexp.MustCompile(`(?i)^"?([a-z]:[\\/]|\\\\|~?/|\.\.?[\\/])`)
)

// usualEndings are the top-level domains that mark a link with no scheme. Many
// others are also the end of a name, as in will.i.am and Mr.Kitty.
var usualEndings = strings.Fields("com net org info io fm tv ly gl gg link app eu uk de fr nl ch pl ru br ca au jp")

// IsLink reports whether input holds a link, as opposed to text to search for.
// The link may be of a kind that is refused.
func IsLink(input string) bool { return len(typedLinks(input)) > 0 }

// LinksIn returns the distinct links in a message, in order.
func LinksIn(text string) []string {
	var links []string
	for _, link := range linksAmongWords(text) {
		if !slices.Contains(links, link) {
			links = append(links, link)
		}
	}
	return links
}

// typedLinks returns the links that input asks for, each with a scheme. There
// are none if it is text to search for.
func typedLinks(input string) []string {
	input = strings.TrimSpace(invisible.Replace(input))
	if prefix, _ := cutSearchPrefix(input); prefix != "" || pickMark.MatchString(input) {
		return nil
	}
	links := linksAmongWords(input)
	switch {
	case len(links) == 1 && isWholeLink(input, links[0]):
		return []string{input}
	case len(links) == 0 && localPath.MatchString(input) && kindOfFile(strings.Trim(input, `"`)) != otherFile:
		return []string{"file:///" + strings.TrimLeft(strings.Trim(input, `"`), "/")}
	case len(links) == 0 && isBareSite(input):
		return []string{"https://" + input}
	}
	return links
}

// isWholeLink reports whether what follows a link in input belongs to it: the
// rest of a file's name that has spaces, or the end of a signature.
func isWholeLink(input, link string) bool {
	part, err := url.Parse(link)
	if err != nil || !linkStart.MatchString(input) || !strings.HasPrefix(input, link) || sourceOfIdentifier(link).Name != "" {
		return false
	}
	if part.RawQuery != "" {
		return word.FindString(input) == input
	}
	whole, err := url.Parse(input)
	return err == nil && kindOfFile(part.Path) == otherFile && kindOfFile(whole.Path) != otherFile
}

// isBareSite reports whether text is a site's name with no path. Among other words, it is only a mention.
func isBareSite(text string) bool {
	host := strings.ToLower(text)
	return hostAndPath.MatchString(host) && (strings.HasPrefix(host, "www.") || sourceOfLink(&url.URL{Host: host}).Name != "")
}

func linksAmongWords(text string) []string {
	text = linkLabel.ReplaceAllString(invisible.Replace(text), " (")
	var links []string
	for _, candidate := range word.FindAllString(joined.ReplaceAllString(text, " $1"), -1) {
		if link := linkIn(withoutPunctuation(candidate)); link != "" {
			links = append(links, link)
		}
	}
	return links
}

// withoutPunctuation takes off the marks of the sentence round a word.
func withoutPunctuation(text string) string {
	const stops = ".,;:!?*~'’"
	bare := strings.TrimLeft(text, "([{*~_'")
	// A video's id may end in an underscore, so only as many go as opened the word.
	underscores := strings.Count(text[:len(text)-len(bare)], "_")
	for {
		bare = strings.TrimRight(bare, stops)
		switch {
		case underscores > 0 && strings.HasSuffix(bare, "_"):
			underscores--
		case !endsUnopened(bare, "(", ")") && !endsUnopened(bare, "[", "]") && !endsUnopened(bare, "{", "}"):
			return bare
		}
		bare = bare[:len(bare)-1]
	}
}

func endsUnopened(text, opening, closing string) bool {
	return strings.HasSuffix(text, closing) && strings.Count(text, closing) > strings.Count(text, opening)
}

// linkIn returns the link that a word is or ends in, or nothing.
func linkIn(text string) string {
	if link := withScheme(text); link != "" {
		return link
	}
	if at := schemeStart.FindStringIndex(text); at != nil {
		return fromAppLink(mistypedScheme.ReplaceAllString(withoutPunctuation(text[at[0]:]), "$1://"))
	}
	if _, bracketed, found := strings.Cut(text, "("); found {
		return withScheme(withoutPunctuation(bracketed))
	}
	return ""
}

// withScheme completes a link as an address bar shows it. It returns nothing for a name that only has dots.
func withScheme(text string) string {
	match := hostAndPath.FindStringSubmatch(text)
	if match == nil {
		return ""
	}
	link, host, ending, port, path := match[1], strings.ToLower(match[2]), match[3], match[4], match[5]
	_, notAddress := netip.ParseAddr(host)
	file, _, _ := strings.Cut(path, "?")
	switch {
	case notAddress == nil && port+path != "":
		return "http://" + link
	case guard.IsNumericHost(host):
		return ""
	case port != "" && (path != "" || host == "localhost" || slices.Contains(usualEndings, ending)): // a station, as a rule without TLS
		return "http://" + link
	case path == "":
		return ""
	case strings.HasPrefix(host, "www."), sourceOfLink(&url.URL{Host: host}).Name != "",
		slices.Contains(usualEndings, ending), kindOfFile(file) != otherFile:
		return "https://" + link
	}
	return ""
}
