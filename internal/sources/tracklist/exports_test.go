package tracklist

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sim/testkit"
)

var shorten = strings.NewReplacer("https://www.youtube.com/watch?v=", "yt:", "https://open.spotify.com/track/", "sp:")

// summary writes a list as "FORMAT COLUMNS", and then each item as "LINK ARTIST/TITLE !PROBLEM".
func summary(list List) []string {
	lines := []string{strings.TrimSpace(string(list.Format) + " " + strings.Join(list.Columns, "|"))}
	for _, item := range list.Items {
		line := shorten.Replace(item.Link)
		if item.Artist+item.Title != "" {
			line += " " + item.Artist + "/" + item.Title
		}
		if item.Problem != nil {
			line += " !" + item.Problem.Error()
		}
		lines = append(lines, strings.TrimSpace(line))
	}
	return lines
}

func parse(t *testing.T, file string) List {
	t.Helper()
	list, err := Parse(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return list
}

func sampleFile(name string) string {
	return string(testkit.Must(os.ReadFile(filepath.Join("testdata/lists", name))))
}

func TestSamples(t *testing.T) {
	names := []string{"Mira Vale/Paper Lanterns", "Harbor Kids/Slow Tide", "Les Oiseaux/Café Noir"}
	ids := []string{"yt:aaaaaaaaaa1", "yt:bbbbbbbbb-2", "yt:-cccccccc_3"}
	videos := []string{ids[0] + " " + names[0], ids[1] + " " + names[1], ids[2] + " " + names[2]}
	spotify := []string{"sp:0aaaaaaaaaaaaaaaaaaaa1 " + names[0], "sp:0bbbbbbbbbbbbbbbbbbbb2 " + names[1], "sp:0cccccccccccccccccccc3 " + names[2]}
	samples := map[string]struct {
		read  string
		items []string
	}{
		"excel-de.csv":     {"CSV Titel|Interpret|Album", names},
		"exportify-de.csv": {"CSV Track-URI|Track-Name|Künstlername(n)|Album-Name|ISRC", spotify},
		"exportify-two-artists.csv": {
			"CSV Track URI|Track Name|Artist Name(s)|Album Name|ISRC",
			[]string{spotify[0], "sp:0bbbbbbbbbbbbbbbbbbbb2 Harbor Kids, Juno Park/Slow Tide", spotify[2]},
		},
		"itunes-Library.xml": {"iTunes XML", names},
		"jmusicbot.txt": {
			"text", []string{"https://www.youtube.com/playlist?list=PL" + strings.Repeat("x", 32), ids[0], "/Harbor Kids Slow Tide", ids[2]},
		},
		"lastfm-no-header.csv": {"CSV A|B|C", names},
		"listenbrainz.jspf":    {"JSON title|creator|album", names},
		"media-player.wpl":     {"WPL", names},
		"phone-paths.m3u":      {"M3U", names},
		"red-v3.txt":           {"JSON title|author|uri|length", videos},
		"rtsp-radio.m3u": {"M3U", []string{
			"rtsp://radio.example:554/one /Harbor Radio One !rtsp links cannot be played",
			"mms://radio.example/two /Harbor Radio Two !mms links cannot be played",
		}},
		"shazam.csv":                      {"CSV Title|Artist|URL", []string{names[0], `Harbor Kids/Suite, Act 3: "Slow Tide"`}},
		"soundiiz-data.json":              {"JSON title|artist|trackLink|album", videos},
		"spotify-Playlist1.json":          {"JSON trackName|artistName|trackUri|albumName", spotify},
		"spotify-YourLibrary.json":        {"JSON track|artist|uri|album", spotify},
		"takeout-music-library-songs.csv": {"CSV Video ID|Song Title|Album Title|Artist Name 1|Artist Name 2", videos},
		"takeout-playlist-videos.csv":     {"CSV Video ID", ids},
		"tunemymusic-library.csv": {
			"CSV Track name|Artist name|Album|Type|ISRC|Spotify - id",
			[]string{spotify[0], "Harbor Kids/East !" + ErrAlbum.Error(), "/Les Oiseaux !" + ErrArtist.Error()},
		},
		"vlc.xspf": {"XSPF", videos},
		"yt-dlp-playlist.json": {"JSON title|channel|url", []string{
			ids[0] + " Mira Vale/Mira Vale - Paper Lanterns", ids[1] + " Harbor Kids/Harbor Kids - Slow Tide", ids[2] + " Les Oiseaux/Les Oiseaux - Café Noir",
		}},
	}
	for _, file := range testkit.Must(os.ReadDir("testdata/lists")) {
		t.Run(file.Name(), func(t *testing.T) {
			list, want := parse(t, sampleFile(file.Name())), samples[file.Name()]
			if diff := cmp.Diff(append([]string{want.read}, want.items...), summary(list)); diff != "" {
				t.Errorf("(-want +got)\n%s", diff)
			}
			if list.Shuffle != (file.Name() == "jmusicbot.txt") {
				t.Errorf("Shuffle is %v", list.Shuffle)
			}
		})
	}
}

// expectSummaries takes each case as a file, and then the lines of its summary.
func expectSummaries(t *testing.T, cases map[string][]string) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(c[1:], summary(parse(t, c[0]))); diff != "" {
				t.Errorf("(-want +got)\n%s", diff)
			}
		})
	}
}

