package discord

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"
)

// The codes of an [Error] that call for more than giving up.
const (
	UnknownChannel = 10003
	UnknownMessage = 10008
	// TooManyOldEdits is the limit on edits to a channel's messages of over an hour.
	TooManyOldEdits    = 30046
	MissingPermissions = 50013
	ThreadArchived     = 50083

	invalidBody      = 50035
	keepEntryPoint   = 50240
	blockedByAutoMod = 200000
	harmfulLink      = 240000
)

// Error is Discord's refusal of a request.
type Error struct {
	Status  int    `json:"-"`
	Code    int    `json:"code"`
	Message string `json:"message"`
	// Details says which part of a body is invalid.
	Details json.RawMessage `json:"errors"`

	// retryAfter is how long a rate limit lasts, and global says that it covers every route.
	retryAfter time.Duration
	global     bool
}

func (e *Error) Error() string {
	return strings.TrimSpace(fmt.Sprintf("Discord answered %d (code %d): %s %s", e.Status, e.Code, e.Message, e.Details))
}

// Lasting reports whether the same request would be refused again.
func (e Error) Lasting() bool {
	return e.Status >= http.StatusBadRequest && e.Status < http.StatusTooManyRequests
}

// OfContent reports whether the fault lies in a message, and not in where it was sent.
func (e Error) OfContent() bool {
	return e.Code == invalidBody || e.Code == blockedByAutoMod || e.Code == harmfulLink
}

// RefusalOf returns Discord's refusal in err, or the zero value if there is none.
func RefusalOf(err error) Error {
	if refusal, ok := errors.AsType[*Error](err); ok {
		return *refusal
	}
	return Error{}
}

// readRefusal consumes a response whose status is an error's.
func readRefusal(response *http.Response) *Error {
	defer response.Body.Close()
	var body struct {
		Error
		RetryAfter float64 `json:"retry_after"`
	}
	_ = json.NewDecoder(io.LimitReader(response.Body, 1<<16)).Decode(&body) // a proxy's page is not JSON
	refusal, header := &body.Error, response.Header
	refusal.Status, refusal.Message = response.StatusCode, cmp.Or(refusal.Message, http.StatusText(response.StatusCode))
	if refusal.Status != http.StatusTooManyRequests {
		return refusal
	}
	// A ban of the IP address comes from Discord's proxy, which knows of no buckets and may name no end.
	banned := body.RetryAfter == 0 && header.Get("X-RateLimit-Scope") == "" && header.Get("X-RateLimit-Bucket") == ""
	refusal.global = banned || header.Get("X-RateLimit-Global") != ""
	refusal.retryAfter = cmp.Or(time.Duration(body.RetryAfter*float64(time.Second)), seconds(header.Get("Retry-After")), time.Minute)
	if banned {
		refusal.Message = "this IP address is blocked for now, as happens when programs that share it make too many bad requests"
	}
	return refusal
}
