package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/console"
	"segue/internal/sim/jukebox"
	"segue/internal/sim/listen"
	"segue/internal/sim/music"
	"segue/internal/sim/nodesim"
)

// soundLinger lets a sandbox with no input play its queue to the end.
const soundLinger = 24 * time.Hour

func runWithSound(ctx context.Context, world *sim.World, files []string) error {
	if err := checkFiles(files); err != nil {
		return err
	}
	render := sync.OnceValue(renderPieces)
	go render() // while Java starts
	node, err := startNode(ctx, os.Stderr)
	if err != nil {
		return err
	}
	defer node.Close()
	box, err := jukebox.Start(jukebox.Node{URL: node.URL, Password: node.Password}, world.Voice)
	if err != nil {
		return err
	}
	defer box.Close()

	terminal := console.NewWithSound(world, box)
	playlist, err := addPieces(ctx, box, render())
	if err == nil && len(files) > 0 {
		playlist, err = addFiles(ctx, box, files, terminal)
	}
	if err != nil {
		return err
	}
	page, err := listen.Start(listen.Channel{Voice: world.Voice, Guild: terminal.Guild.ID, Playing: terminal.Playing})
	if err != nil {
		return err
	}
	defer page.Close()
	terminal.Banner = []string{"", "Listen at " + page.URL}
	terminal.Opening, terminal.Linger = "/play "+playlist, soundLinger
	env := []string{"LAVALINK_URL=" + box.URL, "LAVALINK_PASSWORD=" + node.Password, "SEGUE_DIRECT_LINKS=false"}
	return session{world: world, terminal: terminal, env: env, pieces: render()}.run(ctx)
}

// checkFiles names every file that is amiss, before the long wait for a node.
func checkFiles(files []string) error {
	var problems []error
	for _, path := range files {
		problems = append(problems, jukebox.CheckFile(path))
	}
	return errors.Join(problems...)
}

func renderPieces() (wavs [][]byte) {
	for _, piece := range music.Pieces() {
		wavs = append(wavs, piece.WAV())
	}
	return wavs
}

// addPieces returns the link of a playlist of them all.
func addPieces(ctx context.Context, box *jukebox.Jukebox, wavs [][]byte) (string, error) {
	var tracks []nodesim.Track
	for i, piece := range music.Pieces() {
		track, err := box.AddPiece(ctx, piece, wavs[i])
		if err != nil {
			return "", err
		}
		tracks = append(tracks, track)
	}
	return box.AddList("Greatest Hits That Never Were", tracks), nil
}

// addFiles returns the link of a playlist of the files that the node can play,
// and names the others. A folder of music often has a cover in it.
func addFiles(ctx context.Context, box *jukebox.Jukebox, files []string, terminal *console.Console) (string, error) {
	var tracks []nodesim.Track
	var problems []error
	for _, path := range files {
		track, err := box.AddFile(ctx, path)
		if err != nil {
			problems = append(problems, err)
			_, _ = fmt.Fprintln(terminal.Log(), "! "+err.Error())
			continue
		}
		tracks = append(tracks, track)
	}
	if len(tracks) == 0 {
		return "", errors.Join(problems...)
	}
	return box.AddList("Your files", tracks), nil
}