const (
	blank     = "!it has no link, title or ISRC"
	playlist  = "PLxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"
	channel   = "UCxxxxxxxxxxxxxxxxxxxxxx"
	localFile = " !it names a file on somebody's disk, and gives no title to search for"
)

func TestTables(t *testing.T) {
	expectSummaries(t, map[string][]string{
		"older Takeout": {
			"Playlist Id,Channel Id,Time Created,Title,Visibility\n" + playlist + "," + channel + ",2020-01-01 00:00:00 UTC,Mix,Private\n\n" +
				"Video Id,Time Added\naaaaaaaaaa1 ,2020-01-01 00:00:00 UTC\nRadioactive,2020-01-01 00:00:00 UTC\n",
			"CSV Video Id", "yt:aaaaaaaaaa1", "yt:Radioactive",
		},
		"older Takeout in a language with no known headings": {
			"Soittolista,Kanava,Otsikko\n" + playlist + "," + channel + ",Mix\n\nVideon tunnus,Lisätty\naaaaaaaaaa1,2020-01-01\nbbbbbbbbb-2,2020-01-01\n",
			"CSV Videon tunnus", "yt:aaaaaaaaaa1", "yt:bbbbbbbbb-2",
		},
		"Takeout whose first id is damaged": {
			"Video ID,Time\n#NAME?,2020-01-01\naaaaaaaaaa1,2020-01-01\nbbbbbbbbb-2,2020-01-01\n", "CSV Video ID|Time", blank, "yt:aaaaaaaaaa1", "yt:bbbbbbbbb-2",
		},
		"Last.fm with spaces and a last separator": {"Ada, North, One, 01 Jan 2024 10:00, \n", "CSV A|B|C", "Ada/One"},
		"Takeout with no header":                   {"aaaaaaaaaa1,2020-01-01\nbbbbbbbbb-2,2020-01-01\n", "CSV A", "yt:aaaaaaaaaa1", "yt:bbbbbbbbb-2"},
		"Takeout's older library": {
			"Song URL,Song Title,Album Title,Artist Names\nhttps://music.youtube.com/watch?v=aaaaaaaaaa1,One,North,Ada\n",
			"CSV Song URL|Song Title|Album Title|Artist Names", "https://music.youtube.com/watch?v=aaaaaaaaaa1 Ada/One",
		},
		"Takeout's artists": {
			"Video ID,Song Title,Artist Name 1,Artist Name 2\naaaaaaaaaa1,One,Ada,Bob\n",
			"CSV Video ID|Song Title|Artist Name 1|Artist Name 2", "yt:aaaaaaaaaa1 Ada, Bob/One",
		},
		"URIs and ISRCs under unknown headings": {
			"a,b,c,d\nspotify:artist:x,https://i.scdn.co/image/1,spotify:track:abc,ZZAAA2400001\n", "CSV c|d", "sp:abc",
		},
		"a cover and a preview are no links to the track": {
			"Title,Artist,Cover,Preview\nOne,Ada,https://example.com/1.jpg,https://example.com/preview/1.mp3\n", "CSV Title|Artist", "Ada/One",
		},
		"stations under unknown headings": {"Asema;Osoite\nHarbor;http://radio.example/one\n", "CSV Osoite", "http://radio.example/one"},
		"links with no header": {
			"Ada,One," + link + "\nBob,Two," + link + "b\n", "CSV A|B|C", link + " /Ada, One", link + "b /Bob, Two",
		},
		"a link and then its title": {link + "\tOne\n" + link + "b\tTwo\n", "CSV A|B", link + " /One", link + "b /Two"},
		"Exportify's commas, local files and episodes": {
			"Track URI,Track Name,Artist Name(s)\nspotify:track:a,One,\"Ada\\, Jr., Bob\"\nspotify:local:Cy::Two:200,Two,Cy\nspotify:episode:b,Talk,\n",
			"CSV Track URI|Track Name|Artist Name(s)", "sp:a Ada, Jr., Bob/One", "Cy/Two", "spotify:episode:b /Talk !it is not a track",
		},
		"TuneMyMusic from YouTube": {
			"Track name,Artist name,Type,Youtube - id\nOne,Ada,Playlist,aaaaaaaaaa1\n", "CSV Track name|Artist name|Type|Youtube - id", "yt:aaaaaaaaaa1 Ada/One",
		},
		"the type of a song's album": {"Title,Artist,Album,Type\nOne,Ada,North,Album\n", "CSV Title|Artist|Album|Type", "Ada/One"},
		"an album with its link": {
			"Title,Type,URL\nNorth,album,https://open.spotify.com/album/a\n", "CSV Title|Type|URL", "https://open.spotify.com/album/a",
		},
		"Last.fm with a header": {
			"uts,utc_time,artist,artist_mbid,album,album_mbid,track,track_mbid\n1,\"01 Jan 2024, 10:00\",Ada,,North,,One,\n", "CSV artist|album|track", "Ada/One",
		},
		"Last.fm while a track plays": {
			"Ada,North,One,\nBob,,Two,01 Jan 2024 10:00\n", "CSV A|B|C", "Ada/One", "Bob/Two",
		},
		"Apple Music in French": {
			"Nom\tArtiste\tAlbum\tType\tEmplacement\rOne\tAda\tNorth\tFichier audio MPEG\tMacintosh HD:Music:01 One.mp3\r",
			"CSV Nom|Artiste|Album|Type|Emplacement", "Ada/One",
		},
		"Shazam's quotes": {
			"Title,Artist\n\"\"Heroes\"\",\"Ada\"\n\"Say \"Hi\", Bob\",\"Cy\"\n\"12\" Mix\",\"Di\"\n", "CSV Title|Artist",
			`Ada/"Heroes"`, `Cy/Say "Hi", Bob`, `Di/12" Mix`,
		},
		"Markdown": {"| Title | Artist |\n|---|:-:|\n| One | Ada |\n", "CSV Title|Artist", "Ada/One"},
		"remarks":  {"title,artist\n# mine\n#Beautiful,Ada\n", "CSV title|artist", "Ada/#Beautiful"},
	})
}

