package text

import "segue/queue"

const (
	untitledTrack    = "Untitled track"
	untitledStream   = "Untitled stream"
	oneTrack         = "1 track"
	manyTracks       = "%s tracks"
	oneMinute        = "1 minute"
	manyMinutes      = "%s minutes"
	oneStream        = "one live stream"
	manyStreams      = "%s live streams"
	lengthAndStreams = "%s and %s"
)

// Words that stand alone.
const (
	Live     = "live"
	On       = "on"
	Off      = "off"
	None     = "none"
	Autoplay = "autoplay"
	TheHost  = "the host"
)

// Adding tracks.
const (
	NowPlaying       = "Now playing"
	AddedToQueue     = "Added to the queue"
	StartingWith     = "Starting with %s."
	FieldLength      = "Length"
	FieldPosition    = "Position in queue"
	FieldWait        = "Plays in"
	FieldStart       = "Starts at"
	FieldRequester   = "Requested by"
	AboutTime        = "about %s"
	StillPaused      = "Playback is paused. `/resume` continues it."
	KeptBehind       = "%s from last time will play after this."
	ClearKept        = "Clear the old tracks"
	KeptAreGone      = "None of the old tracks is waiting any more."
	AddRest          = "Add the rest of the list"
	LeftOut          = "%s had to be left out:"
	LeftOutItem      = "%d: %s (%s)"
	AndMore          = "…and %s more."
	RejectedLong     = "Left out %s over this server's length limit."
	RejectedTwice    = "Left out %s already in the queue."
	RejectedQuota    = "Left out %s over this server's limit per person."
	StageHandRaised  = "I asked to speak. A stage moderator must accept before you can hear me."
	StageAudience    = "I am in the audience. A stage moderator must invite me to speak before you can hear me."
	SearchResults    = "Results for **%s**"
	PickTrack        = "Pick a track to add"
	AddSongTitle     = "Add a song"
	AddSongLabel     = "A song's name or a link"
	OfferPlaylist    = "Playlist: %s (%s)"
	OfferServerList  = "Server playlist: %s (%s)"
	OfferNewPlaylist = "New playlist: %s"
	OfferRecent      = "Recent: %s"
)

// Playback.
const (
	Paused       = "Paused %s."
	Resumed      = "Playing %s."
	Skipped      = "Skipped %s."
	UpNow        = "Now playing %s."
	QueueEnded   = "That was the last track."
	Voted        = "%d of %d votes to skip %s."
	VotePassed   = "The vote passed."
	WentBack     = "Back to %s."
	Replaying    = "Playing %s from the start."
	Sought       = "Moved to %s in %s."
	VolumeIs     = "The volume is %d%%."
	Joined       = "Joined %s."
	Left         = "Left the voice channel."
	QueueKept    = "The queue is kept: `/resume` continues it."
	Stopped      = "Stopped, and emptied the queue. `/undo` brings it back."
	AutoplayOn   = "Autoplay is on: when the queue runs out, related tracks follow."
	AutoplayOff  = "Autoplay is off."
	SleepAt      = "I will stop and leave %s, and keep the queue."
	SleepAfter   = "I will stop and leave after this track, and keep the queue."
	SleepOff     = "The sleep timer is off."
	Grabbed      = "Sent %s to your direct messages."
	GrabbedHere  = "Your direct messages are closed to me, so here it is."
	NodesAreDown = "⚠️ The audio server is down. The music continues by itself when it is back."
	StoreIsDown  = "⚠️ Storage is down. The music plays on, but the queue cannot be edited."
)

// LoopIs describes each loop mode.
var LoopIs = map[queue.Loop]string{
	queue.LoopOff:   "Looping is off.",
	queue.LoopTrack: "Looping the current track.",
	queue.LoopQueue: "Looping the queue.",
}

// The queue and the history.
const (
	QueueTitle     = "Queue"
	QueueIsEmpty   = "The queue is empty. Add something with `/play`."
	NothingWaiting = "Nothing is waiting."
	HistoryTitle   = "History"
	HistoryFailed  = "failed"
	QueueAgain     = "Queue a track again"
	PageOf         = "Page %s of %s"
	FirstPage      = "First"
	PreviousPage   = "Previous"
	NextPage       = "Next"
	LastPage       = "Last"
	Removed        = "Removed %s. `/undo` takes that back."
	Moved          = "Moved %s to position %d."
	Shuffled       = "Shuffled %s."
	Cleared        = "Cleared %s. `/undo` takes that back."
	UndoRestored   = "Brought back %s."
	UndoRemoved    = "Took out %s."
	UndoReordered  = "Put %s back in place."
	UndoNothing    = "Those tracks have since played or gone, so nothing changed."
)

// NothingToPrune answers each choice of /prune that matches no track.
var NothingToPrune = map[string]string{
	"duplicates": "The queue has no duplicates.",
	"absent":     "The queue has no tracks from people who have left.",
	"mine":       "You have no tracks waiting.",
}

