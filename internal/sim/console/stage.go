package console

import (
	"context"
	"errors"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
)

// stage is where the music comes from: the simulated node, or a real one.
type stage interface {
	Audible(guild string) (nodesim.Sound, bool)
	Heard(guild string) []nodesim.Play
	// Finish jumps to the end of the guild's track.
	Finish(ctx context.Context, guild string) error

	introduction(guild *discordsim.Guild) []string
	catalogue() []string
	// checkQuery explains a query for /play that is better given another way.
	checkQuery(query string) error
	// decodes says whether audio is known by its content, and not by its extension.
	decodes() bool
	// stock makes an attachment playable as the audio file at a path.
	stock(ctx context.Context, file discordsim.File, path string) (discordsim.File, error)
	// endless says whether a track will play for ever.
	endless(track nodesim.Track) bool
	// quietTime is the silence after which nothing more is expected to play.
	quietTime() time.Duration
}

type simulatedStage struct{ *sim.World }

func (s simulatedStage) Finish(_ context.Context, guild string) error {
	if !s.World.Finish(guild) {
		return errors.New("no track is loaded")
	}
	return nil
}

func (simulatedStage) introduction(guild *discordsim.Guild) []string {
	return []string{
		"This is a sandbox: the real bot on a simulated Discord and Lavalink.",
		"There is no sound without --sound. Lines marked ♪ say what would be audible, and the music is made up.",
		"You are in the voice channel " + guild.Voice.Name + ". Try /play paper moons, or type help.",
	}
}

func (s simulatedStage) catalogue() []string {
	return []string{trackTable(s.Catalogue.Tracks()), "A playlist: " + playlistLink, "Any other search or link finds some of these."}
}

func (simulatedStage) checkQuery(string) error          { return nil }
func (simulatedStage) decodes() bool                    { return false }
func (simulatedStage) endless(track nodesim.Track) bool { return track.Stream }
func (simulatedStage) quietTime() time.Duration         { return 2 * time.Second }

// stock reads no file, so any name with an audio extension will do.
func (s simulatedStage) stock(_ context.Context, file discordsim.File, _ string) (discordsim.File, error) {
	const length = 10 * time.Second
	s.Catalogue.Add(nodesim.Track{Source: "http", URI: file.URL, Title: file.Name, Author: "Unknown artist", Length: length})
	return file, nil
}
