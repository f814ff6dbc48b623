package commands

import (
	"context"
	"fmt"
	"strings"
	"unicode/utf16"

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

// leftOutNamed is the most items left out that a message names.
const leftOutNamed = 4

// foundNotes says how a list was read, and what is missing from it. It names
// fewer items if they would crowd out the rest of a message's 2,000 characters.
func foundNotes(found resolve.Result) string {
	const room = 1500
	notes := lines(text.Literal(strings.Join(text.ListNotes(found), " "), 500), cutNote(found.Cuts))
	for named := min(leftOutNamed, len(found.LeftOut)); ; named-- {
		all := lines(notes, leftOutNote(found.LeftOut, named))
		if named == 0 || len(utf16.Encode([]rune(all))) <= room {
			return all
		}
	}
}

// cutNote names only the first list, to keep within a message's length.
func cutNote(cuts []resolve.Cut) string {
	if len(cuts) == 0 {
		return ""
	}
	return lines(text.Literal(text.ExplainCut(cuts[0]), 250), when(len(cuts) > 1, fmt.Sprintf(text.MoreCutLists, text.Number(len(cuts)-1))))
}

func leftOutNote(items []tracklist.Item, named int) string {
	if len(items) == 0 {
		return ""
	}
	note := []string{fmt.Sprintf(text.LeftOut, text.Tracks(len(items)))}
	for _, item := range items[:named] {
		note = append(note, "- "+text.Literal(leftOutLine(item), 220))
	}
	return lines(append(note, when(len(items) > named, fmt.Sprintf(text.AndMore, text.Number(len(items)-named))))...)
}

func leftOutLine(item tracklist.Item) string {
	return fmt.Sprintf(text.LeftOutItem, item.Line, text.Cut(item.String(), 50), text.ExplainFailure(item.Problem))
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
