package nodesim

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"time"

	"segue/internal/sim/internal/hub"
)

// lateLine is how far past a line the song must be for it to count as skipped.
const lateLine = time.Second

var sponsorCategories = []string{
	"sponsor", "selfpromo", "interaction", "intro", "outro", "preview", "music_offtopic", "filler",
}

func (n *Node) pluginRoutes() map[string]handler {
	routes := map[string]handler{}
	if slices.Contains(n.options.Plugins, LyricsPlugin) {
		routes["GET /v4/lyrics"] = n.getLyrics
		routes["GET "+playerPath+"/track/lyrics"] = n.inSession(getCurrentLyrics)
		routes["POST "+playerPath+"/lyrics/subscribe"] = n.inSession(subscribeToLyrics)
		routes["DELETE "+playerPath+"/lyrics/subscribe"] = n.inSession(unsubscribeFromLyrics)
	}
	if slices.Contains(n.options.Plugins, SponsorBlockPlugin) {
		const path = playerPath + "/sponsorblock/categories"
		routes["GET "+path] = n.inSession(getCategories)
		routes["PUT "+path] = n.inSession(putCategories)
		routes["DELETE "+path] = n.inSession(deleteCategories)
	}
	if slices.Contains(n.options.Plugins, SeguePlugin) {
		routes["PUT /v4/segue/guard/{client}"] = n.locked(n.putGuard)
	}
	return routes
}

func (n *Node) getLyrics(r *request) response {
	track, _, err := n.decode(r.URL.Query().Get("track"))
	if err != nil {
		return refuse(http.StatusInternalServerError, err.Error())
	}
	return lyricsResponse(n.fleet.Catalogue.lyrics(track))
}

func getCurrentLyrics(r *request, s *session) response {
	switch p := s.players[r.guild()]; {
	case p == nil:
		return playerNotFound
	case p.play == nil:
		return excuse(http.StatusNotFound, "No track playing")
	default:
		return lyricsResponse(p.play.Lyrics)
	}
}

func lyricsResponse(lines []Line) response {
	if len(lines) == 0 {
		return noContent
	}
	return ok(wireLyrics(lines))
}

func timed(lines []Line) bool {
	return slices.ContainsFunc(lines, func(line Line) bool { return line.At > 0 })
}

func wireLyrics(lines []Line) hub.Object {
	lyrics := hub.Object{"sourceName": "lrclib", "provider": "LRCLIB", "text": nil, "lines": nil, "plugin": hub.Object{}}
	texts, wires := make([]string, len(lines)), make([]hub.Object, len(lines))
	for i, line := range lines {
		texts[i], wires[i] = line.Text, line.wire()
	}
	if timed(lines) {
		lyrics["lines"] = wires
	} else {
		lyrics["text"] = strings.Join(texts, "\n")
	}
	return lyrics
}

func (l Line) wire() hub.Object {
	return hub.Object{"timestamp": l.At.Milliseconds(), "duration": nil, "line": l.Text, "plugin": hub.Object{}}
}

// subscribeToLyrics takes effect from the next track.
func subscribeToLyrics(r *request, s *session) response {
	s.liveLyrics[r.guild()] = true
	return noContent
}

func unsubscribeFromLyrics(r *request, s *session) response {
	delete(s.liveLyrics, r.guild())
	return noContent
}

func (p *player) cueLyrics() {
	if !p.session.liveLyrics[p.guild] {
		return
	}
	if !timed(p.play.Lyrics) {
		p.sendEvent("LyricsNotFoundEvent", nil)
		return
	}
	p.sendEvent("LyricsFoundEvent", hub.Object{"lyrics": wireLyrics(p.play.Lyrics)})
	for i, line := range p.play.Lyrics {
		p.play.addCue(line.At, func() {
			skipped := p.play.song > line.At+lateLine
			p.sendEvent("LyricsLineEvent", hub.Object{"lineIndex": i, "line": line.wire(), "skipped": skipped})
		})
	}
}

func getCategories(r *request, s *session) response {
	if categories, set := s.categories[r.guild()]; set {
		return ok(categories)
	}
	return excuse(http.StatusNotFound, "Guild not found")
}

func putCategories(r *request, s *session) response {
	var categories []string
	if json.Unmarshal(r.body, &categories) != nil || categories == nil {
		return refuse(http.StatusBadRequest, "The body is not an array of strings")
	}
	for _, category := range categories {
		if !slices.Contains(sponsorCategories, category) {
			s.node.violate("unknown SponsorBlock category %q", category)
		}
	}
	s.categories[r.guild()] = categories
	return ok(nil)
}

func deleteCategories(r *request, s *session) response {
	delete(s.categories, r.guild())
	return ok(nil)
}

func (p *player) cueSegments() {
	var segments []Segment
	var wires []hub.Object
	for _, segment := range p.play.Segments {
		if p.play.Source == "youtube" && slices.Contains(p.session.categories[p.guild], segment.Category) {
			segments = append(segments, segment)
			wires = append(wires, hub.Object{
				"category": segment.Category, "start": segment.Start.Milliseconds(), "end": segment.End.Milliseconds(),
			})
		}
	}
	if segments == nil {
		return
	}
	// The plugin sets its marker in a way that erases all others.
	p.play.endTime, p.play.cues = 0, nil
	p.sendEvent("SegmentsLoaded", hub.Object{"segments": wires})
	for i, segment := range segments {
		p.play.addCue(segment.Start, func() {
			if p.play.song < segment.End {
				p.seek(segment.End)
				p.sendEvent("SegmentSkipped", hub.Object{"segment": wires[i]})
			}
		})
	}
}