func TestExportifyInEachLanguage(t *testing.T) {
	for _, header := range []string{
		"URI du titre,Nom du titre,Nom(s) de l'artiste", "URI de la canción,Nombre de la canción,Nombre(s) del artista",
		"URI della traccia,Nome della traccia,Nome dell'artista", "URI da faixa,Nome da faixa,Nome(s) do artista",
		"Nummer URI,Nummernaam,Naam van artiest", "Nummer URI,Nummmernaam,Naam van artiest", "Låtens URI,Låtens namn,Artistens namn",
		"Parça URI,Parça Adı,Sanatçı Adı", "URI κομματιού,Όνομα κομματιού,Όνομα/τα καλλιτέχνη", "トラックURI,トラック名,アーティスト名",
		"رابط الأغنية (URI),اسم الأغنية,أسماء الفنانين", "Spotify URI,Track Name,Artist Name",
	} {
		expect(t, header+"\nspotify:track:a,One,Ada\n", []Item{{Line: 2, Link: "https://open.spotify.com/track/a", Title: "One", Artist: "Ada"}})
	}
}

func TestPlainListsAreNoTables(t *testing.T) {
	for _, file := range []string{
		"Crosby, Stills, Nash - Helplessly Hoping\nEarth, Wind, Fire - September\n",
		"Ada,One\nBob,Two\n", "Ada\tOne\nBob\tTwo\n", "Ada | One | 1999\nBob | Two | 2001\n", "Red,White,Blue\n",
		"Radioactive\nAnti-Heroes\nMatchbox-20\nSUMMERTIME2\nOneRepublic\nbittersweet\n",
		"Time\nLocation\nAlbum\n", "[Intro] One\nAda: Live\n", "<3 You\n<untitled>\n", "1999\n1979\n22\n", "AC/DC - T.N.T.\nMr.Blue\n",
	} {
		var want []Item
		for number, line := range numbered(file) {
			want = append(want, Item{Line: number, Title: oneLine(line)})
		}
		expect(t, file, want)
	}
}

