package wire

import (
	"maps"
	"time"

	"segue/internal/discord"
	"segue/internal/engine/presence"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

// PageSize is the length of the first page of a queue.
const PageSize = 100

// Snapshot is a guild at one place in its feed.
type Snapshot struct {
	ID        queue.GuildID `json:"id"`
	Name      string        `json:"name"`
	Seq       int64         `json:"seq" doc:"The last event that this includes."`
	Player    Player        `json:"player"`
	Queue     Queue         `json:"queue"`
	Listeners []Listener    `json:"listeners" doc:"Sorted by id, as text."`
	Presence  Presence      `json:"presence"`
	Filters   Filters       `json:"filters"`
}

// SnapshotOf converts a view, with at most limit entries of its queue. The
// caller fills in the name and the seq.
func SnapshotOf(view *player.View, limit int, now time.Time) Snapshot {
	return Snapshot{
		ID: view.Guild, Player: PlayerOf(view, now), Queue: QueueOf(view.Queue, 0, limit),
		Listeners: Each(view.Listeners, ListenerOf), Presence: PresenceOf(view), Filters: FiltersOf(view.Player.Sound),
	}
}

// Playback says whether a guild has music.
type Playback string

// The states of playback.
const (
	Idle    Playback = "idle"
	Playing Playback = "playing"
	Paused  Playback = "paused"
)

// PlaybackOf counts a track that was kept when the bot left as paused.
func PlaybackOf(view *player.View) Playback {
	switch state := &view.Player; {
	case state.Current.Entry == nil:
		return Idle
	case state.Joined && state.Pause == queue.NotPaused:
		return Playing
	}
	return Paused
}

// Player is the state of playback.
type Player struct {
	State       Playback          `json:"state" enum:"idle,playing,paused"`
	PauseReason queue.PauseReason `json:"pause_reason,omitempty" enum:"person,alone,failures" doc:"A pause for alone lasts while nobody can hear the bot."`
	Unheard     presence.Silence  `json:"unheard,omitempty" enum:"muted,afk,audience,forbidden,deafened" doc:"Why nobody in the channel would hear the bot."`
	Channel     queue.ChannelID   `json:"channel,omitempty" doc:"The bot's voice channel, if it is in one."`
	Track       *Entry            `json:"track"`
	Song        string            `json:"song,omitempty" doc:"What a live stream says is playing, as a rule Artist - Title."`
	Play        queue.PlayID      `json:"play,omitempty" doc:"Names this playing of the track."`
	Position    queue.Millis      `json:"position_ms"`
	Speed       float64           `json:"speed" doc:"How fast the position advances: 0 while nothing is audible."`
	Loop        queue.Loop        `json:"loop" enum:"off,track,queue"`
	Autoplay    bool              `json:"autoplay"`
	QueueLength int               `json:"queue_length"`
	CanBack     bool              `json:"can_back"`
	CanNext     bool              `json:"can_next" doc:"Whether a track follows this one."`
	Volume
	SleepAt    int64 `json:"sleep_at_ms,omitempty" doc:"When the sleep timer ends, in Unix time."`
	SleepAfter bool  `json:"sleep_after_track,omitempty"`
	NodeDown   bool  `json:"node_down" doc:"The music is waiting for Lavalink."`
	StoreDown  bool  `json:"store_down" doc:"Edits are refused until the store is back."`
}

// PlayerOf converts a view's player.
func PlayerOf(view *player.View, now time.Time) Player {
	state := &view.Player
	current := &state.Current
	converted := Player{
		State: PlaybackOf(view), PauseReason: state.Pause, Track: EntryOf(current.Entry), Play: current.ID(), Position: view.Position(now),
		Loop: state.Loop, Autoplay: state.Autoplay, QueueLength: len(view.Queue), CanBack: view.CanGoBack(),
		CanNext: len(view.Queue) > 0 || state.Suggestion != nil || current.Entry != nil && state.Loop == queue.LoopQueue,
		Volume:  Volume{Level: state.Volume, Muted: state.Volume == 0},
		SleepAt: unixMilli(state.Sleep.At), SleepAfter: state.Sleep.AfterTrack, NodeDown: view.NodeDown, StoreDown: view.StoreDown,
		Unheard: view.Silence, Song: text.Plain(view.Song),
	}
	if state.Joined {
		converted.Channel = state.VoiceChannel
	}
	if !current.Since.IsZero() {
		converted.Speed = state.Sound.Speed()
	}
	return converted
}

// Volume is how loud a guild plays.
type Volume struct {
	Level int  `json:"volume" doc:"In percent."`
	Muted bool `json:"muted" doc:"Whether the volume is 0."`
}

// Totals sum up a whole queue.
type Totals struct {
	Length   int          `json:"length"`
	Duration queue.Millis `json:"duration_ms"`
	Streams  int          `json:"streams" doc:"Entries of unknown length, which duration_ms leaves out."`
}

// TotalsOf sums up entries.
func TotalsOf(entries []*queue.Entry) Totals {
	span := queue.Measure(entries)
	return Totals{Length: len(entries), Duration: span.Length, Streams: span.Streams}
}

// Queue is a page of the waiting entries.
type Queue struct {
	Totals
	Offset  int     `json:"offset" doc:"How many entries come before this page."`
	Entries []Entry `json:"entries"`
}

// QueueOf converts a page of entries.
func QueueOf(entries []*queue.Entry, offset, limit int) Queue {
	return Queue{Totals: TotalsOf(entries), Offset: offset, Entries: entriesOf(Slice(entries, offset, limit))}
}

// Listener is a person in the bot's voice channel.
type Listener struct {
	ID       queue.UserID `json:"id"`
	Name     string       `json:"name"`
	Deafened bool         `json:"deafened"`
}

// ListenerOf converts an occupant.
func ListenerOf(occupant discord.Occupant) Listener {
	return Listener{ID: occupant.User, Name: text.Plain(occupant.Name), Deafened: occupant.Deafened}
}

// Presence says whether the bot has a reason to stay.
type Presence struct {
	Listening bool  `json:"listening" doc:"Whether anyone is in the bot's voice channel."`
	Leaving   bool  `json:"timer_active" doc:"Whether the leave timer runs."`
	LeaveAt   int64 `json:"leave_at_ms,omitempty" doc:"In Unix time."`
}

// PresenceOf converts a view's presence.
func PresenceOf(view *player.View) Presence {
	return Presence{Listening: len(view.Listeners) > 0, Leaving: !view.LeaveAt.IsZero(), LeaveAt: unixMilli(view.LeaveAt)}
}

// Filters are a guild's sound.
type Filters struct {
	Bands           queue.Gains        `json:"bands" doc:"The equalizer's gains, lowest band first."`
	EqualizerPreset string             `json:"equalizer_preset,omitempty"`
	Presets         []string           `json:"presets" doc:"The filter presets that are on."`
	Custom          map[string]float64 `json:"custom"`
}

// FiltersOf converts a sound.
func FiltersOf(sound queue.Sound) Filters {
	filters := Filters{
		Bands: sound.Equalizer, EqualizerPreset: sound.EqualizerPreset,
		Presets: append([]string{}, sound.Presets...), Custom: map[string]float64{},
	}
	maps.Copy(filters.Custom, sound.Custom)
	return filters
}
