package e2e_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/radiosim"
	"segue/internal/sim/rig"
)

const harbourFM = "Harbour FM"

// tuner is a bot whose directory lists one station.
type tuner struct {
	*rig.Rig
	directory *radiosim.Directory
	station   radiosim.Station
	stream    *radiosim.Stream
}

func startWithRadio(t *testing.T) tuner {
	t.Helper()
	directory := radiosim.NewDirectory(t)
	r := tuner{Rig: startWith(t, rig.Options{Env: directory.Env()}), directory: directory, stream: radiosim.NewStream(t)}
	r.Catalogue.Add(radiosim.Track("stream", r.stream.URL))
	r.station = directory.Put(radiosim.Station{Name: harbourFM, URL: r.stream.URL, Tags: "jazz,soul", CountryCode: "FR", Bitrate: 128})
	rig.Supply(t, harbourFM, "jazz soul", "France") // a country's name is CLDR's, in the reader's language
	return r
}

func (r tuner) announce(song string) {
	rig.Supply(r.T, song)
	r.stream.SetTitle(song)
}

func (r tuner) hasListeners(want int) {
	r.T.Helper()
	r.Until(fmt.Sprint("the stream has ", want, " listeners for its titles"), func() bool {
		now, _ := r.stream.Listeners()
		return now == want
	})
}

func TestAStationIsFoundByNameGenreOrCountry(t *testing.T) {
	r := startWithRadio(t)
	for _, typed := range []string{"", "harbour", "soul", "france", "jazz france"} {
		equal(t, namesOf(r.Suggestions("radio", "station", typed)), []string{"Harbour FM · France · jazz, soul · 128 kbit/s"})
	}
	r.Refused(r.Ada.Type("/radio polka"), "no such station")
	r.Expect(r.Ada.Run("radio", discordsim.Args{"station": r.Suggestions("radio", "station", "jazz")[0].Value}), harbourFM)
	r.Hears("stream")
	r.Holds(harbourFM)
	r.Until("the play is counted", func() bool { return r.directory.Clicks(r.station) == 1 })
}

func TestTheSongOnAirIsShownEverywhere(t *testing.T) {
	r := startWithRadio(t)
	r.Catalogue.Add(nodesim.Track{Title: "Paper Moon", Author: "The Otters", Length: time.Minute, Lyrics: []nodesim.Line{{Text: "Folded twice"}}})
	r.Do("/radio harbour")
	for _, song := range []string{"Kite - Gust", "The Otters - Paper Moon"} {
		r.announce(song)
		r.Posts(harbourFM, song)
		r.Do("/nowplaying", harbourFM, song)
		r.Until("the channel's status has the song", func() bool { return strings.Contains(r.Guild.Voice.Status(), song) })
	}
	r.Do("/grab")
	equal(t, strings.Contains(r.Ada.DMs()[0].Text(), "The Otters - Paper Moon"), true)
	r.Do("/lyrics", "Folded twice")

	r.announce("**@everyone** [a](https://example.com)")
	r.Posts(`\*\*\@everyone\*\* \[a\]`)
	r.Refused(r.Ada.Type("/lyrics"), "no lyrics")
	r.HasHeard("stream")
}

func TestGuildsShareATitleConnectionWhoseLossIsNotHeard(t *testing.T) {
	r := startWithRadio(t)
	other := r.AddRoom("Other")
	r.announce("Kite - Gust")
	r.Do("/radio harbour")
	other.Do("/play " + r.stream.URL)
	r.Posts("Kite - Gust")
	other.Posts("Kite - Gust")
	_, ever := r.stream.Listeners()
	equal(t, ever, 1)

	r.stream.SetOffAir(true)
	r.hasListeners(0)
	r.announce("Kite - Lull")
	r.stream.SetOffAir(false)
	other.Posts("Kite - Lull")
	r.HasHeard("stream")
	equal(t, r.Heard(r.Guild.ID)[0].Gaps, 0)

	r.Do("/stop")
	other.Do("/pause")
	r.hasListeners(0)
}

func TestAFavouriteStationIsFollowedToItsNewAddress(t *testing.T) {
	r := startWithRadio(t)
	r.Do("/radio harbour")
	first := r.Hears("stream")
	r.Do("/playlist add Stations")
	r.Do("/stop")

	r.Catalogue.Break(first.Track, nodesim.Fault{Kind: nodesim.FailsToLoad})
	r.station.URL = radiosim.NewStream(t).URL
	r.station.URLResolved = r.station.URL
	r.Catalogue.Add(radiosim.Track("moved", r.station.URL))
	r.directory.Put(r.station)
	r.Do("/playlist load Stations", harbourFM)
	r.Hears("moved")
	r.Holds(harbourFM)
}

func TestAStationsAddressPassesTheLinkCheck(t *testing.T) {
	r := startWithRadio(t)
	r.Bot.Stop()
	r.Start("SEGUE_ALLOW_HOSTS=example.com")
	r.Refused(r.Ada.Type("/radio harbour"), "private network")
	equal(t, loads(r.Rig, r.stream.URL), 0)
}

func TestAStationsPlaylistLinkPlays(t *testing.T) {
	r := startWithRadio(t)
	lists := map[string]string{"/listen.pls": "[playlist]\nFile1=%s\nTitle1=Harbour\nLength1=-1\nNumberOfEntries=1\n", "/listen.m3u": "%s\r\n"}
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		fmt.Fprintf(w, lists[request.URL.Path], r.stream.URL)
	}))
	defer site.Close()
	for path := range lists {
		r.Do("/radio " + site.URL + path)
		r.Hears("stream")
		r.Do("/stop")
		r.Silent()
	}
}

func TestADirectoryThatIsDownOrOffLeavesLinksWorking(t *testing.T) {
	r := startWithRadio(t)
	r.directory.Set(radiosim.Down)
	r.Refused(r.Ada.Type("/radio harbour"), "not answering")
	r.directory.Set(radiosim.Hung)
	equal(t, len(r.Suggestions("radio", "station", "jazz")), 0)
	r.Bot.Stop()
	r.Start("SEGUE_RADIO_URL=off")
	r.Refused(r.Ada.Type("/radio harbour"), "directory is off")
	r.Do("/radio " + r.stream.URL)
	r.Hears("stream")
}
