package nodesim

import (
	"cmp"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"segue/internal/sim/internal/hub"
)

// NoSupportedFormats is how lavaplayer fails on a SoundCloud track that comes
// only as AAC. A track whose fault has this message fails every search that finds it.
const NoSupportedFormats = "Did not detect any supported formats"

// siteSources maps each site to the source that takes its links.
var siteSources = map[string]string{
	"youtube.com": "youtube", "youtu.be": "youtube", "soundcloud.com": "soundcloud", "bandcamp.com": "bandcamp",
	"twitch.tv": "twitch", "vimeo.com": "vimeo", "spotify.com": "spotify", "spotify.link": "spotify",
	"music.apple.com": "applemusic", "deezer.com": "deezer", "tidal.com": "tidal",
}

func siteSource(identifier string) string {
	link, err := url.Parse(identifier)
	if err != nil {
		return ""
	}
	for site, source := range siteSources {
		if strings.HasSuffix("."+link.Hostname(), "."+site) {
			return source
		}
	}
	return ""
}

// soundCloudPage is a search with an offset and a limit.
var soundCloudPage = regexp.MustCompile(`^scsearch\[(\d{1,9}),(\d{1,9})\]:(.*)$`)

// plainSearch takes the offset and the limit out of a SoundCloud search.
func plainSearch(identifier string) string {
	return soundCloudPage.ReplaceAllString(identifier, "scsearch:$3")
}

// askSources answers as the node's sources would, given what the catalogue has.
func (n *Node) askSources(identifier string) Result {
	result := n.fleet.Catalogue.Find(plainSearch(identifier))
	if page := soundCloudPage.FindStringSubmatch(identifier); page != nil {
		offset, _ := strconv.Atoi(page[1])
		limit, _ := strconv.Atoi(page[2])
		result.Tracks = result.Tracks[min(offset, len(result.Tracks)):min(offset+limit, len(result.Tracks))]
	}
	searched, _ := splitPrefix(plainSearch(identifier))
	site := siteSource(identifier)
	source := cmp.Or(searched, site)
	if source == "" && len(result.Tracks) > 0 {
		source = result.Tracks[0].Source
	}
	switch {
	case site != "" && !n.hasSource(site) && n.hasSource("http"):
		return Result{Failure: "Unknown file format."} // the HTTP source fetched the page
	case source != "" && !n.hasSource(source):
		return Result{}
	case searched != "" && slices.ContainsFunc(result.Tracks, func(t Track) bool { return t.Fault.Message == NoSupportedFormats }):
		return Result{Failure: NoSupportedFormats}
	}
	return result
}

// listInfo is what LavaSrc adds to the lists that it loads.
func (r Result) listInfo() hub.Object {
	if r.Kind == "" {
		return hub.Object{}
	}
	return hub.Object{"type": r.Kind, "url": nil, "artworkUrl": nil, "author": nil, "totalTracks": r.Total}
}

// streamYouTube is the YouTube plugin's route to a video's audio.
func (n *Node) streamYouTube(r *request) response {
	if !slices.Contains(n.options.Plugins, "youtube-plugin") {
		return refuse(http.StatusNotFound, "Not Found")
	}
	plays := func(t Track) bool { return t.Identifier == r.PathValue("video") && t.Fault.Kind != FailsToLoad }
	if !slices.ContainsFunc(n.fleet.Catalogue.Tracks(), plays) {
		return excuse(http.StatusInternalServerError, "This video cannot be loaded")
	}
	return ok("simulated audio")
}
