package commands

import (
	"segue/internal/actions"
	"segue/internal/sources/catalog"
	"segue/internal/sources/tracklist"
	"segue/internal/text"
	"segue/queue"
)

type handler func(*request) (answer, error)

type command struct {
	// path is a command's name, or a name and a subcommand's.
	path    string
	run     handler
	options []option
	// private commands answer the caller alone.
	private bool
}

func public(path string, run handler, options ...option) *command {
	return &command{path: path, run: run, options: options}
}

func private(path string, run handler, options ...option) *command {
	return &command{path: path, run: run, options: options, private: true}
}

// topic is a page of /help.
type topic struct {
	name     string
	commands []*command
}

func (t topic) paths() (paths []string) {
	for _, command := range t.commands {
		paths = append(paths, command.path)
	}
	return paths
}

func catalogue() []topic {
	return []topic{
		{"finding", append(findingCommands(), libraryCommands()...)},
		{"playback", playbackCommands()},
		{"queue", queueCommands()},
		{"sound", soundCommands()},
		{"playlists", playlistCommands()},
		{"more", extraCommands()},
		{"rules", ruleSettings()},
		{"behaviour", behaviourSettings()},
	}
}

func whenOption() option {
	return words("when").oneOf("choice.when.", string(queue.Next), string(queue.Now))
}

func sourceOption() option {
	return words("source").offering(
		named("YouTube", "ytsearch"), named("YouTube Music", "ytmsearch"), named("SoundCloud", "scsearch"),
		named("Bandcamp", "bcsearch"), named("Spotify", "spsearch"), named("Apple Music", "amsearch"), named("Deezer", "dzsearch"),
		worded("choice.source.library", catalog.Source),
	)
}

func formatOption() option {
	o := words("format")
	for _, format := range tracklist.Formats() {
		o = o.offering(named(format, format))
	}
	return o
}

func positionOption(name string) option { return integer(name).atLeast(1).suggesting(suggestPositions) }

func findingCommands() []*command {
	return []*command{
		public("play", play, words("query").required().suggesting(suggestPlayable), whenOption(), boolean("shuffle"), sourceOption()),
		private("search", search, words("query").required(), sourceOption()),
		public("playfile", playFile, file("file").required(), whenOption()),
		public("radio", playStation, words("station").required().suggesting(suggestStations), whenOption()),
	}
}

func playbackCommands() []*command {
	return []*command{
		public("pause", pause),
		public("resume", resume),
		public("skip", skip, positionOption("to")),
		public("back", back),
		public("replay", replay),
		public("seek", seek, words("time").required()),
		public("volume", volume, integer("level").between(0, queue.MaxVolume)),
		public("loop", loop, words("mode").required().oneOf("choice.loop.", string(queue.LoopOff), string(queue.LoopTrack), string(queue.LoopQueue))),
		public("nowplaying", nowPlaying),
		public("stop", stop),
	}
}

func queueCommands() []*command {
	return []*command{
		public("queue", showQueue, integer("page").atLeast(1)),
		public("history", showHistory),
		public("remove", remove, positionOption("position").required(), positionOption("through")),
		public("move", move, positionOption("from").required(), integer("to").atLeast(1).required()),
		public("shuffle", shuffle),
		public("clear", clearQueue),
		public("prune", prune, words("what").required().oneOf("choice.what.", "duplicates", "absent", "mine")),
		public("undo", undo),
	}
}

func soundCommands() []*command {
	var bands []choice
	for band, hertz := range queue.BandHertz() {
		bands = append(bands, choice{func(p text.Printer) string { return bandName(p, hertz) }, band})
	}
	return []*command{
		public("filter preset", filterPreset, words("name").required().oneOf("choice.filter.", queue.FilterPresets()...), boolean("enabled")),
		public("filter speed", filterSpeed, number("speed").required(), number("pitch")),
		public("filter custom", filterCustom, words("setting").required().suggesting(suggestKnobs), number("value").required()),
		public("filter show", showing(filtersMessage)),
		public("filter reset", filterReset),
		public("equalizer band", equalizerBand,
			integer("band").required().offering(bands...), number("gain").required().between(queue.MinGain, queue.MaxGain)),
		public("equalizer preset", equalizerPreset, words("name").required().oneOf("choice.equalizer.", queue.EqualizerPresets()...)),
		public("equalizer show", showing(equalizerMessage)),
		public("equalizer reset", equalizerReset),
	}
}

func playlistCommands() []*command {
	name := words("name").required().suggesting(suggestPlaylists)
	newName := name.suggesting(suggestPlaylistsOrNew)
	scope := words("scope").oneOf("choice.scope.", string(actions.Mine), string(actions.Server))
	return []*command{
		private("playlist list", listPlaylists),
		private("playlist save", savePlaylist, newName, scope, boolean("replace")),
		public("playlist load", loadPlaylist, name, scope, whenOption(), boolean("shuffle")),
		private("playlist show", showPlaylist, name, scope),
		private("playlist add", addToPlaylist, newName, words("query").suggesting(suggestTracks), scope),
		private("playlist remove", removeFromPlaylist, name, integer("position").atLeast(1).required(), scope),
		private("playlist rename", renamePlaylist, name, words("to").required(), scope),
		private("playlist delete", deletePlaylist, name, scope),
		private("playlist export", exportPlaylist, name, scope, formatOption()),
		private("playlist import", importPlaylist, newName, file("file"), words("link"), scope),
	}
}

func extraCommands() []*command {
	return []*command{
		public("join", join),
		public("leave", leave),
		public("autoplay", autoplay, boolean("enabled").required()),
		public("lyrics", showLyrics, words("query")),
		private("grab", grab),
		public("sleep", sleep, words("after").required().suggesting(suggestSleep)),
		private("dashboard", dashboard),
		private("forget", askToForget),
		private("help", help),
	}
}

const minutesPerDay = 24 * 60

func ruleSettings() []*command {
	return []*command{
		private("settings show", showSettings),
		private("settings dj", setting(setDJ), role("role")),
		private("settings voteskip", setting(setVoteSkip), integer("percent").required().between(0, 100)),
		private("settings fair", setting(setFair), boolean("enabled").required()),
		private("settings limits", setting(setLimits),
			integer("per_person").between(0, queue.MaxTracks), integer("minutes").between(0, minutesPerDay), boolean("duplicates")),
	}
}

func behaviourSettings() []*command {
	enabled := boolean("enabled").required()
	modes := []string{string(queue.AnnounceEdit), string(queue.AnnounceRepost), string(queue.AnnounceOff)}
	return []*command{
		private("settings stay", setting(setStay), enabled),
		private("settings idle", setting(setIdle), integer("minutes").required().between(0, minutesPerDay)),
		private("settings announce", setting(setAnnounce), words("mode").oneOf("choice.announce.", modes...)),
		private("settings panel", settingPanel, textChannel("channel")),
		private("settings language", setting(setLanguage), words("name").required().suggesting(suggestLanguages)),
		private("settings sponsorblock", setting(setSponsorBlock), enabled),
		private("settings crossfade", setting(setCrossfade), integer("seconds").required().between(0, queue.MaxCrossfadeSeconds)),
		private("settings loudness", setting(setLoudness), enabled),
	}
}
