package feed

import (
	"crypto/rand"
	"slices"
	"time"

	"segue/internal/locale"
	"segue/internal/player"
	"segue/internal/text"
	"segue/internal/web/wire"
	"segue/queue"
)

const mostNotifications = 20

// inbox holds a person's notifications while they have the feed open, and
// across a reconnection.
type inbox struct {
	readers       map[*Reader]bool
	notifications []notification
	keepUntil     time.Time
}

// notification is worded when it is read, since a person's browsers may differ in language.
type notification struct {
	wire.Notification
	message func(text.Printer) string
}

func (n notification) in(language *locale.Language) wire.Notification {
	n.Message = n.message(text.In(language))
	return n.Notification
}

// Notifications gives a person's notifications, oldest first.
func (h *Hub) Notifications(guild queue.GuildID, person queue.UserID, language *locale.Language) Answer[[]wire.Notification] {
	return ask(h, func() []wire.Notification {
		var held []notification
		if box := h.stream(guild).inboxes[person]; box != nil {
			held = box.notifications
		}
		return wire.Each(held, func(n notification) wire.Notification { return n.in(language) })
	})
}

// Dismiss clears one of a person's notifications, or all of them if id is empty.
func (h *Hub) Dismiss(guild queue.GuildID, person queue.UserID, id string) {
	h.post(func() {
		h.stream(guild).clear(person, func(held notification) bool { return id == "" || held.ID == id })
	})
}

// sendTo sends an event outside the sequence, to a person who has an inbox.
func (s *stream) sendTo(person queue.UserID, event wire.Event) {
	frame := wire.Encode(s.guild, 0, event)
	for reader := range s.inboxes[person].readers {
		reader.offer(frame)
	}
}

func (s *stream) clear(person queue.UserID, matches func(notification) bool) {
	if box := s.inboxes[person]; box != nil {
		box.notifications = slices.DeleteFunc(box.notifications, func(held notification) bool {
			cleared := matches(held)
			if cleared {
				s.sendTo(person, wire.NotificationCleared{ID: held.ID})
			}
			return cleared
		})
	}
}

// notify tells an entry's requester about it, in place of any earlier word on that entry.
func (s *stream) notify(kind wire.NotificationKind, entry *queue.Entry, position int, message func(text.Printer) string) {
	box := s.inboxes[entry.Requester]
	if box == nil {
		return
	}
	var oldest string
	if len(box.notifications) >= mostNotifications {
		oldest = box.notifications[0].ID
	}
	s.clear(entry.Requester, func(held notification) bool { return held.Track.ID == entry.ID || held.ID == oldest })
	added := notification{wire.Notification{
		ID: rand.Text(), Kind: kind, Track: *wire.EntryOf(entry), Position: position, At: time.Now().UnixMilli(),
	}, message}
	box.notifications = append(box.notifications, added)
	for reader := range box.readers {
		reader.offer(wire.Encode(s.guild, 0, added.in(reader.audience.Language)))
	}
}

// notifyOfQueue tells people what a change of the queue means for their tracks.
func (s *stream) notifyOfQueue(before *player.View, delta queue.Delta) {
	if len(s.inboxes) == 0 || len(delta.Removed)+len(delta.Inserted) == 0 {
		return
	}
	s.clearOutdated()
	arrivals := arrivalsOf(before, delta)
	for _, placed := range arrivals {
		first, position := placed[0].Entry, placed[0].Index+1
		count := len(placed)
		s.notify(wire.Queued, first, position, func(p text.Printer) string {
			if count > 1 {
				return p.Say("feed.tracks_queued", "count", count, "position", position)
			}
			return p.Say("feed.track_queued", "title", p.Title(&first.Track), "position", position)
		})
	}
	if len(s.view.Queue) == 0 || !s.joined() {
		return
	}
	next := s.view.Queue[0]
	wasNext := len(before.Queue) > 0 && before.Queue[0].ID == next.ID
	justQueued := len(arrivals[next.Requester]) > 0 && arrivals[next.Requester][0].Index == 0
	if !wasNext && !justQueued {
		s.notify(wire.Next, next, 1, func(p text.Printer) string { return p.Say("feed.track_next", "title", p.Title(&next.Track)) })
	}
}

// clearOutdated takes back word of tracks that no longer wait, or are no longer next.
func (s *stream) clearOutdated() {
	for person := range s.inboxes {
		s.clear(person, func(held notification) bool {
			position := s.view.PositionOf(held.Track.ID)
			return held.Kind == wire.Queued && position == 0 || held.Kind == wire.Next && position != 1
		})
	}
}

// arrivalsOf groups by requester the entries that are new, as opposed to moved or looped.
func arrivalsOf(before *player.View, delta queue.Delta) map[queue.UserID][]queue.Placement {
	present := removedEntries(before.Queue, delta)
	if current := before.Player.Current.Entry; current != nil {
		present[current.ID] = current
	}
	arrivals := map[queue.UserID][]queue.Placement{}
	for _, placed := range delta.Inserted {
		if present[placed.Entry.ID] == nil {
			arrivals[placed.Entry.Requester] = append(arrivals[placed.Entry.Requester], placed)
		}
	}
	return arrivals
}
