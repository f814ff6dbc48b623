package e2e_test

import (
	"cmp"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
	"segue/store"
)

const (
	exportsFolder = "../../sources/tracklist/testdata/lists"
	workbookName  = "workbook.xlsx"
	threeSongs    = "Paper Lanterns|Slow Tide|Café Noir"
	spotifyIsOff  = "Spotify is off"
)

// export is a list as another program saves it, with what importing it must give.
type export struct {
	name, format string
	// titles are threeSongs if they are not given.
	titles string
	// said holds what the answer must say exactly once.
	said []string
	// refused says that no line gives a track.
	refused bool
}

var exports = []export{
	{name: "excel-de.csv", format: "CSV", said: []string{"Titel", "Interpret"}},
	{name: "exportify-de.csv", format: "CSV", said: []string{spotifyIsOff, "3 tracks were found by artist and title"}},
	{name: "exportify-two-artists.csv", format: "CSV", said: []string{spotifyIsOff}},
	{name: "itunes-Library.xml", format: "iTunes XML"},
	{name: "jmusicbot.txt", format: "plain text", titles: "Opener|" + threeSongs, said: []string{"asks to be shuffled"}},
	{name: "lastfm-no-header.csv", format: "CSV"},
	{name: "listenbrainz.jspf", format: "JSON"},
	{name: "media-player.wpl", format: "WPL"},
	{name: "phone-paths.m3u", format: "M3U"},
	{name: "red-v3.txt", format: "JSON"},
	{name: "rtsp-radio.m3u", format: "M3U", refused: true, said: []string{"Radio One", "cannot play rtsp", "Radio Two", "cannot play mms"}},
	{name: "shazam.csv", format: "CSV", titles: `Paper Lanterns|Suite, Act 3: "Slow Tide"`},
	{name: "soundiiz-data.json", format: "JSON"},
	{name: "spotify-Playlist1.json", format: "JSON", said: []string{spotifyIsOff}},
	{name: "spotify-YourLibrary.json", format: "JSON", said: []string{spotifyIsOff}},
	{name: "takeout-music-library-songs.csv", format: "CSV", said: []string{"Video ID"}},
	{name: "takeout-playlist-videos.csv", format: "CSV", said: []string{"Video ID"}},
	{name: "tunemymusic-library.csv", format: "CSV", titles: "Paper Lanterns", said: []string{"an album, not a track", "an artist, not a track"}},
	{name: "vlc.xspf", format: "XSPF"},
	{name: "yt-dlp-playlist.json", format: "JSON"},
	{name: workbookName, format: "XLSX", said: []string{"Title", "Artist"}},
}

// withoutSpotify also forbids direct links, so that no site in a list is looked up.
func withoutSpotify(env ...string) rig.Options {
	return rig.Options{
		Sim: sim.Options{Nodes: []nodesim.Options{{Sources: []string{"youtube", "soundcloud", "http"}}}},
		Env: append(env, "SEGUE_DIRECT_LINKS=false"), Embedded: true,
	}
}

// addExportedSongs adds the songs of the exports. As on a real site, any other search finds something too.
func addExportedSongs(r *rig.Rig) {
	for _, song := range [][3]string{
		{"aaaaaaaaaa1", "Mira Vale", "Paper Lanterns"}, {"bbbbbbbbb-2", "Harbor Kids", "Slow Tide"}, {"-cccccccc_3", "Les Oiseaux", "Café Noir"},
		{"dddddddddd4", "Harbor Kids", `Suite, Act 3: "Slow Tide"`},
	} {
		r.Catalogue.Add(nodesim.Track{Identifier: song[0], Author: song[1] + " - Topic", Title: song[2]})
	}
	r.Catalogue.Playlist("PL"+strings.Repeat("x", 32), "Party", r.Song("Opener"))
	other := r.Song("Something Else")
	r.Catalogue.Fallback(func(identifier string) nodesim.Result {
		if !strings.HasPrefix(identifier, "ytsearch:") {
			return nodesim.Result{}
		}
		return nodesim.Result{Tracks: []nodesim.Track{other}}
	})
}