func TestLines(t *testing.T) {
	expectSummaries(t, map[string][]string{
		"commas in links":      {"http://example.com/a,b.mp3\nhttp://example.com/c,d\n", "text", "http://example.com/a,b.mp3", "http://example.com/c,d"},
		"links on one line":    {link + "," + link + "b " + link + "c\n", "text", link, link + "b", link + "c"},
		"commas in file names": {"Ada,Bob,Cy - One.mp3\nDi,Ed,Flo - Two.mp3\n", "text", "Ada,Bob,Cy/One", "Di,Ed,Flo/Two"},
		"a numbered list":      {"1.\tAda\tOne\n2.\tBob\tTwo\n", "text", "/Ada One", "/Bob Two"},
		"a link put aside":     {"//" + link + ".mp3\nOne\n", "text", "/One"},
		"Spotify's other URIs": {
			"spotify:user:ada:playlist:a\nspotify:artist:b\nspotify:local:Ada+Bob:North:Caf%C3%A9:200\n",
			"text", "https://open.spotify.com/playlist/a", "spotify:artist:b !" + ErrArtist.Error(), "Ada Bob/Café",
		},
		"other schemes": {
			"#EXTINF:1,Ada - One\ntidal://1\ncdda://1\nRTMP://example.com/a.mp3\n",
			"M3U", "/Ada - One", "cdda://1 !cdda links cannot be played", "RTMP://example.com/a.mp3 !rtmp links cannot be played",
		},
		"ASX as INI": {"[Reference]\nRef1=" + link + "\n", "PLS", link},
	})
	expect(t, "scsearch: One\n", []Item{{Line: 1, Title: "One", Source: "scsearch"}})
}

