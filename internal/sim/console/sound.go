package console

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/google/shlex"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/jukebox"
	"segue/internal/sim/nodesim"
)

// NewWithSound is [New] for a bot that plays through a jukebox, on a real node.
func NewWithSound(world *sim.World, box *jukebox.Jukebox) *Console {
	return newConsole(world, realStage{box})
}

// Playing says what is audible, and is empty in silence. It may be called while Run is running.
func (c *Console) Playing() string {
	sound, audible := c.stage.Audible(c.Guild.ID)
	if !audible {
		return ""
	}
	return sound.Title + " by " + sound.Author
}

type realStage struct{ *jukebox.Jukebox }

func (realStage) introduction(guild *discordsim.Guild) []string {
	return []string{
		"This is a sandbox: the real bot and a real Lavalink, on a simulated Discord.",
		"You are in the voice channel " + guild.Voice.Name + ". Lines marked ♪ say what is audible. Try:",
		table([]string{
			"catalogue\tList the music there is",
			"/play teapot orbit\tQueue a piece",
			"/play disco when: now\tPlay one at once",
			"/playfile ~/song.mp3 when: now\tPlay a file; for many, use --sound FILE...",
			"/skip, /pause, /filter speed 2\thelp lists the rest, and quit ends it",
		}),
	}
}

func (s realStage) catalogue() []string {
	return []string{trackTable(s.Tracks()), "/play finds these by any of their words, and /playfile adds a file."}
}

func (realStage) checkQuery(query string) error {
	if info, err := os.Stat(pathOf(query)); err == nil && info.Mode().IsRegular() {
		return fmt.Errorf("to play a file, type: /playfile %s", query)
	}
	return nil
}

func (realStage) decodes() bool { return true }

// endless is false even for raw AAC, which the node takes for a stream.
func (realStage) endless(nodesim.Track) bool { return false }

// quietTime allows for a node that has yet to connect to voice and load its codecs.
func (realStage) quietTime() time.Duration { return 10 * time.Second }

// stock points the attachment at the file itself, which may be larger than Discord would take.
func (s realStage) stock(ctx context.Context, file discordsim.File, typed string) (discordsim.File, error) {
	track, err := s.AddFile(ctx, pathOf(typed))
	file.URL = track.URI
	return file, err
}

// pathOf reads a path as a shell would, unless a file has that very name. A
// terminal quotes or escapes the name of a file that is dropped on it.
func pathOf(typed string) string {
	path := expandHome(typed)
	if _, err := os.Stat(path); err == nil || filepath.Separator != '/' {
		return path
	}
	if words, err := shlex.Split(typed); err == nil && len(words) == 1 {
		return expandHome(words[0])
	}
	return path
}

func expandHome(path string) string {
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(filepath.ToSlash(path), "~/") {
		return filepath.Join(home, path[1:])
	}
	return path
}