func (e export) path(t *testing.T) string {
	if e.name != workbookName {
		return testkit.Must(filepath.Abs(filepath.Join(exportsFolder, e.name)))
	}
	book, path := excelize.NewFile(), filepath.Join(t.TempDir(), e.name)
	for i, row := range [][]string{{"Title", "Artist"}, {"Paper Lanterns", "Mira Vale"}, {"Slow Tide", "Harbor Kids"}, {"Café Noir", "Les Oiseaux"}} {
		equal(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row), nil)
	}
	equal(t, book.SaveAs(path), nil)
	return path
}

// check holds what an import said, and the tracks that it stored, to the export's.
func (e export) check(t *testing.T, said string, tracks []queue.Track) {
	t.Helper()
	var titles []string
	for _, track := range tracks {
		titles = append(titles, track.Title)
	}
	want := cmp.Or(e.titles, threeSongs)
	if e.refused {
		want = ""
	}
	if got := strings.Join(titles, "|"); got != want {
		t.Errorf("%s gave %q, not %q:\n%s", e.name, got, want, said)
	}
	for _, words := range append([]string{"I read the file as " + e.format}, e.said...) {
		if strings.Count(said, words) != 1 {
			t.Errorf("%s should say %q once:\n%s", e.name, words, said)
		}
	}
}

func (s *site) saved(owner store.Owner, name string) []queue.Track {
	list, err := s.Store().Playlist(s.T.Context(), owner, name)
	if err != nil {
		return nil
	}
	return list.Tracks
}

func TestExportsOfOtherProgramsImportFromTheCommandLine(t *testing.T) {
	t.Parallel()
	r := rig.New(t, patient(withoutSpotify()))
	addExportedSongs(r)
	r.Store()
	for i, export := range exports {
		guild := fmt.Sprint(i + 1)
		said, err := r.Command("queue", "import", "--guild", guild, "--create", "--file", export.path(t)).CombinedOutput()
		if (err != nil) != export.refused {
			t.Errorf("%s ended with %v", export.name, err)
		}
		var tracks []queue.Track
		for _, entry := range testkit.Must(r.Store().Load(t.Context(), queue.GuildID(guild))).State.Queue {
			tracks = append(tracks, entry.Track)
		}
		export.check(t, string(said), tracks)
	}
}

func TestExportsOfOtherProgramsImportInDiscord(t *testing.T) {
	s := startWith(t, withoutSpotify())
	addExportedSongs(s.Rig)
	for _, export := range exports {
		file := s.Discord.Upload(export.name, "", testkit.Must(os.ReadFile(export.path(t))))
		reply := s.Expect(s.Ada.Run("playlist import", discordsim.Args{"name": export.name, "file": file}))
		export.check(t, reply.Text(), s.saved(store.UserOwner(queue.UserID(s.Ada.ID)), export.name))
	}
}

func TestExportsOfOtherProgramsImportThroughTheAPI(t *testing.T) {
	s := startWith(t, withoutSpotify())
	addExportedSongs(s.Rig)
	for _, export := range exports {
		got := s.key.do("POST /playlist/import?name="+export.name, string(testkit.Must(os.ReadFile(export.path(t)))))
		equal(t, got.status != http.StatusOK, export.refused)
		export.check(t, got.at("notes.*")+got.at("left_out.*.reason")+got.at("error"), s.saved(store.GuildOwner(s.ID), export.name))
	}
	s.key.ok("POST /playlist/import?name=x", "Title,Year\nSlow Tide,2024\n", "format=CSV", "columns.*=Title")
	s.key.refused("POST /playlist/import?name=x", "<rss><channel/></rss>", http.StatusBadRequest, "XML that starts with <rss>. I read XSPF")
	s.key.refused("POST /playlist/import?name=x", strings.Repeat("Slow Tide\n", 10_002), http.StatusConflict,
		"That list is too long: the limit is 10,000 tracks. Split it before line 10,002.")
}

