package commands

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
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

func playlistName(list actions.Playlist) string {
	if list.Scope == actions.Server {
		return fmt.Sprintf(text.PlaylistServer, text.Literal(list.Name, actions.MaxPlaylistName))
	}
	return fmt.Sprintf(text.PlaylistMine, text.Literal(list.Name, actions.MaxPlaylistName))
}

func scopeName(scope actions.Scope) string {
	return map[actions.Scope]string{actions.Mine: text.ScopeMine, actions.Server: text.ScopeServer}[scope]
}

func listPlaylists(r *request) (answer, error) {
	message, err := playlistsPage(r, 1, "")
	return show(message), err
}

func playlistsPage(r *request, number int, _ string) (discord.Message, error) {
	all, err := r.actions.Playlists(r.ctx, r.actor, actions.Either)
	page, lists, _ := paged("playlists", all, number)
	var listing []string
	for _, list := range lists {
		listing = append(listing, dotted("**"+text.Literal(list.Name, actions.MaxPlaylistName)+"**",
			scopeName(list.Scope), text.Tracks(list.Tracks), text.Clock(list.Length)))
	}
	return page.message(&discordgo.MessageEmbed{Title: text.PlaylistsTitle, Description: cmp.Or(lines(listing...), text.PlaylistsNone)}), err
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
	var listing []string
	for i := range tracks {
		listing = append(listing, numbered(offset+i+1, trackLine(&tracks[i])))
	}
	embed := titledEmbed(list.Name, "", cmp.Or(lines(listing...), text.PlaylistIsEmpty))
	return page.message(embed, text.Tracks(len(list.Tracks)), scopeName(list.Scope)), nil
}

func loadPlaylist(r *request) (answer, error) {
	return enqueue(r, r.actions.FromPlaylist(r.actor, r.playlist()))
}

func savePlaylist(r *request) (answer, error) {
	list, err := r.actions.SavePlaylist(r.ctx, r.actor, r.playlist(), r.flag("replace"))
	if err != nil {
		return answer{}, err
	}
	return say(text.PlaylistSaved, text.Tracks(len(list.Tracks)), playlistName(list)), nil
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
	added := text.Tracks(len(found.Tracks))
	if len(found.Tracks) == 1 {
		added = bold(&found.Tracks[0])
	}
	result := say("%s", lines(
		fmt.Sprintf(text.PlaylistAdded, added, playlistName(list), text.Tracks(len(list.Tracks))),
		foundNotes(found)))
	result.File = leftOutFile(found.LeftOut)
	return result, nil
}

func removeFromPlaylist(r *request) (answer, error) {
	list, track, err := r.actions.RemoveFromPlaylist(r.ctx, r.actor, r.playlist(), actions.Spot{Position: r.integer("position")})
	if err != nil {
		return answer{}, err
	}
	return say(text.PlaylistRemoved, bold(&track), playlistName(list)), nil
}

func renamePlaylist(r *request) (answer, error) {
	list, err := r.actions.RenamePlaylist(r.ctx, r.actor, r.playlist(), r.text("to"))
	if err != nil {
		return answer{}, err
	}
	return say(text.PlaylistRenamed, playlistName(list)), nil
}

func deletePlaylist(r *request) (answer, error) {
	list, err := r.actions.DeletePlaylist(r.ctx, r.actor, r.playlist())
	if err != nil {
		return answer{}, err
	}
	result, err := withPlaylistFile(text.PlaylistDeleted, list, "json")
	if errors.Is(err, tracklist.ErrTooLarge) {
		return say(text.PlaylistGone, playlistName(list)), nil
	}
	return result, err
}

func exportPlaylist(r *request) (answer, error) {
	list, err := r.actions.Playlist(r.ctx, r.actor, r.playlist())
	if err != nil {
		return answer{}, err
	}
	return withPlaylistFile(text.PlaylistExported, list, cmp.Or(r.text("format"), "json"))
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
	result := say(sentence, playlistName(list))
	result.File = &discord.File{Name: name + "." + format, Content: content.Bytes()}
	return result, nil
}
