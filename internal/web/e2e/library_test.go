package e2e_test

import (
	"bytes"
	"image/png"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/getkin/kin-openapi/openapi3filter"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/web/openapi"
)

const (
	laundry = "Zero Gravity Laundry"
	moths   = "Moths in the Airlock"
	rocket  = "Bottle Rocket Blues"
)

func init() {
	for _, mediaType := range openapi.ImageTypes() {
		openapi3filter.RegisterBodyDecoder(mediaType, openapi3filter.FileBodyDecoder)
	}
}

// withID returns a request for whatever an answer has at a path.
func withID(line string, from answer, path string) string {
	return line + "?id=" + url.QueryEscape(from.at(path))
}

func tourLibrary(s *site) {
	key := s.key
	s.Scanned()
	key.ok("GET /library/albums?limit=2", nil, "items.*.name=Café,Café Imaginario", "more=true", "notes.*=")
	key.ok("GET /library/albums?offset=4&limit=2", nil, "items.*.name=Re-entry,Sticky Tape Sessions", "more=false")
	key.ok("GET /library/genres", nil, "genres.*=Ambient,Electronic,Jazz,Rock")
	artists := key.ok("GET /library/artists?query=cardboard", nil, "items.*.kind=artist", "items.*.album_count=2")
	albums := key.ok(withID("GET /library/artist", artists, "items.0.id"), nil, "name=The Cardboard Astronauts", "items.*.year=2016,2020")
	album := key.ok(withID("GET /library/album", albums, "items.0.id")+"&offset=1", nil, "track_count=3", "tracks.*.title="+moths+","+rocket)
	key.ok(withID("GET /library/cover", album, "tracks.0.cover"), nil)
	playlists := key.ok("GET /library/playlists", nil, "items.*.name=Closing Time")
	key.ok(withID("GET /library/playlist", playlists, "items.0.id")+"&limit=1", nil, "tracks.*.title="+rocket, "more=true")
	songs := key.ok("GET /library/songs?query=splashdown", nil, "tracks.*.album=Re-entry", "tracks.*.source=library")

	key.ok("POST /library/load", object{"kind": "album", "id": album.at("id"), "channel": s.Guild.Voice.ID}, "count=3", "notes.*=")
	key.ok("POST /library/load", object{"kind": "album", "name": "cafe"}, "notes.*=I took “cafe” for the album “Café” by Señora Ejemplo.")
	key.ok("POST /queue", object{"query": songs.at("tracks.0.query")}, "first.title=Splashdown")
	key.ok("POST /library/random", object{"count": 2, "genre": "ambient"}, "count=2", "first.artist=Unlikely Weather")
	key.ok("GET /lyrics?query="+url.QueryEscape(laundry), nil, "provider=the host's library", "lines.*.position_ms=0,5000")
}

func TestTheLibrarysRoutesRefuseClearly(t *testing.T) {
	folder := rig.MusicFolder(t)
	s := startWith(t, rig.WithLibraries(folder))
	s.Scanned()
	s.Queue("A")
	for _, test := range []struct {
		line   string
		input  any
		status int
		reason string
	}{
		{"GET /library/albums?limit=501", nil, 400, "from 1 to 500"},
		{"GET /library/albums?limit=0", nil, 400, "from 1 to 500"},
		{"GET /library/artists?query=" + strings.Repeat("a", 2001), nil, 400, "2,000 bytes"},
		{"GET /library/songs?query=%20", nil, 400, "a song's name"},
		{"GET /library/album?id=folder:none", nil, 404, "not in the library"},
		{"GET /library/artist?id=%00", nil, 404, "not in the library"},
		{"GET /library/cover?id=folder:../album%200/cover.png", nil, 404, "not in the library"},
		{"GET /library/cover?id=" + url.QueryEscape("folder:"+folder+"/album 0/cover.png"), nil, 404, "not in the library"},
		{"GET /library/cover?id=x&size=5000", nil, 400, "from 1 to 1200"},
		{"POST /library/load", object{"kind": "album"}, 400, "either"},
		{"POST /library/load", object{"kind": "genre", "name": "Rock"}, 400, "album, artist, playlist"},
		{"POST /library/load", object{"kind": "artist", "name": "xylophone"}, 404, "No artist"},
		{"POST /library/random", object{"count": 0}, 400, "from 1 to 500"},
		{"POST /library/random", object{"genre": "polka"}, 404, "no genre"},
	} {
		s.key.refused(test.line, test.input, test.status, test.reason)
	}
	s.key.ok("GET /library/albums?offset=2000000000", nil, "items.*=", "more=false")
	s.Holds("A")
}

