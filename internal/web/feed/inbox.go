package feed

import (
	"crypto/rand"
	"fmt"
	"slices"
	"time"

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
	notifications []wire.Notification
	keepUntil     time.Time
}

// Notifications gives a person's notifications, oldest first.
func (h *Hub) Notifications(guild queue.GuildID, person queue.UserID) Answer[[]wire.Notification] {
	return ask(h, func() []wire.Notification {
		held := []wire.Notification{}
		if box := h.stream(guild).inboxes[person]; box != nil {
			held = append(held, box.notifications...)
		}
		return held
	})
}

// Dismiss clears one of a person's notifications, or all of them if id is empty.
func (h *Hub) Dismiss(guild queue.GuildID, person queue.UserID, id string) {
	h.post(func() {
		h.stream(guild).clear(person, func(held wire.Notification) bool { return id == "" || held.ID == id })
	})
}

// sendTo sends an event outside the sequence, to a person who has an inbox.
func (s *stream) sendTo(person queue.UserID, event wire.Event) {
	frame := wire.Encode(s.guild, 0, event)
	for reader := range s.inboxes[person].readers {
		reader.offer(frame)
	}
}

func (s *stream) clear(person queue.UserID, matches func(wire.Notification) bool) {
	if box := s.inboxes[person]; box != nil {
		box.notifications = slices.DeleteFunc(box.notifications, func(held wire.Notification) bool {
			cleared := matches(held)
			if cleared {
				s.sendTo(person, wire.NotificationCleared{ID: held.ID})
			}
			return cleared
		})
	}
}

// notify tells an entry's requester about it, in place of any earlier word on that entry.
func (s *stream) notify(kind wire.NotificationKind, entry *queue.Entry, position int, message string) {
	box := s.inboxes[entry.Requester]
	if box == nil {
		return
	}
	var oldest string
	if len(box.notifications) >= mostNotifications {
		oldest = box.notifications[0].ID
	}
	s.clear(entry.Requester, func(held wire.Notification) bool { return held.Track.ID == entry.ID || held.ID == oldest })
	notification := wire.Notification{
		ID: rand.Text(), Kind: kind, Message: message, Track: *wire.EntryOf(entry), Position: position, At: time.Now().UnixMilli(),
	}
	box.notifications = append(box.notifications, notification)
	s.sendTo(entry.Requester, notification)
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
		message := fmt.Sprintf(text.YourTrackQueued, text.English.Title(&first.Track), text.English.Number(position))
		if len(placed) > 1 {
			message = fmt.Sprintf(text.YourTracksQueued, text.English.Tracks(len(placed)), text.English.Number(position))
		}
		s.notify(wire.Queued, first, position, message)
	}
	if len(s.view.Queue) == 0 || !s.joined() {
		return
	}
	next := s.view.Queue[0]
	wasNext := len(before.Queue) > 0 && before.Queue[0].ID == next.ID
	justQueued := len(arrivals[next.Requester]) > 0 && arrivals[next.Requester][0].Index == 0
	if !wasNext && !justQueued {
		s.notify(wire.Next, next, 1, fmt.Sprintf(text.YourTrackIsNext, text.English.Title(&next.Track)))
	}
}

// clearOutdated takes back word of tracks that no longer wait, or are no longer next.
func (s *stream) clearOutdated() {
	for person := range s.inboxes {
		s.clear(person, func(held wire.Notification) bool {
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
