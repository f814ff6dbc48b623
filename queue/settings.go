package queue

import "cmp"

// MaxCrossfadeSeconds is the longest overlap of two tracks.
const MaxCrossfadeSeconds = 12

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
	// CrossfadeSeconds is how long tracks overlap, up to [MaxCrossfadeSeconds]; 0 is gapless.
	CrossfadeSeconds int `json:"crossfade_seconds,omitempty"`
	// Loudness brings every track towards one level.
	Loudness bool `json:"loudness,omitempty"`
	// Language is Discord's code for the language of public messages. Empty is automatic.
	Language string `json:"language,omitempty"`

	Unread Unread `json:"-"`
}

// Limits restrict what people add. A zero field is no limit.
type Limits struct {
	PerPerson int `json:"per_person,omitempty"`
	// TrackLength also keeps out live streams.
	TrackLength  Millis `json:"track_length_ms,omitempty"`
	NoDuplicates bool   `json:"no_duplicates,omitempty"`

	Unread Unread `json:"-"`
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

// VotesNeeded returns how many of some listeners must vote for a skip.
func (s Settings) VotesNeeded(listeners int) int { return max(1, (listeners*s.VoteSkip+99)/100) }

// Configure replaces the settings if every value is in range. A value that changes
// takes the place of any that was stored and could not be read.
func (s *State) Configure(settings Settings) error {
	const minutesPerDay = 24 * 60
	err := cmp.Or(
		checkRange("vote-skip percent", settings.VoteSkip, 0, 100),
		checkRange("idle minutes", settings.IdleMinutes, 0, minutesPerDay),
		checkChoice("announce mode", settings.Announce, AnnounceEdit, AnnounceRepost, AnnounceOff),
		checkRange("tracks per person", settings.Limits.PerPerson, 0, MaxTracks),
		checkRange("track length in minutes", float64(settings.Limits.TrackLength)/float64(60*Second), 0, minutesPerDay),
		checkRange("crossfade seconds", settings.CrossfadeSeconds, 0, MaxCrossfadeSeconds),
	)
	if err == nil {
		settings.dropUnread(func(name string) bool { return settings.value(name) != s.Settings.value(name) })
		s.Settings = settings
	}
	return err
}

// With returns the settings after change, which it may call twice. Whatever change
// assigns takes the place of an unread value, even if it equals that one's fallback.
func (s Settings) With(change func(*Settings)) Settings {
	// What change leaves alone still differs between s and a copy that differs in everything.
	other := Settings{
		DJRole: s.DJRole + "0", VoteSkip: s.VoteSkip + 1, Fair: !s.Fair, Stay: !s.Stay, IdleMinutes: s.IdleMinutes + 1,
		PanelChannel: s.PanelChannel + "0", SponsorBlock: !s.SponsorBlock, CrossfadeSeconds: s.CrossfadeSeconds + 1, Loudness: !s.Loudness,
		Language: s.Language + "0",
		Limits:   Limits{PerPerson: s.Limits.PerPerson + 1, TrackLength: s.Limits.TrackLength + 1, NoDuplicates: !s.Limits.NoDuplicates},
	}
	change(&s)
	if s.Unread != "" || s.Limits.Unread != "" {
		change(&other)
		s.dropUnread(func(name string) bool { return s.value(name) == other.value(name) })
	}
	return s
}

// value returns a setting by its stored name, or nil if there is none of that name.
func (s *Settings) value(name string) any {
	limits := s.Limits
	limits.Unread = ""
	return map[string]any{
		"dj_role": s.DJRole, "vote_skip": s.VoteSkip, "fair": s.Fair, "stay": s.Stay, "idle_minutes": s.IdleMinutes,
		"announce": s.Announce, "panel_channel": s.PanelChannel, "sponsorblock": s.SponsorBlock, "limits": limits,
		"per_person": limits.PerPerson, "track_length_ms": limits.TrackLength, "no_duplicates": limits.NoDuplicates,
		"crossfade_seconds": s.CrossfadeSeconds, "loudness": s.Loudness, "language": s.Language,
	}[name]
}

func (s *Settings) dropUnread(wasSet func(name string) bool) {
	for _, unread := range []*Unread{&s.Unread, &s.Limits.Unread} {
		for name := range unread.Members() {
			if s.value(name) != nil && wasSet(name) {
				unread.drop(name)
			}
		}
	}
}
