package commands

import (
	"fmt"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

// panelMessage shows what is playing, with its controls.
func panelMessage(view *player.View, now time.Time) discord.Message {
	state, current := &view.Player, view.Player.Current.Entry
	if current == nil || !state.Joined {
		return idlePanel(view)
	}
	progress := progressBar(view.Position(now), current.Track.Length)
	if since := state.Current.Since; !since.IsZero() && current.Track.Length > 0 {
		left := float64((current.Track.Length - state.Current.Position).Duration()) / state.Sound.Speed()
		progress = dotted(progress, fmt.Sprintf(text.Ends, relativeTime(since.Add(time.Duration(left)))))
	}
	embed := trackEmbed(text.HeadingOf(view), &current.Track,
		songLine(view.Song), progress, when(view.NodeDown, text.NodesAreDown), when(view.StoreDown, text.StoreIsDown))
	if state.Pause != queue.NotPaused {
		embed.Color = mutedColor
	}
	addField(embed, text.FieldRequester, requester(current))
	if next := upNext(view); next != "" {
		addWideField(embed, text.FieldNext, next)
	}
	setFooter(embed, panelNotes(state)...)
	return discord.Message{Embed: embed, Rows: panelButtons(view)}
}

// plainPanelMessage is the panel for a channel in which the bot lacks Embed Links.
// It has no progress bar, and so needs an edit only when something happens.
func plainPanelMessage(view *player.View) discord.Message {
	state, current := &view.Player, view.Player.Current.Entry
	if current == nil || !state.Joined {
		idle := idlePanel(view)
		return discord.Message{Content: lines(idle.Embed.Title, idle.Embed.Description), Rows: idle.Rows}
	}
	next := upNext(view)
	content := lines(
		text.HeadingOf(view),
		dotted(bold(&current.Track), text.Literal(text.Artist(&current.Track), 100), text.Length(&current.Track), requester(current)),
		songLine(view.Song), when(view.NodeDown, text.NodesAreDown), when(view.StoreDown, text.StoreIsDown),
		dotted(panelNotes(state)...), when(next != "", text.FieldNext), next)
	return discord.Message{Content: content, Rows: panelButtons(view)}
}

func panelNotes(state *queue.Player) []string {
	filters := soundNames(state.Sound)
	return []string{
		fmt.Sprintf(text.FooterVolume, state.Volume), loopNote(state.Loop), when(filters != "", fmt.Sprintf(text.FooterFilters, filters)),
		when(state.Autoplay, text.FooterAuto), when(state.Sleep != queue.Sleep{}, text.FooterSleep),
	}
}

func upNext(view *player.View) string {
	const shown = 3
	if suggestion := view.Player.Suggestion; suggestion != nil && len(view.Queue) == 0 {
		return dotted(bold(&suggestion.Track), text.Autoplay)
	}
	var listing []string
	for i, entry := range view.Queue[:min(shown, len(view.Queue))] {
		listing = append(listing, numbered(i+1, dotted(bold(&entry.Track), text.Length(&entry.Track))))
	}
	return lines(append(listing, when(len(view.Queue) > shown, fmt.Sprintf(text.AndMore, text.Number(len(view.Queue)-shown))))...)
}

func primary(b discordgo.Button) discordgo.Button {
	b.Style = discordgo.PrimaryButton
	return b
}

func panelButtons(view *player.View) []row {
	state := &view.Player
	toggle := button(text.ButtonPause, "pause")
	if state.Pause != queue.NotPaused {
		toggle = button(text.ButtonResume, "resume")
	}
	// Each press names the mode that it leads to, so two people pressing at once agree.
	nextLoop := map[queue.Loop]queue.Loop{queue.LoopOff: queue.LoopQueue, queue.LoopQueue: queue.LoopTrack, queue.LoopTrack: queue.LoopOff}
	return []row{{
		disabledIf(!view.CanGoBack(), button(text.ButtonBack, "back")),
		primary(toggle),
		button(text.ButtonSkip, "skip"),
		button(text.ButtonStop, "stop"),
		button(text.ButtonAdd, "add"),
	}, {
		button(text.ButtonLoop, "loop:"+string(nextLoop[state.Loop])),
		disabledIf(len(view.Queue) < 2, button(text.ButtonShuffle, "shuffle")),
		disabledIf(state.Volume == 0, button(text.ButtonQuieter, "volume:-10")),
		disabledIf(state.Volume == queue.MaxVolume, button(text.ButtonLouder, "volume:10")),
		button(text.ButtonQueue, "list"),
	}}
}

func idlePanel(view *player.View) discord.Message {
	embed := &discordgo.MessageEmbed{Title: text.Idle, Description: text.IdleHint, Color: mutedColor}
	buttons := row{button(text.ButtonAdd, "add")}
	if hasKept(&view.State) {
		embed.Description = text.IdleKept
		buttons = append(row{primary(button(text.ButtonResume, "resume"))}, buttons...)
	}
	return discord.Message{Embed: embed, Rows: []row{buttons}}
}
