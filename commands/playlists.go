package commands

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"
	"strings"

	"github.com/bwmarrin/discordgo"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/sources/tracklist"
	"segue/internal/text"
)

func (r *request) playlist() actions.PlaylistRef {
	if ref, picked := actions.ParsePlaylistOffer(r.text("name")); picked {
		return ref
	}
	return actions.PlaylistRef{Scope: actions.Scope(r.text("scope")), Name: r.text("name")}
}

func playlistName(name string) string { return strong(text.Literal(name, actions.MaxPlaylistName)) }

// aboutPlaylist says the message for a playlist's scope: one for the caller's own, and one for the server's.
func aboutPlaylist(p text.Printer, prefix string, list actions.Playlist, values ...any) string {
	return p.Say(prefix+string(list.Scope), append(values, "name", playlistName(list.Name))...)
}

func scopeName(p text.Printer, scope actions.Scope) string {
	return p.Say("playlist.scope." + string(scope))
}

func listPlaylists(r *request) (answer, error) {
	message, err := playlistsPage(r, 1, "")
	return show(message), err
}

func playlistsPage(r *request, number int, _ string) (discord.Message, error) {
	all, err := r.actions.Playlists(r.ctx, r.actor, actions.Either)
	page, lists, _ := paged("playlists", all, number)
	p := r.printer()
	var listing []string
	for _, list := range lists {
		listing = append(listing, dotted(playlistName(list.Name), scopeName(p, list.Scope), p.Tracks(list.Tracks), text.Clock(list.Length)))
	}
	embed := &discordgo.MessageEmbed{Title: p.Say("playlist.title"), Description: cmp.Or(lines(listing...), p.Say("playlist.none"))}
	return page.message(p, embed), err
}

func showPlaylist(r *request) (answer, error) {
	ref := r.playlist()
	message, err := playlistPage(r, 1, string(ref.Scope)+":"+ref.Name)
	return show(message), err
}

func playlistPage(r *request, number int, subject string) (discord.Message, error) {
	scope, name, _ := strings.Cut(subject, ":")
	list, err := r.actions.Playlist(r.ctx, r.actor, actions.PlaylistRef{Scope: actions.Scope(scope), Name: name})
	if err != nil {
		return discord.Message{}, err
	}
	page, tracks, offset := paged("playlist", list.Tracks, number)
	page.subject = string(list.Scope) + ":" + list.Name
	p := r.printer()
	var listing []string
	for i := range tracks {
		listing = append(listing, numbered(offset+i+1, trackLine(p, &tracks[i])))
	}
	embed := titledEmbed(list.Name, "", cmp.Or(lines(listing...), p.Say("playlist.empty")))
	return page.message(p, embed, p.Tracks(len(list.Tracks)), scopeName(p, list.Scope)), nil
}

func loadPlaylist(r *request) (answer, error) {
	return enqueue(r, r.actions.FromPlaylist(r.actor, r.playlist()))
}

func savePlaylist(r *request) (answer, error) {
	list, err := r.actions.SavePlaylist(r.ctx, r.actor, r.playlist(), r.flag("replace"))
	if err != nil {
		return answer{}, err
	}
	return plainly(aboutPlaylist(r.own, "playlist.saved.", list, "count", len(list.Tracks))), nil
}

func addToPlaylist(r *request) (answer, error) {
	if r.has("query") {
		return extendPlaylist(r, r.actions.Query(r.actor, r.text("query"), ""))
	}
	return extendPlaylist(r, r.actions.Current(r.Guild))
}

func extendPlaylist(r *request, find actions.Finder) (answer, error) {
	list, found, err := r.actions.AddToPlaylist(r.ctx, r.actor, r.playlist(), find)
	if err != nil {
		return answer{}, err
	}
	const room = longestContent / 2
	p := r.own
	added := aboutPlaylist(p, "playlist.added.", list, "count", len(found.Tracks))
	if len(found.Tracks) == 1 {
		added = aboutPlaylist(p, "playlist.added_track.", list, "title", bold(p, &found.Tracks[0]))
	}
	result := plainly(p.Sentences(added, p.Say("playlist.size", "count", len(list.Tracks))), foundNotes(p, found, room))
	result.File = leftOutFile(p.Language, found.LeftOut)
	return result, nil
}

func removeFromPlaylist(r *request) (answer, error) {
	list, track, err := r.actions.RemoveFromPlaylist(r.ctx, r.actor, r.playlist(), actions.Spot{Position: r.integer("position")})
	if err != nil {
		return answer{}, err
	}
	return plainly(aboutPlaylist(r.own, "playlist.removed.", list, "title", bold(r.own, &track))), nil
}

func renamePlaylist(r *request) (answer, error) {
	list, err := r.actions.RenamePlaylist(r.ctx, r.actor, r.playlist(), r.text("to"))
	if err != nil {
		return answer{}, err
	}
	return plainly(aboutPlaylist(r.own, "playlist.renamed.", list)), nil
}

func deletePlaylist(r *request) (answer, error) {
	list, err := r.actions.DeletePlaylist(r.ctx, r.actor, r.playlist())
	if err != nil {
		return answer{}, err
	}
	deleted := aboutPlaylist(r.own, "playlist.deleted.", list)
	result, err := withPlaylistFile(r.own.Sentences(deleted, r.own.Say("playlist.restore")), list, "json")
	if errors.Is(err, tracklist.ErrTooLarge) {
		return plainly(r.own.Sentences(deleted, r.own.Say("playlist.not_attached"))), nil
	}
	return result, err
}

func exportPlaylist(r *request) (answer, error) {
	list, err := r.actions.Playlist(r.ctx, r.actor, r.playlist())
	if err != nil {
		return answer{}, err
	}
	return withPlaylistFile(aboutPlaylist(r.own, "playlist.exported.", list), list, cmp.Or(r.text("format"), "json"))
}

var unsafeInFileName = regexp.MustCompile(`[^\w-]+`)

func withPlaylistFile(sentence string, list actions.Playlist, format string) (answer, error) {
	var content bytes.Buffer
	if err := tracklist.Write(&content, format, list.Name, list.Tracks); err != nil {
		return answer{}, err
	}
	if content.Len() > tracklist.MaxSize { // which is Discord's limit too
		return answer{}, tracklist.ErrTooLarge
	}
	name := cmp.Or(strings.Trim(unsafeInFileName.ReplaceAllString(list.Name, "-"), "-"), "playlist")
	result := plainly(sentence)
	result.File = &discord.File{Name: name + "." + format, Content: content.Bytes()}
	return result, nil
}
