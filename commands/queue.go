package commands

import (
	"cmp"
	"errors"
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
	return queueMessage(r.printer(), view, number), nil
}

func queueMessage(p text.Printer, view *player.View, number int) discord.Message {
	page, entries, offset := paged("queue", view.Queue, number)
	embed := &discordgo.MessageEmbed{Title: p.Say("queue.title"), Description: p.Say("error.queue_empty")}
	if !hasKept(&view.State) {
		return page.message(p, embed)
	}
	var listing []string
	for i, entry := range entries {
		listing = append(listing, numbered(offset+i+1, dotted(trackLine(p, &entry.Track), requester(p, entry))))
	}
	embed.Description = lines(when(!view.Player.Joined, p.Say("playback.queue_kept")), currentLines(p, view),
		cmp.Or(lines(listing...), p.Say("queue.nothing_waiting")))
	waiting := when(len(view.Queue) > 0, dotted(p.Tracks(len(view.Queue)), p.Span(queue.Measure(view.Queue))))
	return page.message(p, embed, waiting, loopNote(p, view.Player.Loop))
}

// currentLines heads the queue, and leaves an empty line below.
func currentLines(p text.Printer, view *player.View) string {
	current, heading := view.Player.Current.Entry, p.Heading(view)
	if current == nil {
		return ""
	}
	if !view.Player.Joined {
		heading = p.Say("panel.paused.person")
	}
	playing := p.Say("queue.current", "heading", heading, "title", listedTitle(p, &current.Track))
	return lines(dotted(playing, requester(p, current)), progressBar(p, view.Position(time.Now()), current.Track.Length)) + "\n"
}

func loopNote(p text.Printer, mode queue.Loop) string {
	return when(mode != queue.LoopOff, p.Say("panel.loop."+string(mode)))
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
	p := r.printer()
	page, records, offset := paged("history", newestFirst, number)
	var listing []string
	var tracks []queue.Track
	for i, played := range records {
		tracks = append(tracks, played.Entry.Track)
		listing = append(listing, numbered(offset+i+1, dotted(trackLine(p, &played.Entry.Track), requester(p, played.Entry),
			relativeTime(played.EndedAt), when(played.Outcome == queue.Failed, p.Say("history.failed")))))
	}
	message := page.message(p, &discordgo.MessageEmbed{Title: p.Say("history.title"), Description: lines(listing...)})
	message.Rows = append(message.Rows, trackMenu(r, p.Say("history.queue_again"), tracks))
	return message, nil
}

func remove(r *request) (answer, error) {
	first := r.integer("position")
	entries, err := r.actions.Remove(r.ctx, r.actor, actions.Positions(first, cmp.Or(r.integer("through"), first)))
	return removed(r, entries, err)
}

func prune(r *request) (answer, error) {
	entries, err := r.actions.Prune(r.ctx, r.actor, r.text("what"))
	return removedIfAny(r, entries, err, r.own.Say("queue.nothing_to_prune."+r.text("what")))
}

// removedIfAny is for a removal that names no track, and so may match none.
func removedIfAny(r *request, entries []*queue.Entry, err error, ifNone string) (answer, error) {
	if errors.Is(err, queue.ErrNoEntry) {
		r.private = true
		return plainly(ifNone), nil
	}
	return removed(r, entries, err)
}

func removed(r *request, entries []*queue.Entry, err error) (answer, error) {
	switch {
	case err != nil:
		return answer{}, err
	case len(entries) == 1:
		return r.say("queue.removed_track", "title", bold(r.printer(), &entries[0].Track)), nil
	}
	return r.say("queue.removed", "count", len(entries)), nil
}

func move(r *request) (answer, error) {
	from, to := r.integer("from"), r.integer("to")
	entry, err := r.actions.Move(r.ctx, r.actor, actions.Positions(from, from), to)
	if err != nil {
		return answer{}, err
	}
	return r.say("queue.moved", "title", bold(r.printer(), &entry.Track), "position", to), nil
}

func shuffle(r *request) (answer, error) {
	count, err := r.actions.Shuffle(r.ctx, r.actor)
	if err != nil {
		return answer{}, err
	}
	return r.say("queue.shuffled", "count", count), nil
}

func clearQueue(r *request) (answer, error) {
	switch count, err := r.actions.Clear(r.ctx, r.actor); {
	case err != nil:
		return answer{}, err
	case count == 0:
		return r.say("queue.requests_cancelled"), nil
	default:
		return r.say("queue.cleared", "count", count), nil
	}
}

func undo(r *request) (answer, error) {
	undone, err := r.actions.Undo(r.ctx, r.actor)
	if err != nil {
		return answer{}, err
	}
	p := r.printer()
	effects := p.Sentences(
		counted(p, "undo.restored", undone.Restored), counted(p, "undo.removed", undone.Removed), counted(p, "undo.reordered", undone.Reordered))
	return plainly(p.Sentences(p.Say("undo.change."+string(undone.Kind)), cmp.Or(effects, p.Say("undo.nothing")))), nil
}
