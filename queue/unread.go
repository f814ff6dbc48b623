package queue

import "encoding/json"

// Unread holds the members of a stored JSON object that this release does not
// know, or whose values it cannot use. It travels with the value that was read,
// and the store writes it back: an unknown member always, and an unusable one for
// as long as its field holds the fallback.
//
// It is a JSON object in a string, so that its holder can be compared with ==,
// and is empty if everything was read.
type Unread string

// NewUnread returns the Unread that has some members, which must be valid JSON.
func NewUnread(members map[string]json.RawMessage) Unread {
	if len(members) == 0 {
		return ""
	}
	encoded, _ := json.Marshal(members) // valid JSON always encodes
	return Unread(encoded)
}

// Members returns each member's JSON by its name.
func (u Unread) Members() map[string]json.RawMessage {
	if u == "" {
		return nil
	}
	var members map[string]json.RawMessage
	_ = json.Unmarshal([]byte(u), &members) // anything but an object has no members
	return members
}

// drop forgets members whose fields have been set.
func (u *Unread) drop(names ...string) {
	members := u.Members()
	for _, name := range names {
		delete(members, name)
	}
	*u = NewUnread(members)
}