func TestPathsAreNamedAfterArtistAndTitle(t *testing.T) {
	for path, want := range map[string]string{
		`C:\Users\me\Music\Ada\North\04 One.flac`:       "Ada/One",
		`D:\Muzyka\Ada\11 One.mp3`:                      "Ada/One",
		"/home/me/Ada - North/CD1/1-02 One.m4a":         "Ada/One",
		"01. Ada - One - Live.mp3":                      "Ada/One - Live",
		"Ada - North - 03 - One.ogg":                    "Ada/One",
		"50 Cent - One.mp3":                             "50 Cent/One",
		"21 Savage - One.mp3":                           "21 Savage/One",
		"Ada/99 Luftballons.mp3":                        "Ada/99 Luftballons",
		"Ada/North/04 1979.mp3":                         "Ada/1979",
		"Ada_Lee_-_One.mp3":                             "Ada Lee/One",
		"//server/music/Ada/One.mp3":                    "Ada/One",
		"smb://server/music/Ada - One.mp3":              "Ada/One",
		`file://C:\Music\Ada - One.mp3`:                 "Ada/One",
		"file:///Users/me/Music/Ada/Cafe%CC%81%201.mp3": "Ada/Café 1",
		"/home/me/song.mp3":                             "/home/me/song.mp3" + localFile,
		"Music/Ada/North/Track 01.wma":                  "Music/Ada/North/Track 01.wma" + localFile,
		"Unknown Artist/Unknown Album/One.mp3":          "Unknown Artist/Unknown Album/One.mp3" + localFile,
	} {
		if got := summary(parse(t, path))[1]; got != want {
			t.Errorf("%s gave %q, not %q", path, got, want)
		}
	}
	expect(t, "file://localhost/C:/Music/Ada/North/01%20One.mp3",
		[]Item{{Line: 1, Path: "C:/Music/Ada/North/01 One.mp3", Artist: "Ada", Album: "North", Title: "One"}})
}

