package media

import (
	"errors"
	"net/http"
	"regexp"
	"strconv"

	"segue/internal/lavalink"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
)

// Reasons for which a node could not play a library's track, beside
// [library.ErrNotFound] and a [*catalog.DownError].
var (
	// ErrUnreachable means that the node's request did not reach a process that knows its signature.
	ErrUnreachable = errors.New("the node cannot fetch library audio from the bot: check SEGUE_MEDIA_URL")
	// ErrChanged means that the song is in another format now, so that its track must be looked up afresh.
	ErrChanged = errors.New("the song's file has been replaced")

	errNoAudio = errors.New("it gave no audio")
)

// A node's exception tells only the status, so each outcome has its own. None
// is 404, which any other server at the same address would answer too.
const (
	statusGone    = http.StatusGone
	statusChanged = http.StatusConflict
	statusDown    = http.StatusServiceUnavailable
)

var (
	refusal      = regexp.MustCompile(`(?i)status code:? (\d{3})`)
	notConnected = regexp.MustCompile(`(?i)connect to \S+|ConnectException|ConnectTimeout|UnknownHost|NoRouteToHost|SSLHandshake|Unsupported or unrecognized SSL`)
	brokenOff    = regexp.MustCompile(`(?i)read timed out|premature end of|connection reset|truncated chunk|failed to respond`)
)

// Failure says why a node could not play a song, in words that hold no address.
func Failure(song library.Song, exception *lavalink.Exception) error {
	redacted := &lavalink.Exception{
		Message: Redact(exception.Message), Severity: exception.Severity,
		Cause: Redact(exception.Cause), CauseStackTrace: Redact(exception.CauseStackTrace),
	}
	wording, status := redacted.Error(), 0
	if match := refusal.FindStringSubmatch(wording); match != nil {
		status, _ = strconv.Atoi(match[1])
	}
	switch {
	case status == statusGone:
		return library.ErrNotFound
	case status == statusChanged:
		return ErrChanged
	case status == statusDown, status == 0 && brokenOff.MatchString(wording):
		return catalog.Down(song.ID, errNoAudio)
	// A node's guard refuses the address of the process before this one, and a new look-up mends that.
	case status != 0, notConnected.MatchString(wording), exception.PrivateAddress():
		return ErrUnreachable
	}
	return redacted
}
