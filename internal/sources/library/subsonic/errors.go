package subsonic

import (
	"cmp"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"segue/internal/sources/library"
	"segue/internal/sources/library/remote"
)

// The API's error codes.
const (
	codeGeneric          = 0
	codeMissingParameter = 10
	codeOldClient        = 20
	codeOldServer        = 30
	codeWrongLogin       = 40
	codeNoTokens         = 41
	codeOtherLogin       = 42
	codeForbidden        = 50
	codeTrialOver        = 60
	codeNotFound         = 70
)

var meanings = map[int64]string{
	codeMissingParameter: "a parameter is missing",
	codeOldClient:        "it wants a newer version of the API",
	codeOldServer:        "its version of the API is too old",
	codeForbidden:        "the user is not allowed to do this",
	codeTrialOver:        "its trial period is over",
	codeNotFound:         "it has no such thing",
}

const errUnauthorized = remote.StatusError(http.StatusUnauthorized)

// failure is an error that a server reported, with HTTP 200. It does not keep
// the server's message, which may quote the login or a path.
type failure struct {
	code int64
	// malformedID is supysonic's answer to an id that is not of its own form.
	malformedID bool
}

func (f failure) Error() string {
	if errors.Is(f, library.ErrLogin) {
		return fmt.Sprintf("%v (Subsonic error %d)", library.ErrLogin, f.code)
	}
	return fmt.Sprintf("the music server failed: %s (Subsonic error %d)", cmp.Or(meanings[f.code], "see its log"), f.code)
}

// Is takes all codes from 40 to 49 for refused logins.
func (f failure) Is(target error) bool {
	return target == library.ErrLogin && f.code/10 == codeWrongLogin/10
}

func failureIn(document gjson.Result) error {
	switch document.Get("subsonic-response.status").Str {
	case "ok":
		return nil
	case "failed":
		reported := document.Get("subsonic-response.error")
		code, message := reported.Get("code").Int(), reported.Get("message").Str
		return failure{code, code == codeGeneric && (message == "Invalid ID" || strings.HasPrefix(message, "ValueError"))}
	}
	return remote.ErrNotAnAnswer
}

func failureInPlaceOfFile(document *remote.DocumentError) error {
	if reported, ok := errors.AsType[failure](failureIn(gjson.ParseBytes(document.Content))); ok {
		return reported
	}
	return document
}

func hasCode(err error, codes ...int64) bool {
	reported, ok := errors.AsType[failure](err)
	return ok && slices.Contains(codes, reported.code)
}

// wantsPassword says whether a token may have been the trouble. Supysonic misses
// the password as it would any parameter, and old servers refuse the version.
func wantsPassword(err error) bool {
	return hasCode(err, codeNoTokens, codeOtherLogin, codeMissingParameter, codeOldServer)
}

// meansNoSuchID reads the error of a request for one thing. To gonic, a malformed
// id is a missing one. Another user's playlist is forbidden.
func meansNoSuchID(err error) bool {
	reported, _ := errors.AsType[failure](err)
	return reported.malformedID || hasCode(err, codeNotFound, codeMissingParameter, codeForbidden)
}