func TestJSONShapes(t *testing.T) {
	expectSummaries(t, map[string][]string{
		"yt-dlp's lines": {
			`{"id":"aaaaaaaaaa1","title":"One","uploader":"Ada","url":"https://media.example/1","webpage_url":"` + link + `","playlist":"Mix",` +
				`"formats":[{"url":"https://media.example/2.m4a"}],"chapters":[{"title":"Intro"}],"subtitles":{"en":[{"name":"English","url":"https://a.example/"}]}}` +
				"\n" + `{"_type":"url","url":"bbbbbbbbb-2","title":"Two"}`,
			"JSON Lines title|uploader|webpage_url|url", link + " Ada/One", "yt:bbbbbbbbb-2 /Two",
		},
		"a channel's tabs, and a video that is gone": {
			`{"title":"Ada","uploader":"Ada","entries":[{"title":"Videos","uploader":"Ada","entries":[{"id":"aaaaaaaaaa1","title":"One"},null]}]}`,
			"JSON title|id", "yt:aaaaaaaaaa1 /One", blank,
		},
		"a line that is no track": {`{"id":1}` + "\n" + `{"url":"` + link + `"}`, "JSON Lines url", blank, link},
		"FreeTube": {
			`{"playlistName":"A","videos":[{"videoId":"aaaaaaaaaa1","title":"One","author":"Ada","type":"video"}]}` + "\n" + `{"playlistName":"B","videos":[]}`,
			"JSON Lines title|author|videoId", "yt:aaaaaaaaaa1 Ada/One",
		},
		"Piped": {`{"format":"Piped","version":1,"playlists":[{"name":"Mix","type":"playlist","videos":["` + link + `"]}]}`, "JSON videos", link},
		"Invidious": {
			`{"subscriptions":["` + channel + `"],"watch_history":["bbbbbbbbb-2"],"playlists":[{"title":"Mix","videos":["aaaaaaaaaa1"]}]}`,
			"JSON videos", "yt:aaaaaaaaaa1",
		},
		"Red v2":            {`{"author":1,"link":"` + link + `b","playlist":["` + link + `"],"name":"Mix"}`, "JSON playlist", link},
		"Red's link alone":  {`{"author":1,"link":"https://www.youtube.com/playlist?list=A","playlist":null}`, "JSON link", "https://www.youtube.com/playlist?list=A"},
		"Red's local track": {`{"tracks":[{"track":"QUFB","info":{"title":"One","author":"Ada","uri":"/red/localtracks/a.mp3"}}]}`, "JSON title|author|uri", "Ada/One"},
		"Takeout's JSON": {
			`[{"contentDetails":{"videoId":"aaaaaaaaaa1"},"snippet":{"title":"One","resourceId":{"videoId":"aaaaaaaaaa1"}}}]`, "JSON videoId", "yt:aaaaaaaaaa1",
		},
		"Spotify's API": {
			`{"name":"Mix","uri":"spotify:playlist:p","tracks":{"items":[{"track":{"name":"One","track":true,"uri":"spotify:track:a",` +
				`"album":{"name":"North","artists":[{"name":"Ada"}]},"artists":[{"name":"Ada"},{"name":"Bob"}],"external_ids":{"isrc":"ZZAAA2400001"}}}]}}`,
			"JSON name|artists|uri|external_ids|album", "sp:a Ada, Bob/One",
		},
		"Spotify's library": {
			`{"tracks":[{"artist":"Ada","track":"One"}],"albums":[{"artist":"Ada","album":"North","uri":"spotify:album:a"}],` +
				`"bannedTracks":[{"artist":"Bob","track":"Two"}],"artists":[{"name":"Ada","uri":"spotify:artist:a"}]}`,
			"JSON track|artist", "Ada/One", "Ada/North !" + ErrAlbum.Error(), "/Ada !" + ErrArtist.Error(),
		},
		"Spotify's episodes and local files": {
			`{"playlists":[{"name":"Mix","items":[{"episode":{"episodeUri":"spotify:episode:a"}},{"localTrack":{"uri":"spotify:local:Ada::One:1"}}]}]}`,
			"JSON episodeUri|uri", "spotify:episode:a !it is not a track", "Ada/One",
		},
		"Spotify's history": {
			`[{"master_metadata_track_name":"One","master_metadata_album_artist_name":"Ada","spotify_track_uri":"spotify:track:a"}]`,
			"JSON master_metadata_track_name|master_metadata_album_artist_name|spotify_track_uri", "sp:a Ada/One",
		},
		"Last.fm's pages": {
			`[{"track":[{"artist":{"mbid":"","#text":"Ada"},"name":"One","url":"https://www.last.fm/music/Ada/_/One"}]}]`, "JSON name|artist|url", "Ada/One",
		},
		"a list under an unknown name": {
			`{"a":{"b":[{"title":"Mix","author":"Me","favourites":[{"title":1999,"artist":"Ada"}]}]}}`, "JSON title|artist", "Ada/1999",
		},
		"an album with its tracks": {`{"albums":[{"title":"North","artist":"Ada","tracks":[{"title":"One","artist":"Ada"}]}]}`, "JSON title|artist", "Ada/One"},
		"stations":                 {`[{"name":"Harbor","url":"http://radio.example/one"}]`, "JSON name|url", "http://radio.example/one /Harbor"},
	})
}

func iTunes(playlists string) string {
	return `<?xml version="1.0"?><!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "PropertyList-1.0.dtd"><plist><dict><key>Tracks</key><dict>
		<key>1</key><dict><key>Name</key><string>One &#38; All</string><key>Artist</key><string>Ada</string></dict>
		<key>2</key><dict><key>Name</key><string>Talk</string><key>Podcast</key><true/></dict>
		</dict><key>Playlists</key><array>` + playlists + `</array></dict></plist>`
}