func TestCoversAreForThoseWhoMaySeeTheGuild(t *testing.T) {
	folder := rig.MusicFolder(t)
	script := `<svg xmlns="http://www.w3.org/2000/svg" onload="window.owned=1"/>`
	testkit.Must(0, os.WriteFile(filepath.Join(folder, "album 4", "cover.png"), []byte(script), 0o644))
	s := startWith(t, rig.WithLibraries(folder))
	s.Scanned()
	s.Do("/library album sticky")
	ada := s.signIn(s.Ada)
	current := withID("GET /library/cover", ada.ok("GET /player", nil), "track.cover")
	other := withID("GET /library/cover", ada.ok("GET /library/albums?query=handshake", nil), "items.0.cover")

	cover := ada.ok(current, nil)
	equal(t, testkit.Must(png.DecodeConfig(bytes.NewReader(cover.body))).Width > 0, true)
	equal(t, []string{cover.header.Get("Content-Type"), cover.header.Get("X-Content-Type-Options")}, []string{"image/png", "nosniff"})
	equal(t, strings.HasPrefix(cover.header.Get("Cache-Control"), "private"), true)
	s.stranger().refused(current, nil, 401, "needs a key")
	ada.with("Origin", "").with("Sec-Fetch-Site", "cross-site").refused(current, nil, 403, "did not come from")
	s.signIn(s.AddRoom("Other").Ada).in(s.Guild.ID).refused(current, nil, 403, "another server")
	ada.refused(withID("GET /library/cover", ada.ok("GET /library/albums?query=forecasts", nil), "items.0.cover"), nil, 404, "not in the library")

	_, token, _ := strings.Cut(ada.ok("POST /overlay", nil).at("url"), "#")
	overlay := s.key.with("Authorization", "Bearer "+token)
	overlay.ok(current, nil)
	overlay.refused(other, nil, 403, "only shows what is playing")
	overlay.refused("GET /library/albums", nil, 403, "only shows what is playing")

	for range 200 { // twice a person's allowance of other requests
		ada.ok(other, nil)
	}
	ada.ok("POST /player/pause", nil)
}

func TestNoAnswerGivesAwayWhereTheMusicIs(t *testing.T) {
	folder, server := rig.MusicFolder(t), testkit.FreeAddr(t)
	s := startWith(t, rig.WithLibraries(folder, "subsonic+http://ada:hunter2@"+server))
	s.Scanned()
	const note = "notes.0=The Subsonic music server is not answering. The host can find out why with segue doctor."
	answers := []answer{s.key.ok("POST /library/load", object{"kind": "album", "name": "sticky", "channel": s.Guild.Voice.ID}, note)}
	s.Hears(laundry)
	signed := s.Next(moths).Identifier
	answers = append(answers,
		s.key.ok("GET /library/genres", nil, note),
		s.key.ok("GET /library/albums", nil, note), s.key.ok("GET /search?query=moths", nil, note), s.key.ok("GET /library/songs?query=moths", nil, note),
		s.key.refused("GET /library/album?id=subsonic:1", nil, 502, "not answering"),
		s.key.ok("GET ", nil), s.key.ok("GET /history", nil), s.key.ok("POST /playlist/save", object{"name": "Mix"}), s.key.ok("GET /playlist?name=Mix", nil))
	for _, format := range []string{"json", "m3u", "csv"} {
		answers = append(answers, s.key.ok("GET /playlist/export?name=Mix&format="+format, nil))
	}
	equal(t, strings.HasPrefix(signed, s.Bot.URL), true)
	for _, got := range answers {
		for _, secret := range []string{folder, server, "hunter2", s.Bot.URL} {
			if strings.Contains(string(got.body), secret) {
				t.Errorf("an answer holds %q: %s", secret, got.body)
			}
		}
	}
}
