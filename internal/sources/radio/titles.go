package radio

import (
	"context"
	"errors"
	"log/slog"
	"maps"
	"net/url"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v5"
	"golang.org/x/time/rate"

	"segue/internal/process/wait"
	"segue/internal/sources/guard"
)

const (
	// Some stations scroll text through their title. After a few changes in a row,
	// followers hear of the latest once in each songSpacing, which spares Discord's limits.
	songSpacing = 10 * time.Second
	songBurst   = 4
	// longestPause bounds the pause between connections. After one that lasted longer, the pauses start afresh.
	longestPause = 2 * time.Minute
)

// Titles follows the songs of streams. Nodes do not report them, so it listens
// to each stream itself: once, however many follow it, and only while any does.
// It is safe for concurrent use.
type Titles struct {
	streams   *streams
	directory *Directory
	log       *slog.Logger
	// songPace limits how often a stream's followers hear of a change.
	songPace rate.Limit
	// firstPause is the pause before a connection is first opened again.
	firstPause time.Duration

	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup

	mu         sync.Mutex
	broadcasts []*broadcast
}

// broadcast is a stream that somebody follows. The lock of [Titles] guards it.
type broadcast struct {
	// station is empty for a plain link. Many stations redirect each listener to an address
	// of its own, so their followers share by this, and stream is the newest one's address.
	station   string
	stream    string
	song      string
	followers map[*Follower]struct{}
	stop      context.CancelFunc
}

// Follower is one party's interest in a stream.
type Follower struct {
	titles    *Titles
	broadcast *broadcast
	changed   func()
}

// NewTitles returns a Titles whose connections obey a guard, and which counts plays in a directory.
func NewTitles(rules *guard.Guard, directory *Directory, log *slog.Logger) *Titles {
	ctx, stop := context.WithCancel(context.Background())
	return &Titles{
		streams: newStreams(rules), directory: directory, log: log, songPace: rate.Every(songSpacing), firstPause: time.Second,
		ctx: ctx, stop: stop,
	}
}

// Close ends every connection.
func (t *Titles) Close() {
	t.mu.Lock()
	t.stop()
	t.mu.Unlock()
	t.running.Wait()
}

// Follow follows the stream at a link, and counts a play if the link is a
// station's. It never waits. changed is called, from another goroutine, after
// each change of [Follower.Song], and must not block.
func (t *Titles) Follow(link string, changed func()) *Follower {
	stream, station := ParseLink(link)
	t.mu.Lock()
	defer t.mu.Unlock()
	b := t.broadcastOf(stream, station)
	b.stream = stream
	if station != "" {
		t.start(func() { _ = t.directory.Click(t.ctx, station) }) // a play that is not counted harms nobody
	}
	follower := &Follower{titles: t, broadcast: b, changed: changed}
	b.followers[follower] = struct{}{}
	return follower
}

// broadcastOf starts a broadcast if there is none yet. The caller holds mu.
func (t *Titles) broadcastOf(stream, station string) *broadcast {
	for _, b := range t.broadcasts {
		if b.stream == stream || station != "" && b.station == station {
			return b
		}
	}
	ctx, stop := context.WithCancel(t.ctx)
	b := &broadcast{station: station, stream: stream, followers: map[*Follower]struct{}{}, stop: stop}
	t.broadcasts = append(t.broadcasts, b)
	latest := make(chan string, 1)
	t.start(func() { t.listen(ctx, b, latest) })
	t.start(func() { t.relay(ctx, b, latest) })
	return b
}

// start runs work until it returns, unless the Titles is closed. The caller holds mu.
// The work parses strangers' bytes, and a panic in it must not end the music.
func (t *Titles) start(work func()) {
	if t.ctx.Err() != nil {
		return
	}
	t.running.Go(func() {
		defer func() {
			if cause := recover(); cause != nil {
				t.log.Error("following a stream's titles has panicked", "panic", cause, "stack", string(debug.Stack()))
			}
		}()
		work()
	})
}

// Song returns what the stream says is playing, as a rule "Artist - Title", or nothing.
func (f *Follower) Song() string {
	f.titles.mu.Lock()
	defer f.titles.mu.Unlock()
	return f.broadcast.song
}

// Stop ends the following, and with the last follower the connection. It must be called once.
func (f *Follower) Stop() {
	t, b := f.titles, f.broadcast
	t.mu.Lock()
	defer t.mu.Unlock()
	delete(b.followers, f)
	if len(b.followers) == 0 {
		b.stop()
		t.broadcasts = slices.DeleteFunc(t.broadcasts, func(other *broadcast) bool { return other == b })
	}
}

// listen keeps a stream's newest song in latest. It reconnects until ctx ends, or there is no hope of a title.
func (t *Titles) listen(ctx context.Context, b *broadcast, latest chan string) {
	pauses := backoff.NewExponentialBackOff()
	pauses.InitialInterval, pauses.MaxInterval, pauses.Multiplier = t.firstPause, longestPause, 2
	for {
		address, err := t.addressOf(b)
		if err != nil {
			return
		}
		began, announced := time.Now(), false
		err = t.streams.read(ctx, address, func(song string) {
			announced = true
			replace(latest, song)
		})
		if !announced { // a song outlasts one break, but not a station that stays away
			replace(latest, "")
		}
		t.log.Debug("a connection for a stream's titles has ended", "host", address.Hostname(), "error", err)
		if errors.Is(err, errNoTitles) || errors.Is(err, guard.ErrPrivateLink) || errors.Is(err, guard.ErrDirectLink) {
			return
		}
		if time.Since(began) > longestPause {
			pauses.Reset()
		}
		if wait.For(ctx, pauses.NextBackOff()) != nil {
			return
		}
	}
}

func (t *Titles) addressOf(b *broadcast) (*url.URL, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return url.Parse(b.stream)
}

// replace puts a song in a channel that has room for one, and no other sender.
func replace(latest chan string, song string) {
	select {
	case <-latest:
	default:
	}
	latest <- song
}

// relay passes songs on to a broadcast's followers, at a bearable pace.
func (t *Titles) relay(ctx context.Context, b *broadcast, latest <-chan string) {
	pace := rate.NewLimiter(t.songPace, songBurst)
	for {
		select {
		case <-ctx.Done():
			return
		case song := <-latest:
			followers := t.setSong(b, song)
			for _, follower := range followers {
				follower.changed()
			}
			if len(followers) > 0 {
				_ = pace.Wait(ctx) // the loop sees an ended context
			}
		}
	}
}

// setSong returns the followers for whom the song is news.
func (t *Titles) setSong(b *broadcast, song string) []*Follower {
	t.mu.Lock()
	defer t.mu.Unlock()
	if song == b.song {
		return nil
	}
	b.song = song
	return slices.Collect(maps.Keys(b.followers))
}
