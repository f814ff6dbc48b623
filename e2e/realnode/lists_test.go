package realnode_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"testing"

	"segue/internal/sim/tone"
)

// A link with no extension is known for a list only by how the node answers it.
func TestALinkToAListQueuesEverySong(t *testing.T) {
	_, a := start(t)
	first, second := a.Tone(1, 60, tone.MP3), a.Tone(2, 60, tone.MP3)
	lists := map[string]string{
		"plain":    "%s\n%s\n",
		"extended": "#EXTM3U\n#EXTINF:60,One\n%s\n#EXTINF:60,Two\n%s\n",
		"pls":      "[playlist]\nFile1=%s\nFile2=%s\n",
		"xspf":     `<playlist xmlns="http://xspf.org/ns/0/"><trackList><track><location>%s</location></track><track><location>%s</location></track></trackList></playlist>`,
	}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if list, found := lists[strings.TrimSuffix(path.Base(request.URL.Path), ".m3u")]; found {
			fmt.Fprintf(w, list, first.URL, second.URL)
			return
		}
		http.Redirect(w, request, first.URL, http.StatusFound)
	}))
	t.Cleanup(server.Close)
	for _, name := range []string{"extended.m3u", "plain", "extended", "pls", "xspf"} {
		a.Do("/play "+server.URL+"/"+name, "2 tracks", "I read the file as")
	}
	a.Do("/play "+server.URL+"/moved", "Length: 1:00")
	a.Reaches(first, 0)
	a.Do("/skip")
	a.Reaches(second, 0)
}
