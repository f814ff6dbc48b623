package commands

import (
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

// panelMessage shows what is playing, with its controls.
func panelMessage(p text.Printer, view *player.View, now time.Time) discord.Message {
	state, current := &view.Player, view.Player.Current.Entry
	if current == nil || !state.Joined {
		return idlePanel(p, view)
	}
	progress := progressBar(p, view.Position(now), current.Track.Length)
	if since := state.Current.Since; !since.IsZero() && current.Track.Length > 0 {
		left := float64((current.Track.Length - state.Current.Position).Duration()) / state.Sound.Speed()
		progress = dotted(progress, p.Say("panel.ends", "when", relativeTime(since.Add(time.Duration(left)))))
	}
	embed := trackEmbed(p, p.Heading(view), &current.Track,
		songLine(view.Song), progress, outageNotes(p, view))
	if state.Pause != queue.NotPaused {
		embed.Color = mutedColor
	}
	addField(embed, p.Say("added.requested_by"), requester(p, current))
	if next := upNext(p, view); next != "" {
		addWideField(embed, p.Say("panel.up_next"), next)
	}
	setFooter(embed, panelNotes(p, state)...)
	return discord.Message{Embed: embed, Rows: panelButtons(p, view)}
}

// plainPanelMessage is the panel for a channel in which the bot lacks Embed Links.
// It has no progress bar, and so needs an edit only when something happens.
func plainPanelMessage(p text.Printer, view *player.View) discord.Message {
	state, current := &view.Player, view.Player.Current.Entry
	if current == nil || !state.Joined {
		idle := idlePanel(p, view)
		return discord.Message{Content: lines(idle.Embed.Title, idle.Embed.Description), Rows: idle.Rows}
	}
	next := upNext(p, view)
	content := lines(
		p.Heading(view),
		dotted(bold(p, &current.Track), text.Literal(text.Artist(&current.Track), 100), p.Length(&current.Track), requester(p, current)),
		songLine(view.Song), outageNotes(p, view),
		dotted(panelNotes(p, state)...), when(next != "", p.Say("panel.up_next")), next)
	return discord.Message{Content: firstLines(content, longestContent), Rows: panelButtons(p, view)}
}

func outageNotes(p text.Printer, view *player.View) string {
	return lines(when(view.NodeDown, warning(p.Say("panel.nodes_down"))), when(view.StoreDown, warning(p.Say("panel.store_down"))))
}

func panelNotes(p text.Printer, state *queue.Player) []string {
	filters := soundNames(p, state.Sound)
	return []string{
		p.Say("panel.volume", "percent", state.Volume), loopNote(p, state.Loop),
		when(filters != "", p.Say("panel.filters", "filters", filters)),
		when(state.Autoplay, p.Say("panel.autoplay")), when(state.Sleep != queue.Sleep{}, p.Say("panel.sleep")),
	}
}

func upNext(p text.Printer, view *player.View) string {
	const shown = 3
	if suggestion := view.Player.Suggestion; suggestion != nil && len(view.Queue) == 0 {
		return dotted(bold(p, &suggestion.Track), p.Say("requester.autoplay"))
	}
	var listing []string
	for i, entry := range view.Queue[:min(shown, len(view.Queue))] {
		listing = append(listing, numbered(i+1, dotted(bold(p, &entry.Track), p.Length(&entry.Track))))
	}
	return lines(append(listing, counted(p, "track.and_more", len(view.Queue)-shown))...)
}

func primary(b discordgo.Button) discordgo.Button {
	b.Style = discordgo.PrimaryButton
	return b
}

func panelButtons(p text.Printer, view *player.View) []row {
	state := &view.Player
	toggle := button(p.Say("button.pause"), "pause")
	if state.Pause != queue.NotPaused {
		toggle = button(p.Say("button.resume"), "resume")
	}
	// Each press names the mode that it leads to, so two people pressing at once agree.
	nextLoop := map[queue.Loop]queue.Loop{queue.LoopOff: queue.LoopQueue, queue.LoopQueue: queue.LoopTrack, queue.LoopTrack: queue.LoopOff}
	return []row{{
		disabledIf(!view.CanGoBack(), button(p.Say("button.back"), "back")),
		primary(toggle),
		button(p.Say("button.skip"), "skip"),
		button(p.Say("button.stop"), "stop"),
		button(p.Say("button.add"), "add"),
	}, {
		button(p.Say("button.loop"), "loop:"+string(nextLoop[state.Loop])),
		disabledIf(len(view.Queue) < 2, button(p.Say("button.shuffle"), "shuffle")),
		disabledIf(state.Volume == 0, button(p.Say("button.quieter"), "volume:-10")),
		disabledIf(state.Volume == queue.MaxVolume, button(p.Say("button.louder"), "volume:10")),
		button(p.Say("button.queue"), "list"),
	}}
}

func idlePanel(p text.Printer, view *player.View) discord.Message {
	embed := &discordgo.MessageEmbed{Title: p.Say("panel.idle"), Description: p.Say("panel.idle_hint"), Color: mutedColor}
	buttons := row{button(p.Say("button.add"), "add")}
	if hasKept(&view.State) {
		embed.Description = p.Say("panel.idle_kept")
		buttons = append(row{primary(button(p.Say("button.resume"), "resume"))}, buttons...)
	}
	return discord.Message{Embed: embed, Rows: []row{buttons}}
}
