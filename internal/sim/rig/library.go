package rig

import (
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/musicfolder"
)

// MusicFolder returns a folder with the demo's albums and some more. Their
// songs are too long to run out during a test.
func MusicFolder(t testing.TB, more ...musicfolder.Album) string {
	t.Helper()
	dir := t.TempDir()
	Supply(t, musicfolder.Demo(), musicfolder.Playlist, more)
	if err := musicfolder.Write(dir, 10*time.Minute, append(musicfolder.Demo(), more...)...); err != nil {
		t.Fatal(err)
	}
	return dir
}

// WithLibraries returns the options for a bot with some libraries.
func WithLibraries(libraries ...string) Options {
	return Options{Env: []string{"SEGUE_LIBRARY=" + strings.Join(libraries, ",")}}
}

// Suggestions returns what Ada is offered for an option.
func (r Room) Suggestions(command, option, typed string) []discordsim.Choice {
	r.T.Helper()
	return Await(r.T, r.Ada.Autocomplete(command, option, discordsim.Args{option: typed})).Choices
}

// Scanned waits until the bot has read a [MusicFolder].
func (r Room) Scanned() {
	r.T.Helper()
	r.rig.Until("the music folder is scanned", func() bool { return len(r.Suggestions("library playlist", "name", "")) > 0 })
}