// Undid names each change that can be undone.
var Undid = map[queue.Change]string{
	queue.ChangeAdd:     "Undid the last bulk add.",
	queue.ChangeReplace: "Undid the import.",
	queue.ChangeRemove:  "Undid the removal.",
	queue.ChangeClear:   "Undid the clear.",
	queue.ChangeStop:    "Undid the stop.",
	queue.ChangeMove:    "Undid the move.",
	queue.ChangeShuffle: "Undid the shuffle.",
}

// The panel and announcements.
const (
	Idle          = "Nothing is playing"
	IdleHint      = "Start something with `/play`."
	IdleKept      = "`/resume` continues the queue from last time, and `/play` starts something new."
	Ends          = "ends %s"
	FieldNext     = "Up next"
	FooterVolume  = "Volume %d%%"
	FooterLoop    = "Loop: %s"
	FooterFilters = "Filters: %s"
	FooterAuto    = "Autoplay"
	FooterSleep   = "Sleep timer"
	ButtonBack    = "Back"
	ButtonPause   = "Pause"
	ButtonResume  = "Resume"
	ButtonSkip    = "Skip"
	ButtonStop    = "Stop"
	ButtonLoop    = "Loop"
	ButtonShuffle = "Shuffle"
	ButtonQuieter = "Quieter"
	ButtonLouder  = "Louder"
	ButtonQueue   = "Queue"
	ButtonAdd     = "Add a song"
	VoiceStatus   = "🎵 %s"
	TrackFailed   = "Skipped %s: %s"
	QueuePaused   = "Five tracks in a row failed, so I paused the queue. `/resume` tries the next."
	AutoplayDry   = "Autoplay found nothing that has not just played, so the music has stopped. Add something with `/play`."
)

// Heading is the panel's heading for each reason of a pause.
var Heading = map[queue.PauseReason]string{
	queue.NotPaused:      NowPlaying,
	queue.PausedByPerson: "Paused",
	queue.PausedAlone:    "Paused until someone is listening",
	queue.PausedFailing:  "Paused after five failures",
}

// Sound and lyrics.
const (
	FiltersTitle   = "Filters"
	NoFilters      = "No filter is on."
	FieldPresets   = "Presets"
	FieldCustom    = "Custom values"
	FieldSpeed     = "Speed"
	Equalizer      = "equalizer"
	EqualizerTitle = "Equalizer"
	KnobRange      = "%s (%g to %g)"
	Hertz          = "%s Hz"
	LyricsFrom     = "Lyrics from %s"
)

// Playlists.
const (
	PlaylistMine     = "your playlist **%s**"
	PlaylistServer   = "the server playlist **%s**"
	PlaylistSaved    = "Saved %s as %s."
	PlaylistAdded    = "Added %s to %s, which now has %s."
	PlaylistRemoved  = "Removed %s from %s."
	PlaylistRenamed  = "Renamed it: it is now %s."
	PlaylistDeleted  = "Deleted %s. The attached file brings it back, with `/playlist import`."
	PlaylistGone     = "Deleted %s. It was too large to attach as a file."
	PlaylistExported = "Here is %s."
	PlaylistIsEmpty  = "This playlist is empty."
	PlaylistsTitle   = "Playlists"
	PlaylistsNone    = "There are no playlists yet. `/playlist save` makes one from the queue."
	ScopeMine        = "yours"
	ScopeServer      = "this server's"
)

// Settings, help and the dashboard.
const (
	SettingsTitle    = "Settings"
	SettingsSaved    = "Saved."
	SettingDJ        = "DJ role"
	SettingVoteSkip  = "Vote-skip"
	SettingFair      = "Fair queue"
	SettingStay      = "Stay (24/7)"
	SettingIdle      = "Leave when idle for"
	SettingAnnounce  = "Announce"
	SettingPanel     = "Panel channel"
	SettingPerPerson = "Tracks per person"
	SettingLength    = "Longest track"
	SettingTwice     = "Duplicates"
	SettingSponsor   = "SponsorBlock"
	SettingCrossfade = "Crossfade"
	SettingLoudness  = "Even loudness"
	CrossfadeSeconds = "%d s"
	PanelFollows     = "wherever music is asked for"
	OfListeners      = "%d%% of listeners"
	NoLimit          = "no limit"
	Allowed          = "allowed"
	Refused          = "refused"
	HelpTitle        = "Segue"
	HelpIntro        = "Join a voice channel and type `/play` with a song's name or a link. Whoever is in my channel can control the music."
	HelpMessageMenu  = "Right-click a message, then Apps > **%s**: queue its links and audio files"
	AddToQueue       = "Add to queue"
	DashboardLink    = "This link signs you in to this server's dashboard. It works once, for the next %s, so keep it to yourself.\n%s"
	GroupPlaying     = "Playing"
	GroupQueue       = "The queue"
	GroupSound       = "Sound"
	GroupPlaylists   = "Playlists"
	GroupSettings    = "Settings (needs Manage Server)"
	GroupMore        = "More"
)

// Announcing describes each way to post the panel.
var Announcing = map[queue.Announce]string{
	queue.AnnounceEdit:   "edit one panel",
	queue.AnnounceRepost: "repost at each track",
	queue.AnnounceOff:    Off,
}
