// Package access knows who is calling: it checks API keys, keeps sign-ins and
// overlay links, and asks Discord whether a person still belongs to a guild.
// Tokens are stored only as digests.
package access

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"regexp"

	"segue/queue"
)

// ErrUnknown refuses a token that never was, or no longer is, valid.
var ErrUnknown = errors.New("the credential is not valid")

// Kind is a kind of credential.
type Kind string

// The kinds of credential.
const (
	Key     Kind = "key"
	Person  Kind = "person"
	Overlay Kind = "overlay"
)

// Caller is the holder of a valid credential.
type Caller struct {
	Kind Kind
	// Credential names the credential without giving it away.
	Credential string
	// Guild is empty for a key, which opens every guild.
	Guild queue.GuildID
	// User is empty for a key, and for an overlay link that was made with one.
	User queue.UserID
}

// Keys are the digests of the host's API keys.
type Keys [][sha256.Size]byte

// NewKeys digests keys.
func NewKeys(keys []string) (digests Keys) {
	for _, key := range keys {
		digests = append(digests, sha256.Sum256([]byte(key)))
	}
	return digests
}

// Match compares digests, so that the time it takes tells nothing, not even a key's length.
func (k Keys) Match(given string) (Caller, bool) {
	digest, matched := sha256.Sum256([]byte(given)), -1
	for i := range k {
		matched = subtle.ConstantTimeSelect(subtle.ConstantTimeCompare(digest[:], k[i][:]), i, matched)
	}
	if matched < 0 {
		return Caller{}, false
	}
	return Caller{Kind: Key, Credential: fmt.Sprint("key:", matched)}, true
}

var discordID = regexp.MustCompile(`^[1-9][0-9]{0,19}$`)

// IsID reports whether text has the form of one of Discord's ids.
func IsID[S ~string](text S) bool { return discordID.MatchString(string(text)) }

func digestOf(token string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(token))) }
