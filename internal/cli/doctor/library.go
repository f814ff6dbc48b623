package doctor

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"path/filepath"
	"strings"
	"sync"

	"segue/internal/cli/terminal"
	"segue/internal/process/config"
	"segue/internal/sources/catalog/configured"
	"segue/internal/sources/library"
)

// packageData is the data folder of the Debian package, whose service cannot see /home.
const packageData = "/var/lib/segue"

// startOnLibraries starts their checks. It returns the settings with which to try
// the nodes, or nil if there is no library, or a mistake that is reported elsewhere.
func startOnLibraries(ctx context.Context, load Loader, start func(subject string, examine func(*report))) *config.Config {
	stored, err := load("SEGUE_LIBRARY", "SEGUE_DATA_DIR", "REDIS_URL")
	if err == nil && len(stored.Libraries) > 0 {
		start("library", func(r *report) { r.examineLibraries(ctx, stored) })
	}
	served, err := load("SEGUE_LIBRARY", "SEGUE_SEARCH", "DISCORD_TOKEN", "SEGUE_HTTP_ADDR", "SEGUE_MEDIA_URL")
	if err != nil {
		return nil
	}
	if err := served.CheckLibraries(); err != nil {
		start("library", func(r *report) { r.add(Failure, "settings", "%v", err) })
		return nil
	}
	if len(served.Libraries) == 0 {
		return nil
	}
	return served
}

// examineLibraries is the one place that shows where a library is, since it is for the host's own terminal.
func (r *report) examineLibraries(ctx context.Context, settings *config.Config) {
	libraries, err := configured.Open(settings.Libraries, settings.IndexDir, slog.New(slog.DiscardHandler))
	if err != nil {
		r.add(Failure, "index", "%v: check SEGUE_DATA_DIR", err)
		return
	}
	defer libraries.Close()
	ctx, cancel := context.WithTimeout(ctx, trialTimeout)
	defer cancel()

	reports := make([]report, len(libraries.Entries))
	var running sync.WaitGroup
	for i, entry := range libraries.Entries {
		reports[i].subject = r.subject
		running.Go(func() { reports[i].examineLibrary(ctx, entry) })
	}
	running.Wait()
	for i, entry := range libraries.Entries {
		r.findings = append(r.findings, reports[i].findings...)
		if hiddenFromService(entry.Location.Folder, settings.IndexDir) {
			r.add(Warning, entry.Name, "the service cannot see %s: move it, or set ProtectHome=read-only with systemctl edit segue", entry.Location)
		}
	}
}

func hiddenFromService(folder, dataDir string) bool {
	if target, err := filepath.EvalSymlinks(folder); err == nil {
		folder = target
	}
	return dataDir == packageData && (strings.HasPrefix(folder, "/home/") || strings.HasPrefix(folder, "/root/"))
}

func (r *report) examineLibrary(ctx context.Context, entry configured.Entry) {
	if err := entry.Library.Check(ctx); err != nil {
		r.add(Failure, entry.Name, "%s: %v: %s", entry.Location, err, remedyFor(entry.Location.Kind, err))
		return
	}
	songs, err := entry.Library.Random(ctx, 1, "")
	switch {
	case errors.Is(err, library.ErrScanning):
		r.add(Warning, entry.Name, "%s has not been scanned yet: start the bot, or run segue library scan", entry.Location)
	case err != nil:
		r.add(Failure, entry.Name, "%s lists no songs: %v", entry.Location, err)
	case len(songs) == 0 && entry.Location.Kind == library.Folder:
		r.add(Warning, entry.Name, "%s has no song that a node can play: segue library scan says why", entry.Location)
	case len(songs) == 0:
		r.add(Warning, entry.Name, "%s has no songs for this user: scan its music, and give the user access to that", entry.Location)
	default:
		r.tryLibraryAudio(ctx, entry, songs[0])
	}
}

func remedyFor(kind library.Kind, err error) string {
	switch {
	case kind == library.Folder:
		return "mount it and let the bot's user read it, or correct SEGUE_LIBRARY"
	case errors.Is(err, library.ErrLogin):
		return "correct the login in SEGUE_LIBRARY"
	}
	return "start the server, or correct SEGUE_LIBRARY"
}

// tryLibraryAudio only warns, because the fault may be that one song's.
func (r *report) tryLibraryAudio(ctx context.Context, entry configured.Entry, song library.Song) {
	audio, err := entry.Library.Audio(ctx, song.ID, 0)
	if err == nil {
		defer audio.Close()
		_, err = io.CopyN(io.Discard, audio, 1)
	}
	if err != nil {
		r.add(Warning, entry.Name, "%s lists %s, but gave none of its audio: %v", entry.Location, terminal.Short(song.Title), err)
		return
	}
	r.add(OK, entry.Name, "%s gave the audio of %s", entry.Location, terminal.Short(song.Title))
}