func TestExportsOfOtherProgramsImportInABrowser(t *testing.T) {
	s, p := startInBrowserWith(t, withoutSpotify())
	addExportedSongs(s.Rig)
	p.signIn(s, s.Ada)
	p.click("Playlists")
	for _, export := range exports {
		name := strings.TrimSuffix(export.name, filepath.Ext(export.name))
		p.press("Import", kb.Enter)
		p.pick(export.path(t))
		p.holds("Name", name)
		p.press("Import", kb.Enter)
		var said string
		p.until(export.name+" is answered", func() bool {
			for _, said = range p.texts("dialog[open], .toast") {
				if strings.Contains(said, "into “"+name+"”") || strings.Contains(said, "Nothing in the list") {
					return true
				}
			}
			return false
		})
		export.check(t, said, s.saved(store.UserOwner(queue.UserID(s.Ada.ID)), name))
		if len(p.texts("dialog[open]")) > 0 {
			p.click(map[bool]string{true: "Cancel", false: "Close"}[export.refused])
			p.closesDialog()
		}
	}
}

func TestALinkInAnyFormIsQueuedInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	p.signIn(s, s.Ada)
	p.press("Search for a song, or paste a link", "hear "+strings.TrimPrefix(s.playlist("S", 3), "https://www.")+kb.Enter)
	s.Holds("S 1", "S 2", "S 3")
}

func TestPlayTakesAListByLinkOrAsAFile(t *testing.T) {
	lists := map[string]string{
		"/album/list.m3u": "#EXTM3U\n#EXTINF:1,One\n01 One.mp3\n#EXTINF:1,Two\n../Two.mp3\n#EXTINF:1,Three\n/album/Three.mp3\n",
		"/album/list.xspf": `<playlist xmlns="http://xspf.org/ns/0/"><trackList><track><location>01%20One.mp3</location></track>` +
			`<track><location>../Two.mp3</location></track><track><location>Three.mp3</location></track></trackList></playlist>`,
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) { fmt.Fprint(w, lists[request.URL.Path]) }))
	t.Cleanup(server.Close)
	s := startWith(t, withoutSpotify("SEGUE_ALLOW_HOSTS="+server.Listener.Addr().String()))
	for title, path := range map[string]string{"One": "/album/01%20One.mp3", "Two": "/Two.mp3", "Three": "/album/Three.mp3"} {
		s.Catalogue.Add(nodesim.Track{Title: title, Source: "http", URI: server.URL + path})
	}
	s.Do("/play "+server.URL+"/album/list.m3u", "3 tracks", "I read the file as M3U.")
	s.key.ok("POST /queue", object{"query": server.URL + "/album/list.xspf"}, "count=3", "format=XSPF")
	file := s.Discord.Upload("list.m3u", "audio/x-mpegurl", []byte(server.URL+"/Two.mp3\n"+server.URL+"/album/Three.mp3\n"))
	s.Expect(s.Ada.Run("playfile", discordsim.Args{"file": file}), "2 tracks")
	s.Holds("One", "Two", "Three", "One", "Two", "Three", "Two", "Three")

	s.Refused(s.Ada.Type("/play spotify:track:0aaaaaaaaaaaaaaaaaaaa1"), spotifyIsOff)
	for site, link := range map[string]string{"Apple Music": "music.apple.com/gb/album/a/1", "Deezer": "deezer://track/1", "Tidal": "tidal.com/track/1"} {
		s.key.refused("POST /queue", object{"query": link}, http.StatusNotImplemented, site+" is off on the audio server. The host must set plugins.lavasrc")
	}
	s.key.ok("GET /search?query=youtu.be/"+s.Song("Linked").Identifier, nil, "link=true", "tracks.*.title=Linked")
}

func TestTheLongestImportReportFitsAMessage(t *testing.T) {
	s := startWith(t, withoutSpotify())
	list := s.Song("A").URI + "\n"
	for _, site := range []string{"open.spotify.com", "music.apple.com", "deezer.com", "tidal.com", "twitch.tv", "vimeo.com"} {
		list = "https://" + site + "/" + strings.Repeat("_", 60) + "\n" + list
	}
	list = strings.Repeat("rtsp://radio.example/"+strings.Repeat("*", 60)+"\n", 3) + list
	reply := s.Expect(s.Ada.Run("playlist import", discordsim.Args{"name": "x", "file": s.Discord.Upload("x.txt", "", []byte(list))}),
		"Added **A**", "9 tracks had to be left out", "file: left-out.txt")
	equal(t, strings.Count(string(reply.Files[0].Data), "\n"), 9)
}
