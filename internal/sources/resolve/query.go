package resolve

import (
	"cmp"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"segue/internal/sources/media"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

// link is a URL with what is not part of the track's address taken out.
type link struct {
	*url.URL
	start queue.Millis
	// list is the YouTube playlist in which the video was being watched.
	list ListRef
}

// ListRef names a YouTube playlist, and a video in it.
type ListRef struct{ List, Video string }

var (
	trackers     = regexp.MustCompile(`^(utm_\w+|fbclid|gclid|igsh|igshid|mc_cid|mc_eid)$`)
	siteTrackers = []string{"si", "feature", "pp", "ab_channel", "ref", "in", "context", "nd", "dlsi", "index", "start_radio", "t", "start"}
	youTubeID    = regexp.MustCompile(`^[\w-]{1,64}$`)
)

func parseLink(text string) (link, error) {
	if scheme, _, _ := strings.Cut(text, ":"); !linkStart.MatchString(text) && schemeStart.MatchString(text) {
		return link{}, &tracklist.SchemeError{Scheme: strings.ToLower(scheme)}
	}
	parsed, err := url.Parse(text)
	if err != nil || parsed.Hostname() == "" || !linkStart.MatchString(text) {
		return link{}, ErrBadLink
	}
	parsed.Host = strings.ToLower(parsed.Host)
	if target := behindExitPage(parsed); target != "" {
		return parseLink(target)
	}
	if isMediaAddress(path.Clean(parsed.Path)) {
		return link{}, ErrPrivateLink
	}
	canonicalize(parsed)
	found, values, known := link{URL: parsed}, parsed.Query(), isMusicSite(parsed)
	var stamp string
	if fragment, isStamp := strings.CutPrefix(parsed.Fragment, "t="); isStamp {
		stamp = fragment
	} else if known {
		stamp = cmp.Or(values.Get("t"), values.Get("start"))
	}
	found.start, _ = ParseTime(stamp) // a stamp that makes no sense starts at the beginning

	if video := youTubeVideo(parsed); youTubeID.MatchString(video) && youTubeID.MatchString(values.Get("list")) {
		found.list = ListRef{values.Get("list"), video}
	}
	// The rest of the query stays byte for byte: it may be signed.
	parsed.Fragment, parsed.RawFragment = "", ""
	parsed.RawQuery = strings.Join(slices.DeleteFunc(strings.Split(parsed.RawQuery, "&"), func(pair string) bool {
		name, _, _ := strings.Cut(pair, "=")
		return trackers.MatchString(name) || known && slices.Contains(siteTrackers, name) || name == "list" && found.list.List != ""
	}), "&")
	return found, nil
}

// isMediaAddress recognises where nodes get a library's audio. A track with that
// for its link would show it to everybody, whatever hosts are allowed.
func isMediaAddress(address string) bool {
	_, signed := media.SongAt(address)
	return signed
}

func youTubeVideo(address *url.URL) string {
	switch host := address.Hostname(); {
	case host == "youtu.be":
		return strings.Trim(address.Path, "/")
	case under(host, "youtube.com"):
		return address.Query().Get("v")
	}
	return ""
}

var (
	clockTime = regexp.MustCompile(`^(?:(?:(\d{1,4}):([0-5]?\d)|(\d{1,6})):([0-5]\d)|(\d{1,7}))$`)
	unitTime  = regexp.MustCompile(`^(?:(\d{1,4})\s*h(?:ours?|rs?)?)?\s*(?:(\d{1,6})\s*m(?:in(?:ute)?s?)?)?\s*(?:(\d{1,7})\s*s(?:ec(?:ond)?s?)?)?$`)
)

// ParseTime reads a length of time as people write it: 90, 1:30, 1:02:03 or 2m 10s.
func ParseTime(text string) (queue.Millis, error) {
	text = strings.ToLower(strings.TrimSpace(text))
	var hours, minutes, seconds string
	if clock := clockTime.FindStringSubmatch(text); clock != nil {
		hours, minutes, seconds = clock[1], clock[2]+clock[3], clock[4]+clock[5]
	} else if units := unitTime.FindStringSubmatch(text); units != nil && text != "" {
		hours, minutes, seconds = units[1], units[2], units[3]
	} else {
		return 0, ErrBadTime
	}
	var total queue.Millis
	for _, part := range []string{hours, minutes, seconds} {
		number, _ := strconv.Atoi(part)
		total = total*60 + queue.Millis(number)
	}
	return total * queue.Second, nil
}
