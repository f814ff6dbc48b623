package jukebox

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"segue/internal/sim/nodesim"
)

type list struct {
	link, name string
	tracks     []track
}

// AddList makes a playlist of the library's tracks, and returns its link.
func (j *Jukebox) AddList(name string, tracks []nodesim.Track) string {
	j.mu.Lock()
	defer j.mu.Unlock()
	added := list{link: fmt.Sprint(j.URL, "/playlist/", len(j.lists)+1), name: name}
	for _, t := range tracks {
		if found, ok := j.find(t.Identifier); ok {
			added.tracks = append(added.tracks, found)
		}
	}
	j.lists = append(j.lists, added)
	return added.link
}

// serveInfo adds the sites that the jukebox stands in for. A bot searches only those that its node lists.
func (j *Jukebox) serveInfo(w http.ResponseWriter, r *http.Request) {
	info := object{}
	if err := j.call(r.Context(), http.MethodGet, j.node.URL+"/v4/info", nil, &info); err != nil {
		w.WriteHeader(http.StatusBadGateway)
		return
	}
	sources, _ := info["sourceManagers"].([]any)
	info["sourceManagers"] = append(sources, "youtube", "soundcloud")
	_ = json.NewEncoder(w).Encode(info)
}

// serveLoad never asks the node, which would fetch any link that it was given.
func (j *Jukebox) serveLoad(w http.ResponseWriter, r *http.Request) {
	_ = json.NewEncoder(w).Encode(j.answer(r.URL.Query().Get("identifier")))
}

func (j *Jukebox) answer(identifier string) loadResult {
	j.mu.Lock()
	defer j.mu.Unlock()
	prefix, words, _ := strings.Cut(identifier, ":")
	if prefix != "http" && prefix != "https" {
		if matches := j.search(words); len(matches) > 0 {
			return loadResult{"search", matches}
		}
		return loadResult{Type: "empty"}
	}
	if i := slices.IndexFunc(j.lists, func(l list) bool { return l.link == identifier }); i >= 0 {
		return j.lists[i].result()
	}
	if found, ok := j.find(identifier); ok {
		return loadResult{"track", found}
	}
	if strings.Contains(identifier, "list=RD") { // YouTube's mix, which autoplay asks for
		return list{name: "Mix", tracks: j.search("")}.result()
	}
	const reason = "The sandbox plays only its own music and your files."
	return loadResult{"error", object{"message": reason, "severity": "common", "cause": reason}}
}

func (l list) result() loadResult {
	return loadResult{"playlist", object{"info": object{"name": l.name, "selectedTrack": -1}, "tracks": l.tracks}}
}

// search returns the tracks that have every word. The caller holds the lock.
func (j *Jukebox) search(query string) (matches []track) {
	words := strings.Fields(strings.ToLower(query))
	for _, e := range j.library {
		text := strings.ToLower(e.Info.Title + " " + e.Info.Author)
		if e.file != nil {
			text += " " + strings.ToLower(e.file.Name())
		}
		if !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) }) {
			matches = append(matches, e.track)
		}
	}
	return matches
}
