package backup

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"segue/internal/sim/testkit"
	"segue/store"
)

const (
	goodGuild = `{"guild":{"id":"1","player":{"guild_name":"Café","volume":100,"loop":"off"},"settings":{"announce":"edit"},` +
		`"queue":[{"id":"A","track":{"encoded":"a"},"rank":1}]}}`
	goodPlaylist = `{"playlist":{"owner":"1","name":"Mix","tracks":[]}}`
)

// sealed returns a backup of some records, with the right checksum.
func sealed(records ...string) string {
	lines := append([]string{`{"segue_backup":1}`}, records...)
	return fmt.Sprintf("%s\n"+`{"end":{"sha256":"%x"}}`, strings.Join(lines, "\n"), sha256.Sum256([]byte(strings.Join(lines, ""))))
}

func zipped(content string) string {
	var compressed bytes.Buffer
	writer := gzip.NewWriter(&compressed)
	testkit.Must(writer.Write([]byte(content)))
	_ = writer.Close()
	return compressed.String()
}

func open(content string) (*File, error) {
	return Open(context.Background(), strings.NewReader(content), "")
}

func TestAFileCutAnywhereIsRefused(t *testing.T) {
	whole := sealed(goodGuild, goodPlaylist)
	for length := range len(whole) {
		want := errTruncated
		if length < len(`{"segue_backup":`) {
			want = errNotBackup
		}
		if _, err := open(whole[:length]); !errors.Is(err, want) {
			t.Errorf("%d bytes gave %v", length, err)
		}
	}
	if _, err := open(zipped(whole)[:150]); !errors.Is(err, errTruncated) {
		t.Errorf("part of a compressed file gave %v", err)
	}
}

func TestAFileThatWasChangedIsRefused(t *testing.T) {
	whole := sealed(goodGuild, goodPlaylist)
	broken := func(old, replacement string) string { return sealed(strings.Replace(goodGuild, old, replacement, 1)) }
	for content, want := range map[string]string{
		strings.Replace(whole, "Mix", "Max", 1):               "checksum",
		strings.Replace(whole, goodPlaylist+"\n", "", 1):      "checksum",
		whole + "\n" + whole:                                  "checksum",
		sealed(goodGuild, "{", goodPlaylist):                  "line 3 of the backup is damaged",
		sealed(`{"lease":{}}`):                                "neither a guild nor a playlist",
		sealed(`{"playlist":{"name":"Mix"}}`):                 "needs an owner",
		broken(`{"announce":"edit"}`, `7`):                    "line 2 of the backup is damaged",
		broken(`"encoded":"a"`, `"encoded":7`):                "line 2 of the backup is damaged",
		broken(`"id":"1",`, ``):                               "lacks its id",
		broken(`"queue":[`, `"queue":[null,`):                 "an entry lacks",
		broken(`"queue":`, `"history":[null],"queue":`):       "an entry lacks",
		broken(`"queue":`, `"undos":[null],"queue":`):         "an undo record is empty",
		broken(`}]`, `},{"id":"A","track":{"encoded":"a"}}]`): "share an id",
	} {
		if _, err := open(content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngave %v, not %q", content, err, want)
		}
	}
}

func TestAFileSurvivesBeingCarried(t *testing.T) {
	whole := sealed(goodGuild, goodPlaylist)
	windows := strings.ReplaceAll(whole+"\n\n", "\n", "\r\n")
	for name, content := range map[string]string{
		"gzip": zipped(whole), "CRLF": windows, "a byte-order mark": "\ufeff" + whole,
		"UTF-16": testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)),
	} {
		if file, err := open(content); err != nil || file.Summary != (Summary{Guilds: 1, Playlists: 1}) {
			t.Errorf("%s gave %v and %v", name, file, err)
		}
	}
}

func TestAStreamThatIsNoBackupIsRefusedBeforeItIsCopied(t *testing.T) {
	const size = 10 << 20
	stream := strings.NewReader(strings.Repeat("y\n", size/2))
	if _, err := Open(t.Context(), io.MultiReader(stream), ""); !errors.Is(err, errNotBackup) || stream.Len() < size/2 {
		t.Errorf("the error is %v, with %d bytes unread", err, stream.Len())
	}
}

// Listing a store that is in use may give a key twice.
func TestARecordMayComeTwice(t *testing.T) {
	into := testkit.Must(store.Open(t.Context(), store.Options{DataDir: t.TempDir()}))
	defer into.Close()
	testkit.Must(testkit.Must(open(sealed(goodGuild, goodGuild, goodPlaylist, goodPlaylist))).Restore(t.Context(), into, func() {}))
	waiting, playlists := testkit.Must(into.Load(t.Context(), "1")).State.Queue, testkit.Must(into.Playlists(t.Context(), "1"))
	if len(waiting) != 1 || len(playlists) != 1 {
		t.Errorf("there are %d tracks and %d playlists", len(waiting), len(playlists))
	}
}

func TestAPlaylistWithNoRoomDoesNotStopTheRest(t *testing.T) {
	into := testkit.Must(store.Open(t.Context(), store.Options{DataDir: t.TempDir()}))
	defer into.Close()
	var records []string
	for i := range 101 {
		records = append(records, strings.Replace(goodPlaylist, "Mix", fmt.Sprint("Mix ", i), 1))
	}
	leftOut, err := testkit.Must(open(sealed(append(records, goodGuild)...))).Restore(t.Context(), into, func() {})
	if err != nil || fmt.Sprint(leftOut) != "[playlists of 1: Mix 100: the limit is 100 playlists]" {
		t.Errorf("the error is %v, and left out are %q", err, leftOut)
	}
	if name := testkit.Must(into.Load(t.Context(), "1")).State.Player.GuildName; name != "Café" {
		t.Errorf("the guild after it is called %q", name)
	}
}
