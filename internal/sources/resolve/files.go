package resolve

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"io"
	"net/http"
	"net/url"
	"path"
	"slices"
	"strings"
	"time"

	"segue/internal/sources/tracklist"
	"segue/queue"
)

type fileKind int

const (
	otherFile fileKind = iota
	audioFile
	listFile
)

var (
	audioExtensions = strings.Fields(".mp3 .flac .wav .ogg .oga .opus .m4a .aac .mp4 .webm .mka .mkv .wma")
	listExtensions  = strings.Fields(".m3u .m3u8 .pls .xspf .jspf .wpl .zpl .asx .csv .tsv .xlsx .json .jsonl .xml .txt")
)

func kindOfFile(name string) fileKind {
	switch extension := strings.ToLower(path.Ext(name)); {
	case slices.Contains(audioExtensions, extension):
		return audioFile
	case slices.Contains(listExtensions, extension):
		return listFile
	}
	return otherFile
}

// IsAudioOrList reports whether a link ends in the name of an audio file, or of a list of tracks.
func IsAudioOrList(link string) bool {
	address, err := url.Parse(link)
	return err == nil && kindOfFile(address.Path) != otherFile
}

// Import returns the tracks of a list file.
func (r *Resolver) Import(ctx context.Context, file io.Reader) (Result, error) {
	list, err := tracklist.Parse(file)
	if err != nil {
		return Result{}, err
	}
	return r.ResolveFile(ctx, list, func() {})
}

// ImportAttachment returns the tracks of a list file at a link that Discord itself gave.
func (r *Resolver) ImportAttachment(ctx context.Context, link string) (Result, error) {
	if Expired(link, time.Now()) {
		return Result{}, ErrExpired
	}
	list, err := download(ctx, http.DefaultClient, link, anyFile)
	if err != nil {
		return Result{}, err
	}
	return r.ResolveFile(ctx, list, func() {})
}

// Attachment plays a link that Discord itself gave, and that so needs no vetting.
func (r *Resolver) Attachment(ctx context.Context, link string) (Result, error) {
	address, err := url.Parse(link)
	switch {
	case Expired(link, time.Now()):
		return Result{}, ErrExpired
	case err == nil && kindOfFile(address.Path) == listFile:
		result, err := r.ImportAttachment(ctx, link)
		return asStation(result), err
	}
	return r.load(ctx, link)
}

// ImportLink returns the tracks of a playlist on a music site, or of a list
// file anywhere else. Every address on the way to the file is vetted.
func (r *Resolver) ImportLink(ctx context.Context, input string) (Result, error) {
	links := typedLinks(input)
	switch {
	case len(input) > MaxQuery:
		return Result{}, ErrLongQuery
	case len(links) == 0:
		return Result{}, ErrBadLink
	case len(links) > 1:
		return r.ResolveLinks(ctx, links)
	}
	link, err := r.vetted(ctx, links[0])
	if err != nil {
		return Result{}, err
	}
	if sourceOfLink(link.URL).Name != "" {
		return r.importFromSite(ctx, links[0])
	}
	list, err := download(ctx, r.vettedClient(), link.String(), anyFile)
	if moved, ok := errors.AsType[*movedError](err); ok {
		return r.importFromSite(ctx, moved.to)
	}
	if err != nil {
		return Result{}, err
	}
	return r.ResolveFile(ctx, list, func() {})
}

// importFromSite takes a link to a video in a playlist for the whole playlist.
func (r *Resolver) importFromSite(ctx context.Context, text string) (Result, error) {
	link, err := r.vetted(ctx, text)
	switch {
	case err != nil:
		return Result{}, err
	case link.list != (ListRef{}):
		return r.load(ctx, link.list.link())
	}
	return r.load(ctx, link.String())
}

// loadDirect loads a vetted link to no music site. A node gives one track for
// any list file, so a link that is a list is read here.
func (r *Resolver) loadDirect(ctx context.Context, address *url.URL) (Result, error) {
	link := address.String()
	if kindOfFile(address.Path) == listFile {
		return r.loadListFile(ctx, link)
	}
	result, err := r.load(ctx, link)
	if !mayBeList(link, result, err) {
		return result, err
	}
	list, failure := download(ctx, r.vettedClient(), link, onlyPlaylist)
	switch moved, isMoved := errors.AsType[*movedError](failure); {
	case failure == nil:
		return r.playList(ctx, list)
	case isMoved:
		return r.loadLink(ctx, moved.to)
	case isLiveStream(failure), errors.Is(failure, ErrDownload) && !isRefusedLink(failure):
		return result, err
	}
	return Result{}, failure
}

// loadListFile loads a link that is named like a list.
func (r *Resolver) loadListFile(ctx context.Context, link string) (Result, error) {
	list, failure := download(ctx, r.vettedClient(), link, noAudio)
	switch moved, isMoved := errors.AsType[*movedError](failure); {
	case failure == nil:
		return r.playList(ctx, list)
	case isMoved:
		return r.loadLink(ctx, moved.to)
	case isLiveStream(failure), errors.Is(failure, errNotAList):
		return r.load(ctx, link)
	case !errors.Is(failure, ErrDownload), isRefusedLink(failure):
		return Result{}, failure
	}
	// A node reaches stations that this process cannot, such as those that answer "ICY 200 OK".
	// But if it gives a song, that is the first of several.
	result, err := r.load(ctx, link)
	if err == nil && !result.Tracks[0].Live {
		return Result{}, failure
	}
	return result, err
}

// playList loads the entries of a served list. Lists among them are left to the
// node, so that one which names itself ends.
func (r *Resolver) playList(ctx context.Context, list tracklist.List) (Result, error) {
	result, err := r.resolveFile(ctx, list, r.loadLink, func() {})
	return asStation(result), err
}

// asStation keeps one stream of a short list that has nothing else. Stations
// list their mirrors in this way.
func asStation(result Result) Result {
	const mostMirrors = 16
	entries := len(result.Tracks) + len(result.LeftOut)
	if len(result.Tracks) == 0 || entries > mostMirrors || slices.ContainsFunc(result.Tracks, func(track queue.Track) bool { return !track.Live }) {
		return result
	}
	return Result{Tracks: result.Tracks[:1], OtherStreams: entries - 1}
}

// mayBeList reports whether a node's answer is one that it gives for a list: no
// audio, a track at another address, or HLS, which it takes any extended M3U for.
func mayBeList(link string, result Result, err error) bool {
	if err != nil {
		return Diagnose(err) == NotAudio
	}
	track := result.Tracks[0]
	if len(result.Tracks) > 1 || track.URI == "" {
		return false
	}
	encoded, _ := base64.StdEncoding.DecodeString(track.Encoded) // it names the container
	return track.URI != link || bytes.Contains(encoded, []byte("m3u|hls"))
}

func isLiveStream(err error) bool {
	unreadable, ok := errors.AsType[*tracklist.UnreadableError](err)
	return ok && unreadable.Seen == tracklist.LiveStream
}

// isRefusedLink reports whether err is a verdict on a link that no source was asked about.
func isRefusedLink(err error) bool {
	_, ofScheme := errors.AsType[*tracklist.SchemeError](err)
	return ofScheme || errors.Is(err, ErrPrivateLink) || errors.Is(err, ErrDirectLink)
}
