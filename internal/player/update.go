package player

import (
	"cmp"

	"segue/internal/engine/node"
	"segue/internal/lavalink"
	"segue/internal/sources/catalog"
)

// updateOf puts a change of the engine's into a node's terms.
func (m *Manager) updateOf(change node.Change, enabledFilters []string) lavalink.Update {
	update := lavalink.Update{Position: (*int64)(change.Position), Paused: change.Paused, Volume: change.Volume}
	switch {
	case change.Stop:
		update.Track = &lavalink.TrackUpdate{}
	case change.Label != nil:
		update.Track = &lavalink.TrackUpdate{UserData: userDataOf(*change.Label), Keep: change.Load == nil}
		if change.Load != nil {
			update.Track.Encoded = new(m.Media.Encoded(change.Load))
		}
		if change.Plan != nil {
			update.Track.UserData.Plan = m.planOf(change.Plan)
		}
	}
	if change.Sound != nil {
		update.Filters = filtersOf(change.Sound.Mix(), enabledFilters)
	}
	return update
}

func userDataOf(label node.Label) lavalink.UserData {
	return lavalink.UserData{Play: string(label.Play), Seeks: label.Seeks, Adrift: label.Adrift, Origin: int64(label.Origin), Speed: label.Speed}
}

func (m *Manager) planOf(plan *node.Plan) *lavalink.Plan {
	whole := planOfOne(&plan.Loaded, plan.Loudness)
	for i := range plan.Next {
		next := &plan.Next[i]
		data := userDataOf(next.Label)
		data.Plan = planOfOne(next, plan.Loudness)
		whole.Next = append(whole.Next, lavalink.NextTrack{
			Encoded: m.Media.Encoded(&next.Track), Position: int64(next.Label.Origin), Crossfade: int64(next.Crossfade), UserData: data,
		})
	}
	return whole
}

func planOfOne(planned *node.Planned, loudness bool) *lavalink.Plan {
	plan := &lavalink.Plan{Version: lavalink.SegueProtocol, Loudness: loudness, EndsAt: int64(planned.EndsAt)}
	song, inLibrary := catalog.SongOf(&planned.Track)
	switch {
	case !loudness || !inLibrary:
	case planned.InAlbum: // so that a quiet movement stays quieter than the rest
		plan.Gain = cmp.Or(song.AlbumGain, song.TrackGain)
	default:
		plan.Gain = cmp.Or(song.TrackGain, song.AlbumGain)
	}
	return plan
}
