// Package media gives nodes the audio of library tracks. A node fetches it from
// the bot, at a signed address, and so learns no path and no server's password.
//
// An address holds all that is needed to find its song, so any process with the
// same token and libraries can answer it, at any later time.
package media

import (
	"crypto/hmac"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"net"
	"net/netip"
	"regexp"
	"strings"
	"time"

	"segue/internal/sources/library"
)

// Route is the pattern at which a [Handler] is to be mounted.
const Route = "GET /media/{ticket}"

var (
	base64URL = base64.RawURLEncoding.Strict()
	// signedPath matches "/media/", a version, the song and the signature.
	signedPath = regexp.MustCompile(`/media/s1\.([\w-]+)\.[\w-]{43}`)
	// quotedAddress matches an address in a message, even if that has cut it short.
	quotedAddress = regexp.MustCompile(`\S*/media/s1\.\S*`)
)

// Signer makes and checks addresses.
type Signer struct {
	base string
	key  []byte
}

// NewSigner returns a signer of addresses below base. Its key is derived from the
// bot's token, which every process has, and which is in no store and no backup.
func NewSigner(token, base string) *Signer {
	return &Signer{base: base, key: mac([]byte(token), "segue media addresses")}
}

// Folder returns what every address begins with.
func (s *Signer) Folder() string { return s.base + "/media/" }

// DefaultBase returns how a node on this machine reaches a listening address.
func DefaultBase(listening string) string {
	host, port, _ := net.SplitHostPort(listening)
	if address, err := netip.ParseAddr(host); host == "" || err == nil && address.IsUnspecified() {
		host = "127.0.0.1"
	}
	return "http://" + net.JoinHostPort(host, port)
}

func mac(key []byte, message string) []byte {
	hash := hmac.New(sha256.New, key)
	hash.Write([]byte(message))
	return hash.Sum(nil)
}

// reference is the part of a song that an address holds.
type reference struct {
	ID        string            `json:"i,omitempty"`
	Title     string            `json:"t,omitempty"`
	Artist    string            `json:"a,omitempty"`
	Album     string            `json:"b,omitempty"`
	Millis    int64             `json:"l,omitempty"`
	Container library.Container `json:"c,omitempty"`
}

// Address returns where a node gets a song's audio.
func (s *Signer) Address(song library.Song) string {
	// Strings and a number always marshal.
	content, _ := json.Marshal(reference{song.ID, song.Title, song.Artist, song.Album, song.Length.Milliseconds(), song.Container})
	return s.Folder() + s.ticket(base64URL.EncodeToString(content))
}

// TrialAddress returns the address of a moment's silence, with which to try a node.
func (s *Signer) TrialAddress() string { return s.Address(library.Song{}) }

func (s *Signer) ticket(content string) string {
	return "s1." + content + "." + base64URL.EncodeToString(mac(s.key, content))
}

// verify returns the song of a ticket that this signer made.
func (s *Signer) verify(ticket string) (library.Song, bool) {
	content, _, _ := strings.Cut(strings.TrimPrefix(ticket, "s1."), ".")
	if !hmac.Equal([]byte(ticket), []byte(s.ticket(content))) {
		return library.Song{}, false
	}
	return readReference(content)
}

func readReference(content string) (library.Song, bool) {
	var r reference
	decoded, err := base64URL.DecodeString(content)
	if err != nil || json.Unmarshal(decoded, &r) != nil {
		return library.Song{}, false
	}
	length := time.Duration(r.Millis) * time.Millisecond
	return library.Song{ID: r.ID, Title: r.Title, Artist: r.Artist, Album: r.Album, Length: length, Container: r.Container}, true
}

// SongAt returns the song that an address names, whoever signed it. It reports
// false for any other text.
func SongAt(address string) (library.Song, bool) {
	match := signedPath.FindStringSubmatch(address)
	if match == nil {
		return library.Song{}, false
	}
	return readReference(match[1])
}

// Redact takes every signed address out of a message.
func Redact(message string) string { return quotedAddress.ReplaceAllString(message, "[library]") }
