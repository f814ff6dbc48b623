package resolve

import (
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"path"
	"strings"
	"testing"

	"segue/internal/lavalink"
	"segue/internal/sources/tracklist"
)

// listServer serves files, in which HERE and HOST stand for its own link and address. Content that starts with "->" is a redirect.
func listServer(t *testing.T, files map[string]string) (link, host string) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		content, found := files[request.URL.Path]
		content = strings.NewReplacer("HERE", "http://"+request.Host, "HOST", request.Host).Replace(content)
		switch target, redirects := strings.CutPrefix(content, "->"); {
		case !found:
			http.NotFound(w, request)
		case redirects:
			http.Redirect(w, request, target, http.StatusFound)
		default:
			fmt.Fprint(w, content)
		}
	}))
	t.Cleanup(server.Close)
	return server.URL, server.Listener.Addr().String()
}

// fileNode opens nothing. It answers by a link's last part, as a node would for such a file.
func fileNode(source, identifier string) (lavalink.Loaded, error) {
	name := path.Base(identifier)
	info := lavalink.TrackInfo{Title: name, URI: identifier, SourceName: HTTP}
	switch {
	case source == Spotify:
		return lavalink.Loaded{}, lavalink.ErrSourceOff
	case name == "dead", !linkStart.MatchString(identifier):
		return lavalink.Loaded{}, nil
	case name == "page", name == "short":
		return lavalink.Loaded{}, &lavalink.Exception{Message: "Unknown file format."}
	case name == "first":
		info.URI += "/a.mp3"
	default:
		info.IsStream = strings.HasPrefix(name, "live")
	}
	return lavalink.Loaded{Tracks: []lavalink.Track{{Encoded: "x", Info: info}}}, nil
}

func fileResolver(allowed ...string) *Resolver {
	return New(funcLoader{load: fileNode}, Options{Search: []string{"ytsearch"}, AllowHosts: allowed})
}

func TestALinkToAListGivesEverySong(t *testing.T) {
	const plain = "HERE/a.mp3\nHERE/b.mp3\nHERE/c.mp3\n"
	files := map[string]string{
		"/plain.m3u":     plain,
		"/extended.M3U8": "\ufeff#EXTM3U\r\n#EXTINF:1,A\r\nHERE/a.mp3\r\n#EXTINF:1,B\r\nHERE/b.mp3\r\n#EXTINF:1,C\r\nHERE/c.mp3\r\n",
		"/list.pls":      "[playlist]\nFile1=HERE/a.mp3\nFile2=HERE/b.mp3\nFile3=HERE/c.mp3\n",
		"/moved.m3u":     "->HERE/plain.m3u",
		"/x/first":       plain,
		"/x/page":        "[playlist]\nFile1=HERE/a.mp3\nFile2=HERE/b.mp3\nFile3=HERE/c.mp3\n",
	}
	link, host := listServer(t, files)
	for name := range files {
		result, err := fileResolver(host).Resolve(t.Context(), link+name, "")
		expectList(t, result, err, "a.mp3", "b.mp3", "c.mp3")
		if result.File.Format == "" {
			t.Errorf("%s has no format", name)
		}
	}
}

func TestAStationPlaysAsOneStream(t *testing.T) {
	link, host := listServer(t, map[string]string{
		"/mirrors.pls": "[playlist]\nFile1=HERE/dead\nFile2=HERE/live2\nFile3=HERE/live3\n",
		"/mirrors.m3u": "#EXTM3U\n#EXTINF:-1,One\nHERE/live2\n#EXTINF:-1,Two\nHERE/live3\n",
		"/live.m3u8":   "#EXTM3U\n#EXT-X-TARGETDURATION:6\n#EXTINF:6,\n1.ts\n#EXTINF:6,\n2.ts\n",
		"/live.m3u":    "ID3\x03\x00\x00\x00",
		"/icy.pls":     "[playlist]\nFile1=icy://HOST/live1\n",
		"/mixed.m3u":   "HERE/live1\nHERE/a.mp3\n",
	})
	for name, want := range map[string]string{
		"/mirrors.pls": "live2", "/mirrors.m3u": "live2", "/live.m3u8": "live.m3u8", "/live.m3u": "live.m3u", "/live-unserved.pls": "live-unserved.pls",
		"/mixed.m3u": "live1 a.mp3", "/icy.pls": "live1",
	} {
		result, err := fileResolver(host).Resolve(t.Context(), link+name, "")
		expectList(t, result, err, strings.Fields(want)...)
		if (result.OtherStreams > 0) != strings.Contains(name, "mirrors") {
			t.Errorf("%s has %d other streams", name, result.OtherStreams)
		}
	}
}

func TestALinkedListIsGuardedAndLimited(t *testing.T) {
	inner := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { t.Error("a host that is not allowed was reached") }))
	defer inner.Close()
	link, host := listServer(t, map[string]string{
		"/hop.m3u": "->" + inner.URL, "/x/first": "->" + inner.URL, "/names.m3u": inner.URL + "/a.m3u\n",
		"/round.m3u": "->HERE/round.m3u", "/huge.m3u": strings.Repeat("#\n", tracklist.MaxSize), "/html.m3u": "<html>",
		"/short": "->https://open.spotify.com/track/a", "/self.m3u": "HERE/self.m3u\nHERE/a.mp3\n",
	})
	resolver := New(funcLoader{load: fileNode}, Options{DirectLinks: true, AllowHosts: []string{host}})
	for name, want := range map[string]error{
		"/hop.m3u": ErrPrivateLink, "/x/first": ErrPrivateLink, "/names.m3u": ErrPrivateLink, "/round.m3u": ErrDownload, "/missing.m3u": ErrDownload,
		"/huge.m3u": tracklist.ErrTooLarge, "/html.m3u": tracklist.ErrUnreadable, "/short": lavalink.ErrSourceOff, "/self.m3u": nil,
	} {
		if _, err := resolver.Resolve(t.Context(), link+name, ""); !errors.Is(err, want) {
			t.Errorf("%s gave %v, not %v", name, err, want)
		}
	}
	if _, err := resolver.guard.Dial(t.Context(), "tcp", inner.Listener.Addr().String()); !errors.Is(err, ErrPrivateLink) {
		t.Errorf("dialling gave %v", err)
	}
}
