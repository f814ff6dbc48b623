package jukebox

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"regexp"
	"testing"

	"segue/internal/sim/testkit"
)

func TestEveryLoadIsAnsweredFromTheLibrary(t *testing.T) {
	j := &Jukebox{URL: "http://jukebox"}
	for i, title := range []string{"Paper Moons", "Teapot Orbit"} {
		var e entry
		e.Info.Title, e.Info.Author, e.Info.Identifier = title, "The Otters", fmt.Sprintf("http://jukebox/media/%d/a%%20b.wav", i)
		j.add(e)
	}
	playlist := j.AddList("Some", j.Tracks()[1:])
	for identifier, want := range map[string]string{
		"ytsearch:MOONS paper":                     "search [Paper]",
		"scsearch:otters":                          "search [Paper Teapot]",
		"ytsearch:paper orbit":                     "empty []",
		"http://jukebox/media/1/a b.wav":           "track [Teapot]",
		playlist:                                   "playlist [Teapot]",
		"https://music.example/watch?v=1&list=RD1": "playlist [Paper Teapot]",
		"https://music.example/song.mp3":           "error []",
	} {
		result := j.answer(identifier)
		titles := regexp.MustCompile("Paper|Teapot").FindAllString(string(testkit.Must(json.Marshal(result))), -1)
		if got := fmt.Sprint(result.Type, " ", titles); got != want {
			t.Errorf("%s gave %s, not %s", identifier, got, want)
		}
	}
}

func TestTheNodeSeemsToHaveTheSitesThatAreSearched(t *testing.T) {
	node := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, `{"jvm":"17","sourceManagers":["http"]}`)
	}))
	defer node.Close()
	j := testkit.Must(Start(Node{URL: node.URL, Password: "secret"}, nil))
	defer j.Close()
	var info object
	testkit.Must(0, j.call(t.Context(), http.MethodGet, j.URL+"/v4/info", nil, &info))
	if got := fmt.Sprint(info); got != "map[jvm:17 sourceManagers:[http youtube soundcloud]]" {
		t.Errorf("the info is %s", got)
	}
}
