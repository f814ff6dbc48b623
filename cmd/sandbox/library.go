package main

import (
	"time"

	"segue/internal/sim/musicfolder"
)

const (
	libraryHint = "There is a small library: try /library album sticky tape, /library random, or the dashboard's Library tab."
	// silentSong is as short as the simulated node's other songs, so that a queue plays out soon.
	silentSong = 10 * time.Second
)

// writeLibrary writes the made-up albums, with the sound of some WAV files if there are any.
func writeLibrary(folder string, pieces [][]byte) error {
	if len(pieces) == 0 {
		return musicfolder.Write(folder, silentSong, musicfolder.Demo()...)
	}
	return musicfolder.WriteWithSound(folder, pieces, musicfolder.Demo()...)
}
