package commands

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

func showQueue(r *request) (answer, error) {
	message, err := queuePage(r, r.integer("page"), "")
	return show(message), err
}

func queuePage(r *request, number int, _ string) (discord.Message, error) {
	view, err := r.view()
	if err != nil {
		return discord.Message{}, err
	}
	page, entries, offset := paged("queue", view.Queue, number)
	embed := &discordgo.MessageEmbed{Title: text.QueueTitle, Description: text.QueueIsEmpty}
	if !hasKept(&view.State) {
		return page.message(embed), nil
	}
	var listing []string
	for i, entry := range entries {
		listing = append(listing, numbered(offset+i+1, dotted(trackLine(&entry.Track), requester(entry))))
	}
	embed.Description = lines(when(!view.Player.Joined, text.QueueKept), currentLines(view), cmp.Or(lines(listing...), text.NothingWaiting))
	waiting := when(len(view.Queue) > 0, dotted(text.Tracks(len(view.Queue)), text.Span(queue.Measure(view.Queue))))
	return page.message(embed, waiting, loopNote(view.Player.Loop)), nil
}

// currentLines heads the queue, and leaves an empty line below.
func currentLines(view *player.View) string {
	current, heading := view.Player.Current.Entry, text.HeadingOf(view)
	if current == nil {
		return ""
	}
	if !view.Player.Joined {
		heading = text.Heading[queue.PausedByPerson]
	}
	return lines(
		dotted(heading+": "+listedTitle(&current.Track), requester(current)), progressBar(view.Position(time.Now()), current.Track.Length)) + "\n"
}

func loopNote(mode queue.Loop) string {
	return when(mode != queue.LoopOff, fmt.Sprintf(text.FooterLoop, mode))
}

func showHistory(r *request) (answer, error) {
	message, err := historyPage(r, 1, "")
	return show(message), err
}

func historyPage(r *request, number int, _ string) (discord.Message, error) {
	view, err := r.view()
	if err != nil || len(view.History) == 0 {
		return discord.Message{}, cmp.Or(err, queue.ErrNoHistory)
	}
	newestFirst := slices.Clone(view.History)
	slices.Reverse(newestFirst)
	page, records, offset := paged("history", newestFirst, number)
	var listing []string
	var tracks []queue.Track
	for i, played := range records {
		tracks = append(tracks, played.Entry.Track)
		listing = append(listing, numbered(offset+i+1, dotted(trackLine(&played.Entry.Track), requester(played.Entry),
			relativeTime(played.EndedAt), when(played.Outcome == queue.Failed, text.HistoryFailed))))
	}
	message := page.message(&discordgo.MessageEmbed{Title: text.HistoryTitle, Description: lines(listing...)})
	message.Rows = append(message.Rows, trackMenu(r, text.QueueAgain, tracks))
	return message, nil
}

func remove(r *request) (answer, error) {
	first := r.integer("position")
	return removed(r.actions.Remove(r.ctx, r.actor, actions.Positions(first, cmp.Or(r.integer("through"), first))))
}

func prune(r *request) (answer, error) {
	entries, err := r.actions.Prune(r.ctx, r.actor, r.text("what"))
	return removedIfAny(entries, err, text.NothingToPrune[r.text("what")])
}

// removedIfAny is for a removal that names no track, and so may match none.
func removedIfAny(entries []*queue.Entry, err error, ifNone string) (answer, error) {
	if errors.Is(err, queue.ErrNoEntry) {
		return show(discord.Message{Content: ifNone, Private: true}), nil
	}
	return removed(entries, err)
}

func removed(entries []*queue.Entry, err error) (answer, error) {
	if len(entries) == 1 {
		return say(text.Removed, bold(&entries[0].Track)), err
	}
	return say(text.Removed, text.Tracks(len(entries))), err
}

func move(r *request) (answer, error) {
	from, to := r.integer("from"), r.integer("to")
	entry, err := r.actions.Move(r.ctx, r.actor, actions.Positions(from, from), to)
	if err != nil {
		return answer{}, err
	}
	return say(text.Moved, bold(&entry.Track), to), nil
}

func shuffle(r *request) (answer, error) {
	count, err := r.actions.Shuffle(r.ctx, r.actor)
	return say(text.Shuffled, text.Tracks(count)), err
}

func clearQueue(r *request) (answer, error) {
	count, err := r.actions.Clear(r.ctx, r.actor)
	if count == 0 {
		return say(text.RequestsCancelled), err
	}
	return say(text.Cleared, text.Tracks(count)), err
}

func undo(r *request) (answer, error) {
	undone, err := r.actions.Undo(r.ctx, r.actor)
	effects := sentences(
		tracksNote(text.UndoRestored, undone.Restored), tracksNote(text.UndoRemoved, undone.Removed), tracksNote(text.UndoReordered, undone.Reordered))
	return say("%s", sentences(text.Undid[undone.Kind], cmp.Or(effects, text.UndoNothing))), err
}
