package queue

import "cmp"

// Settings are the choices of a guild's managers.
type Settings struct {
	// DJRole, if set, is needed for all control but adding tracks and skipping
	// or removing one's own.
	DJRole RoleID `json:"dj_role,omitempty"`
	// VoteSkip is the percentage of listeners needed to skip; 0 turns voting off.
	VoteSkip int `json:"vote_skip,omitempty"`
	// Fair makes requesters take turns.
	Fair bool `json:"fair,omitempty"`
	// Stay keeps the bot in its channel and playing, whoever listens.
	Stay bool `json:"stay,omitempty"`
	// IdleMinutes is how long the bot stays with no listener or nothing to play.
	IdleMinutes int      `json:"idle_minutes"`
	Announce    Announce `json:"announce"`
	// PanelChannel, if set, holds the panel in place of the channel last used.
	PanelChannel ChannelID `json:"panel_channel,omitempty"`
	Limits       Limits    `json:"limits,omitzero"`
	SponsorBlock bool      `json:"sponsorblock,omitempty"`
}

// Limits restrict what people add. A zero field is no limit.
type Limits struct {
	PerPerson int `json:"per_person,omitempty"`
	// TrackLength also keeps out live streams.
	TrackLength  Millis `json:"track_length_ms,omitempty"`
	NoDuplicates bool   `json:"no_duplicates,omitempty"`
}

// Announce says how the panel follows the music.
type Announce string

// The ways to announce.
const (
	// AnnounceEdit keeps one message up to date.
	AnnounceEdit Announce = "edit"
	// AnnounceRepost moves the message to the foot of the channel at each track.
	AnnounceRepost Announce = "repost"
	// AnnounceOff posts no panel.
	AnnounceOff Announce = "off"
)

func defaultSettings() Settings { return Settings{IdleMinutes: 5, Announce: AnnounceEdit} }

// Configure replaces the settings if every value is in range.
func (s *State) Configure(settings Settings) error {
	const minutesPerDay = 24 * 60
	err := cmp.Or(
		checkRange("vote-skip percent", settings.VoteSkip, 0, 100),
		checkRange("idle minutes", settings.IdleMinutes, 0, minutesPerDay),
		checkChoice("announce mode", settings.Announce, AnnounceEdit, AnnounceRepost, AnnounceOff),
		checkRange("tracks per person", settings.Limits.PerPerson, 0, MaxTracks),
		checkRange("track length in minutes", float64(settings.Limits.TrackLength)/float64(60*Second), 0, minutesPerDay),
	)
	if err == nil {
		s.Settings = settings
	}
	return err
}
