package commands

import (
	"context"
	"fmt"
	"strings"

	"segue/internal/discord"
	"segue/internal/locale"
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

// foundNotes says how a list was read, and what is missing from it, in at most room
// characters. It names fewer items if they do not fit, and then cuts the other notes.
func foundNotes(p text.Printer, found resolve.Result, room int) string {
	notes, cuts := p.Sentences(p.ListNotes(found)...), cutNote(p, found.Cuts)
	for named := min(leftOutNamed, len(found.LeftOut)); named >= 0; named-- {
		if all := lines(notes, cuts, leftOutNote(p, found.LeftOut, named)); text.Size(all) <= room {
			return all
		}
	}
	leftOut := leftOutNote(p, found.LeftOut, 0)
	return lines(text.Fit(p.Sentences(cuts, notes), room-text.Size(leftOut)-1), leftOut)
}

// cutNote names only the first list, to keep within a message's length.
func cutNote(p text.Printer, cuts []resolve.Cut) string {
	if len(cuts) == 0 {
		return ""
	}
	return lines(p.ExplainCut(cuts[0]), when(len(cuts) > 1, p.Say("source.more_cut", "number", len(cuts)-1)))
}

func leftOutNote(p text.Printer, items []tracklist.Item, named int) string {
	if len(items) == 0 {
		return ""
	}
	note := []string{p.Say("list.left_out", "count", len(items))}
	for _, item := range items[:named] {
		note = append(note, "- "+leftOutLine(p, item))
	}
	return lines(append(note, counted(p, "track.and_more", len(items)-named))...)
}

func leftOutLine(p text.Printer, item tracklist.Item) string {
	return fmt.Sprintf("%d: %s (%s)", item.Line, p.Quote(item.String(), 50), p.ExplainFailure(item.Problem))
}

// leftOutFile lists what was left out, if that is more than a message names.
func leftOutFile(language *locale.Language, items []tracklist.Item) *discord.File {
	if len(items) <= leftOutNamed {
		return nil
	}
	var report strings.Builder
	for _, item := range items {
		fmt.Fprintln(&report, leftOutLine(text.In(language), item))
	}
	return &discord.File{Name: "left-out.txt", Content: []byte(report.String())}
}
