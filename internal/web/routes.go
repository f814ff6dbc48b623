package web

import (
	"net/http"
	"reflect"
	"slices"

	"segue/internal/web/openapi"
	"segue/internal/web/wire"
)

const (
	get    = http.MethodGet
	post   = http.MethodPost
	patch  = http.MethodPatch
	remove = http.MethodDelete

	api   = "/api/v1"
	guild = api + "/guilds/{guild}"
)

// routes lists the whole API.
func routes() []route {
	return slices.Concat(accessRoutes(), playerRoutes(), queueRoutes(), soundRoutes(), playlistRoutes(), libraryRoutes(), []route{
		on(get, api+"/openapi.json", authenticated, describeAPI, "This document."),
		on(get, api+"/languages", authenticated, listLanguages, "List the languages that the bot speaks."),
		on(get, api+"/guilds", reader, listGuilds, "List the guilds that this process serves and the caller may see."),
		on(get, guild, reader, getSnapshot, "Get a guild's state, and its place in the event feed."),
		on(get, guild+"/history", reader, getHistory, "List the latest plays, newest first."),
		on(get, guild+"/search", throttled, search, "Search for tracks."),
		on(get, guild+"/stations", throttled, searchStations, "Search the directory of radio stations."),
		on(get, guild+"/lyrics", throttled, getLyrics, "Get the lyrics of the current track, or of another."),
		on(get, guild+"/settings", reader, getSettings, "Get the settings."),
		on(get, guild+"/settings/access", controller, getSettingsAccess, "Say whether the caller may change the settings, and what the node lacks for them."),
		on(get, guild+"/settings/choices", controller, listSettingChoices, "Name the roles and channels that the caller may choose."),
		on(patch, guild+"/settings", controller, changeSettings, "Change some settings. Needs Manage Server."),
		on(get, guild+"/notifications", reader, listNotifications, "List the person's notifications, oldest first."),
		on(remove, guild+"/notifications", reader, dismissNotifications, "Dismiss one notification or all, in every tab."),
	})
}

func accessRoutes() []route {
	return []route{
		on(post, api+"/session", anybody, signIn, "Trade the token of a /dashboard link for a cookie."),
		on(get, api+"/session", authenticated, getSession, "Say whose credential this is."),
		on(remove, api+"/session", authenticated, signOut, "Sign out."),
		on(get, guild+"/overlay", reader, getOverlay, "Say whether the caller has an overlay link."),
		on(post, guild+"/overlay", controller, createOverlay, "Make an overlay link, and revoke the caller's last one."),
		on(remove, guild+"/overlay", reader, revokeOverlay, "Revoke the caller's overlay link."),
		on(post, guild+"/forget", throttled, forget, "Erase a person's playlists, sign-ins and name, in every guild."),
	}
}

func playerRoutes() []route {
	const player = guild + "/player"
	return []route{
		on(get, player, viewer, getPlayer, "Get the state of playback. An overlay link's token may do this."),
		on(post, player+"/pause", controller, pause, "Pause."),
		on(post, player+"/resume", controller, resume, "End a pause, or rejoin and continue a kept queue."),
		on(post, player+"/skip", controller, skip, "Skip the current track, or vote to."),
		on(post, player+"/back", controller, back, "Play the previous track again."),
		on(post, player+"/replay", controller, replay, "Start the current track again."),
		on(post, player+"/seek", controller, seek, "Move within the current track."),
		on(post, player+"/volume", controller, setVolume, "Set the volume, or change it by a step."),
		on(post, player+"/loop", controller, setLoop, "Set what repeats."),
		on(post, player+"/autoplay", controller, setAutoplay, "Say whether related tracks follow the queue."),
		on(post, player+"/sleep", controller, setSleep, "Set the sleep timer."),
		on(post, player+"/join", controller, join, "Join a voice channel."),
		on(post, player+"/leave", controller, leave, "Leave, and keep the queue."),
		on(post, player+"/stop", controller, stop, "Empty the queue and leave."),
		on(post, player+"/grab", controller, grab, "Send the person the current track as a direct message."),
	}
}

func queueRoutes() []route {
	const queue = guild + "/queue"
	return []route{
		on(get, queue, reader, getQueue, "Get a page of the queue."),
		on(post, queue, controller, play, "Queue a search's best match, a link or a playlist."),
		on(remove, queue, controller, clearQueue, "Empty the queue, and keep the current track."),
		on(remove, queue+"/{entry}", controller, removeEntry, "Remove an entry."),
		on(patch, queue+"/{entry}", controller, moveEntry, "Move an entry."),
		on(post, queue+"/remove", controller, removeEntries, "Remove several entries as one change."),
		on(post, queue+"/prune", controller, prune, "Remove duplicates, absent people's entries, or the caller's own."),
		on(post, queue+"/shuffle", controller, shuffle, "Shuffle the queue."),
		on(post, queue+"/undo", controller, undo, "Take back the last clear, stop, removal, move, shuffle or bulk add."),
	}
}

func soundRoutes() []route {
	return []route{
		on(get, api+"/sound", authenticated, listSoundChoices, "List the presets, bands and filter values that can be set."),
		on(get, guild+"/filters", reader, getFilters, "Get the filters and the equalizer."),
		on(patch, guild+"/filters", controller, changeFilters, "Turn presets on or off, or set filter values."),
		on(remove, guild+"/filters", controller, resetFilters, "Turn all filters off, and keep the equalizer."),
		on(patch, guild+"/equalizer", controller, changeEqualizer, "Set the equalizer from a preset, or band by band."),
		on(remove, guild+"/equalizer", controller, resetEqualizer, "Flatten the equalizer."),
	}
}

// A playlist's name is never in the path, where clients would rewrite one such as "..".
func playlistRoutes() []route {
	const playlist = guild + "/playlist"
	return []route{
		on(get, guild+"/playlists", reader, listPlaylists, "List the person's playlists and the server's."),
		on(get, playlist, reader, getPlaylist, "Get a page of a playlist."),
		on(remove, playlist, controller, deletePlaylist, "Delete a playlist."),
		on(post, playlist+"/save", controller, savePlaylist, "Save the current track and the queue."),
		on(post, playlist+"/load", controller, loadPlaylist, "Queue a playlist."),
		on(post, playlist+"/add", controller, addToPlaylist, "Add to a playlist, creating it if need be."),
		on(post, playlist+"/remove", controller, removeFromPlaylist, "Remove a track from a playlist."),
		on(post, playlist+"/rename", controller, renamePlaylist, "Rename a playlist."),
		on(post, playlist+"/import", controller, importPlaylist, "Add the tracks of a file of up to 10 MB, or of a link."),
		on(get, playlist+"/export", throttled, exportPlaylist, "Get a playlist as a file."),
	}
}

func describeAPI(*call, none) (map[string]any, error) {
	operations := wire.Each(routes(), func(r route) openapi.Operation { return r.Operation })
	return openapi.Document(operations, reflect.TypeFor[problem]()), nil
}
