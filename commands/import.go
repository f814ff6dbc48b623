package commands

import (
	"context"
	"fmt"
	"strings"

	"segue/internal/discord"
	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/internal/text"
)

func importPlaylist(r *request) (answer, error) {
	attachment := r.attachment("file")
	switch {
	case r.has("file") == r.has("link"):
		return answer{}, text.ErrFileOrLink
	case attachment.Size > tracklist.MaxSize:
		return answer{}, tracklist.ErrTooLarge
	}
	return extendPlaylist(r, func(ctx context.Context) (resolve.Result, error) {
		if r.has("link") {
			return r.actions.Resolver.ImportLink(ctx, r.text("link"))
		}
		return r.actions.Resolver.ImportAttachment(ctx, attachment.URL)
	})
}

// foundNotes says how a list was read, and what is missing from it.
func foundNotes(found resolve.Result) string {
	return lines(text.Literal(strings.Join(text.ListNotes(found), " "), 500), cutNote(found.Cuts), leftOutNote(found.LeftOut))
}

// leftOutFile lists what was left out, if that is more than a message names.
func leftOutFile(items []tracklist.Item) *discord.File {
	if len(items) <= leftOutNamed {
		return nil
	}
	var report strings.Builder
	for _, item := range items {
		fmt.Fprintln(&report, leftOutLine(item))
	}
	return &discord.File{Name: "left-out.txt", Content: []byte(report.String())}
}
