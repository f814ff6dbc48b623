package web

import (
	"bytes"
	"cmp"

	"segue/internal/actions"
	"segue/internal/sources/tracklist"
	"segue/internal/web/wire"
	"segue/queue"
)

// playlistRef is an [actions.PlaylistRef].
type playlistRef struct {
	Scope actions.Scope `json:"scope,omitempty" enum:"me,server" doc:"Without it, the person's own, or else the server's."`
	Name  string        `json:"name"`
}

func (r playlistRef) ref() actions.PlaylistRef { return actions.PlaylistRef(r) }

type playlistInfo struct {
	Name     string        `json:"name"`
	Scope    actions.Scope `json:"scope" enum:"me,server"`
	Creator  queue.UserID  `json:"creator,omitempty"`
	Length   int           `json:"length"`
	Duration queue.Millis  `json:"duration_ms"`
}

func infoOf(list actions.Playlist, err error) (playlistInfo, error) {
	if err != nil {
		return playlistInfo{}, err
	}
	info := playlistInfo{Name: list.Name, Scope: list.Scope, Creator: list.Creator, Length: len(list.Tracks)}
	for i := range list.Tracks {
		info.Duration += list.Tracks[i].Length
	}
	return info, nil
}

type playlistList struct {
	Playlists []playlistInfo `json:"playlists"`
}

func listPlaylists(c *call, _ none) (playlistList, error) {
	listed, err := c.actions.Playlists(c.ctx, c.actor, actions.Either)
	return playlistList{wire.Each(listed, func(list actions.Listed) playlistInfo {
		return playlistInfo{Name: list.Name, Scope: list.Scope, Creator: list.Creator, Length: list.Tracks, Duration: list.Length}
	})}, err
}

type playlistPageRequest struct {
	playlistRef
	paging
}

type playlistTrack struct {
	wire.Track
	Fingerprint string `json:"fingerprint" doc:"Names the track in a removal. Copies of a track share it."`
}

func playlistTrackOf(track queue.Track) playlistTrack {
	return playlistTrack{wire.TrackOf(&track), actions.Fingerprint(&track)}
}

type playlistPage struct {
	playlistInfo
	Offset int             `json:"offset"`
	Tracks []playlistTrack `json:"tracks"`
}

func getPlaylist(c *call, in playlistPageRequest) (playlistPage, error) {
	list, err := c.actions.Playlist(c.ctx, c.actor, in.ref())
	info, err := infoOf(list, err)
	if err != nil {
		return playlistPage{}, err
	}
	c.charge(info.Length) // the store gives the whole list, whatever the page
	tracks := wire.Each(wire.Slice(list.Tracks, in.offset(), in.limit()), playlistTrackOf)
	return playlistPage{info, in.offset(), tracks}, nil
}

func deletePlaylist(c *call, in playlistRef) (playlistInfo, error) {
	return infoOf(c.actions.DeletePlaylist(c.ctx, c.actor, in.ref()))
}

type playlistSaveRequest struct {
	playlistRef
	Replace bool `json:"replace,omitempty" doc:"Overwrite a playlist of the same name."`
}

func savePlaylist(c *call, in playlistSaveRequest) (playlistInfo, error) {
	return infoOf(c.actions.SavePlaylist(c.ctx, c.actor, in.ref(), in.Replace))
}

type playlistLoadRequest struct {
	playlistRef
	placing
}

func loadPlaylist(c *call, in playlistLoadRequest) (addition, error) {
	return c.enqueue(c.actions.FromPlaylist(c.actor, in.ref()), in.placing)
}

type playlistAddRequest struct {
	playlistRef
	Query string `json:"query,omitempty" doc:"A song's name or a link. Without it, the current track."`
}

type playlistAddition struct {
	Playlist playlistInfo `json:"playlist"`
	Count    int          `json:"count"`
	listReport
}

func addToPlaylist(c *call, in playlistAddRequest) (playlistAddition, error) {
	if in.Query == "" {
		return c.extendPlaylist(in.playlistRef, c.actions.Current(c.guild))
	}
	return c.extendPlaylist(in.playlistRef, c.actions.Query(c.actor, in.Query, ""))
}

func (c *call) extendPlaylist(which playlistRef, find actions.Finder) (playlistAddition, error) {
	list, found, err := c.actions.AddToPlaylist(c.ctx, c.actor, which.ref(), find)
	info, err := infoOf(list, err)
	return playlistAddition{Playlist: info, Count: len(found.Tracks), listReport: c.listReportOf(found)}, err
}

type playlistRemoveRequest struct {
	playlistRef
	Position    int    `json:"position" doc:"Counted from 1."`
	Fingerprint string `json:"fingerprint,omitempty" doc:"That of the track expected at the position. If it is not there, nothing is removed."`
}

func removeFromPlaylist(c *call, in playlistRemoveRequest) (playlistInfo, error) {
	list, _, err := c.actions.RemoveFromPlaylist(c.ctx, c.actor, in.ref(), actions.Spot{Position: in.Position, Fingerprint: in.Fingerprint})
	return infoOf(list, err)
}

type playlistRenameRequest struct {
	playlistRef
	To string `json:"to"`
}

func renamePlaylist(c *call, in playlistRenameRequest) (playlistInfo, error) {
	return infoOf(c.actions.RenamePlaylist(c.ctx, c.actor, in.ref(), in.To))
}

type playlistExportRequest struct {
	playlistRef
	Format string `json:"format,omitempty" enum:"json,m3u,csv"`
}

func exportPlaylist(c *call, in playlistExportRequest) (file, error) {
	list, err := c.actions.Playlist(c.ctx, c.actor, in.ref())
	if err != nil {
		return file{}, err
	}
	var content bytes.Buffer
	format := cmp.Or(in.Format, "json")
	err = tracklist.Write(&content, format, list.Name, list.Tracks)
	return file{name: list.Name + "." + format, content: content.Bytes()}, err
}
