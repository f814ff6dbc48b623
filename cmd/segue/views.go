package main

import (
	"time"

	"segue/internal/cli/admin"
	"segue/internal/cli/terminal"
	"segue/internal/text"
	"segue/queue"
)

// guildView is a guild in brief.
type guildView struct {
	ID       queue.GuildID `json:"id"`
	Name     string        `json:"name"`
	Status   admin.Status  `json:"status"`
	Current  *entryView    `json:"current"`
	Position queue.Millis  `json:"position_ms"`
	Waiting  int           `json:"queue_length"`
	Volume   int           `json:"volume"`
	Loop     queue.Loop    `json:"loop"`
	Node     string        `json:"node,omitempty"`
	ActiveAt time.Time     `json:"active_at,omitzero"`
	// Applications are those whose bots have been seen in the guild.
	Applications []string  `json:"applications,omitempty"`
	RemovedAt    time.Time `json:"removed_at,omitzero"`
}

func viewGuild(guild admin.Guild) guildView {
	player := &guild.State.Player
	view := guildView{
		ID: guild.ID, Name: player.GuildName, Status: guild.Status(), Position: player.Current.Position,
		Waiting: len(guild.State.Queue), Volume: player.Volume, Loop: player.Loop, Node: player.Node, ActiveAt: moment(player.ActiveAt),
		RemovedAt: moment(guild.Memberships.RemovedAt()),
	}
	for _, membership := range guild.Memberships {
		view.Applications = append(view.Applications, membership.Application)
	}
	if entry := player.Current.Entry; entry != nil {
		view.Current = new(viewEntry(entry, 0))
	}
	return view
}

// moment gives every time in JSON the one form that tools such as jq read.
func moment(at time.Time) time.Time { return at.UTC().Truncate(time.Second) }

// playing returns the current track and the place in it, or nothing.
func (g *guildView) playing() string {
	if g.Current == nil {
		return ""
	}
	return terminal.Short(text.English.Title(&g.Current.Track)) + " (" + text.Clock(g.Position) + " / " + text.English.Length(&g.Current.Track) + ")"
}

type entryView struct {
	// Position is missing for an entry that is not waiting.
	Position int           `json:"position,omitempty"`
	ID       queue.EntryID `json:"id"`
	queue.Track
	Requester queue.UserID `json:"requester,omitempty"`
	Autoplay  bool         `json:"autoplay,omitempty"`
	Forgotten bool         `json:"forgotten,omitempty"`
}

func viewEntry(entry *queue.Entry, position int) entryView {
	return entryView{position, entry.ID, entry.Track, entry.Requester, entry.Autoplay, entry.Forgotten}
}

// viewEntries gives each entry the position that it has in a state.
func viewEntries(entries []*queue.Entry, state *queue.State) []entryView {
	positions := make(map[queue.EntryID]int, len(state.Queue))
	for i, entry := range state.Queue {
		positions[entry.ID] = i + 1
	}
	views := make([]entryView, len(entries))
	for i, entry := range entries {
		views[i] = viewEntry(entry, positions[entry.ID])
	}
	return views
}

func (e *entryView) addedBy() string {
	switch {
	case e.Autoplay:
		return "autoplay"
	case e.Forgotten:
		return "forgotten"
	case e.Requester == "":
		return "host"
	}
	return string(e.Requester)
}

// trackTable returns a table of numbered tracks, with further columns.
func trackTable(more ...string) *terminal.Table {
	return terminal.NewTable(append([]string{">#", "TITLE", "ARTIST", ">LENGTH"}, more...)...)
}

func trackRow(number int, track *queue.Track, more ...any) []any {
	var position any = number
	if number == 0 {
		position = "now"
	}
	return append([]any{position, terminal.Short(text.English.Title(track)), terminal.Short(text.Artist(track)), text.English.Length(track)}, more...)
}

func entryTable(entries []entryView) *terminal.Table {
	table := trackTable("ADDED BY")
	for _, entry := range entries {
		table.Add(trackRow(entry.Position, &entry.Track, entry.addedBy())...)
	}
	return table
}
