package text

// Describe returns the description of a slash command, such as "filter preset",
// or of one of its options, such as "filter preset name".
func Describe(command, option string) string {
	if option == "" {
		return commands[command]
	}
	if description, own := options[command+" "+option]; own {
		return description
	}
	return options[option]
}

var commands = map[string]string{
	"play":       "Play a song, a link or a playlist",
	"search":     "Search, and pick from the results",
	"playfile":   "Play an audio file",
	"radio":      "Play a radio station",
	"pause":      "Pause the music",
	"resume":     "Continue after a pause, or rejoin and continue the kept queue",
	"skip":       "Skip the current track, or vote to",
	"back":       "Play the previous track again",
	"replay":     "Start the current track again",
	"seek":       "Move within the current track",
	"volume":     "Show or set the volume",
	"loop":       "Repeat the track or the queue",
	"nowplaying": "Show the current track and its controls",
	"join":       "Come to your voice channel",
	"leave":      "Leave, and keep the queue",
	"stop":       "Empty the queue and leave",

	"library":          "Play the host's own music",
	"library album":    "Queue an album, in order",
	"library artist":   "Queue all of an artist's albums, oldest first",
	"library playlist": "Queue one of the library's playlists",
	"library random":   "Queue songs picked at random",

	"queue":   "Show the queue",
	"history": "Show what has played, and queue it again",
	"remove":  "Remove one track or several",
	"move":    "Move a track to another position",
	"shuffle": "Shuffle the queue",
	"clear":   "Empty the queue, and keep the current track",
	"prune":   "Remove duplicates, absent people's tracks, or your own",
	"undo":    "Take back the last clear, stop, remove, move, shuffle or bulk add",

	"filter":           "Change the sound",
	"filter preset":    "Turn a preset on or off; presets stack",
	"filter speed":     "Change the speed, and the pitch",
	"filter custom":    "Set one value of any filter",
	"filter show":      "Show the filters that are on",
	"filter reset":     "Turn all filters off",
	"equalizer":        "Shape the sound in 15 bands",
	"equalizer band":   "Set the gain of one band",
	"equalizer preset": "Set all bands from a preset",
	"equalizer show":   "Draw the equalizer",
	"equalizer reset":  "Flatten the equalizer",

	"playlist":        "Keep lists of tracks, your own or the server's",
	"playlist list":   "List your playlists and the server's",
	"playlist save":   "Save the current track and the queue",
	"playlist load":   "Queue a playlist",
	"playlist show":   "Show a playlist's tracks",
	"playlist add":    "Add a track to a playlist",
	"playlist remove": "Remove a track from a playlist",
	"playlist rename": "Rename a playlist",
	"playlist delete": "Delete a playlist",
	"playlist export": "Get a playlist as a file",
	"playlist import": "Add the tracks of a file or a link to a playlist",

	"settings":              "Set the bot up for this server",
	"settings show":         "Show this server's settings",
	"settings dj":           "Keep control to one role",
	"settings voteskip":     "Make skipping a vote",
	"settings fair":         "Make requesters take turns",
	"settings stay":         "Stay and play on, even when nobody listens",
	"settings idle":         "Set how long to wait before leaving",
	"settings announce":     "Choose how the now-playing panel is posted",
	"settings panel":        "Keep the panel in a channel of its own",
	"settings limits":       "Limit what people can add",
	"settings sponsorblock": "Skip sponsors and non-music parts of YouTube videos",

	"autoplay":  "Keep playing related tracks when the queue runs out",
	"lyrics":    "Show the lyrics",
	"grab":      "Send yourself the current track",
	"sleep":     "Stop after a time, or after this track",
	"dashboard": "Get a private link to the web dashboard",
	"forget":    "Erase your playlists, your sign-ins and your name, in every server",
	"help":      "List the commands",
}

// options holds shared descriptions by the option's name, and others by command and name.
var options = map[string]string{
	"query":   "A song's name, or a link",
	"when":    "Play it next, or right now, in place of last",
	"shuffle": "Shuffle a playlist's tracks",
	"source":  "Where to search",
	"page":    "The page to show",
	"enabled": "On or off",
	"name":    "The playlist's name",
	"scope":   "Your own playlist, or the server's",

	"search query":    "What to search for",
	"playfile file":   "An audio file, or a list of tracks",
	"radio station":   "Its name, a genre or a country, such as jazz france",
	"skip to":         "The position in the queue to skip to",
	"seek time":       "Such as 90, 1:30, 2m 10s, +30 or -1:00",
	"volume level":    "From 0 to 200 percent",
	"loop mode":       "What to repeat",
	"remove position": "The track's position in the queue",
	"remove through":  "The last position, to remove a range",
	"move from":       "The track's position in the queue",
	"move to":         "Its new position",
	"prune what":      "Which tracks to remove",
	"lyrics query":    "A song other than the current one",
	"sleep after":     "Such as 30m or 1h 15m; or track; or off",

	"library album name":     "The album's name, with its artist if you like",
	"library album shuffle":  "Shuffle the album's tracks",
	"library artist name":    "The artist's name",
	"library artist shuffle": "Shuffle the artist's tracks",
	"library random count":   "How many songs; 25 if left out",
	"library random genre":   "Only songs of this genre",

	"filter preset name":    "The preset",
	"filter preset enabled": "False turns this preset off",
	"filter speed speed":    "From 0.25 to 3; 1 is normal",
	"filter speed pitch":    "From 0.25 to 3; 1 is normal",
	"filter custom setting": "The filter and its value's name",
	"filter custom value":   "The value, within the setting's range",
	"equalizer band band":   "The band's frequency",
	"equalizer band gain":   "From -0.25 (silent) to 1; 0 is unchanged",
	"equalizer preset name": "The preset",

	"playlist save replace":    "Overwrite a playlist of the same name",
	"playlist add query":       "A song's name or a link; the current track if left out",
	"playlist remove position": "The track's position in the playlist",
	"playlist rename to":       "The new name",
	"playlist export format":   "The file's format",
	"playlist import file":     "A text, CSV, XLSX, JSON, M3U, PLS, XSPF, WPL or iTunes XML file",
	"playlist import link":     "A link to a playlist, or to such a file",

	"settings dj role":           "The DJ role; leave it out to let all listeners control the music",
	"settings voteskip percent":  "The share of listeners needed; 0 turns voting off",
	"settings idle minutes":      "Minutes with no listener, or nothing to play",
	"settings announce mode":     "Edit one message, repost it for each track, or post none",
	"settings panel channel":     "The channel; leave it out to follow wherever music is asked for",
	"settings limits per_person": "The most tracks one person may have queued; 0 for no limit",
	"settings limits minutes":    "The longest track, in minutes; 0 for no limit",
	"settings limits duplicates": "Whether a track may be queued twice",
}
