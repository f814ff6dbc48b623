package main

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"segue/internal/actions"
	"segue/internal/text"
	"segue/queue"
)

func queueRemoveCommand() command {
	return editing(command{
		name: "remove", usage: "take waiting tracks out, by position, requester or name",
		examples: []string{"queue remove --guild 123 --position 3-7", `queue remove --guild 123 --match "baby shark" --dry-run`},
		required: []string{"position|user|match"},
		flags: []cli.Flag{
			textFlag("position", "one `POSITION`, or a range such as 3-7"),
			idFlag("user", "the `ID` of the person who added them"),
			textFlag("match", "`TEXT` in the title, the artist or the link, in any letter case"),
		},
	}, planRemove)
}

func planRemove(c *call, seen *queue.State) (edit, error) {
	target, err := removalTarget(c.cli)
	if err != nil {
		return nil, err
	}
	entries, err := target(seen)
	return func(state *queue.State, _ time.Time) (outcome, error) { return remove(state, entries) }, err
}

func removalTarget(given *cli.Context) (actions.Target, error) {
	if user := queue.UserID(given.String("user")); user != "" {
		return actions.Matching(func(entry *queue.Entry) bool { return entry.Requester == user }), nil
	}
	if match := fold(given.String("match")); match != "" {
		return actions.Matching(func(entry *queue.Entry) bool {
			return strings.Contains(fold(entry.Track.Title+"\n"+entry.Track.Author+"\n"+entry.Track.URI), match)
		}), nil
	}
	positions := given.String("position")
	from, to, _ := strings.Cut(positions, "-")
	first, firstErr := strconv.Atoi(from)
	last, lastErr := strconv.Atoi(cmp.Or(to, positions))
	if firstErr != nil || lastErr != nil {
		return nil, misuse(given, "--position takes a position or a range, such as 3 or 3-7, and not %q", positions)
	}
	return actions.Positions(first, last), nil
}

func fold(words string) string { return cases.Fold().String(norm.NFC.String(words)) }

func remove(state *queue.State, entries []*queue.Entry) (outcome, error) {
	before := *state
	removed, err := state.Remove(entries)
	return did("removed %s", text.English.Tracks(len(removed))).to(viewEntries(removed, &before)), err
}