func TestXML(t *testing.T) {
	id := func(id string) string { return "<dict><key>Track ID</key><integer>" + id + "</integer></dict>" }
	list := "<dict><key>Name</key><string>Mix</string><key>Playlist Items</key><array>" + id("2") + id("1") + id("1") + "</array></dict>"
	const one, talk = "Ada/One & All", "/Talk !it is not a track"
	expectSummaries(t, map[string][]string{
		"one iTunes playlist": {iTunes(list), "iTunes XML", talk, one, one},
		"an iTunes library":   {iTunes(list + list), "iTunes XML", one, talk},
		"VLC's files": {
			`<playlist xmlns:vlc="x"><trackList><track><location>file:///C:/Music/Ada%20-%20One.mp3</location>` +
				`<extension><vlc:id>0</vlc:id><title>No</title></extension></track>` +
				`<track><location>file:///a.mp3</location><location>` + link + `</location></track></trackList></playlist>`,
			"XSPF", "Ada/One", link,
		},
		"a declared code page": {
			"<?xml version='1.0' encoding='windows-1251'?><playlist><trackList><track><title>\xc3\xf0\xf3\xef\xef\xe0</title></track></trackList></playlist>",
			"XSPF", "/Группа",
		},
		"ZPL": {`<?zpl version="2.0"?><smil><body><seq><media src="a.wma" trackTitle="One" trackArtist="Ada"/></seq></body></smil>`, "WPL", "Ada/One"},
		"ASX as stations write it": {
			`<ASX version="3.0"><Title>Radio</Title><Entry><Title>R&B</title><REF HREF="mms://radio.example/a"><Ref href="http://radio.example/?a&b"/></ENTRY>` +
				`<entryref href="` + link + `"/></asx>`,
			"ASX", "http://radio.example/?a&b /R&B", link,
		},
	})
}

// lavaplayerTrack encodes as Java does. Version 3 adds artwork and an ISRC.
func lavaplayerTrack(version byte, title, uri string) string {
	var body bytes.Buffer
	text := func(text string) { body.Write(append(binary.BigEndian.AppendUint16(nil, uint16(len(text))), text...)) }
	body.WriteByte(version)
	text(title)
	text("Ada")
	body.Write(binary.BigEndian.AppendUint64(nil, 200_000))
	text("identifier")
	body.WriteString("\x00\x01")
	text(uri)
	if version == 3 {
		body.WriteString("\x00\x01")
		text("ZZAAA2400001")
	}
	text("youtube")
	return base64.StdEncoding.EncodeToString(append(binary.BigEndian.AppendUint32(nil, uint32(1<<30|body.Len())), body.Bytes()...))
}

func vocardExport(tracks ...string) string {
	return fmt.Sprintf("%s\n---->Info<----\nTracks: 2 - 06:40\n---->Tracks<----\n1. One [03:20]\n2. Two [03:20]\n---->Raw Info<----\n%s",
		vocardStart, strings.Join(tracks, ","))
}

func TestVocard(t *testing.T) {
	expect(t, vocardExport(lavaplayerTrack(3, "Café \xed\xa0\xbc\xed\xbe\xb5", link), lavaplayerTrack(2, "Two", "/srv/two.mp3"), lavaplayerTrack(0, "Three", link)), []Item{
		{Line: 5, Link: link, Title: "Café 🎵", Artist: "Ada", ISRC: "ZZAAA2400001", Duration: 200 * time.Second},
		{Line: 6, Path: "/srv/two.mp3", Title: "Two", Artist: "Ada", Duration: 200 * time.Second},
		{Line: 7, Link: link, Title: "Three", Artist: "Ada", Duration: 200 * time.Second},
	})
}

func TestDurations(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"200": 200 * time.Second, "200s": 200 * time.Second, "3:20": 200 * time.Second, "1:00:00": time.Hour, "200000": 200 * time.Second,
		"-1": 0, "9223372036854775807": 0, "NaN": 0, "long": 0, "": 0,
	} {
		if got := parseAnyDuration(text); got != want {
			t.Errorf("%q gave %v", text, got)
		}
	}
}
