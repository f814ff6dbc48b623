// Package compact makes tracks take less memory. They are most of a bot's heap.
package compact

import (
	"bytes"

	"segue/queue"
)

// Track moves a track's text into one allocation. Text that a longer field holds
// already is shared: a link has the identifier in it, and a title often the author.
func Track(t *queue.Track) {
	fields := [...]*string{&t.Artwork, &t.URI, &t.Title, &t.Author, &t.Album, &t.Identifier, &t.Source, &t.ISRC}
	var starts [len(fields)]int
	shared := make([]byte, 0, 512)
	for i, field := range fields {
		starts[i] = bytes.Index(shared, []byte(*field))
		if starts[i] < 0 {
			starts[i], shared = len(shared), append(shared, *field...)
		}
	}
	text := string(shared) + t.Encoded
	for i, field := range fields {
		*field = text[starts[i]:][:len(*field)]
	}
	t.Encoded = text[len(shared):]
}
