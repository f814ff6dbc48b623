package store

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"segue/internal/compact"
	"segue/internal/engine/revision"
	"segue/internal/storedjson"
	"segue/queue"
)

// A guild's document has one field for each part that changes on its own, so a
// write is as large as the change.
const (
	playerField   = "player"
	settingsField = "settings"
	entryPrefix   = "entry:"
	playedPrefix  = "played:"
	undoPrefix    = "undo:"
	asidePrefix   = "damaged:"
	// foreignField is what a backend returns for a key that holds no document.
	foreignField = "(whole key)"
)

// Damage is a stored field that could not be used.
type Damage struct{ Field, Reason string }

func (d Damage) String() string { return d.Field + ": " + d.Reason }

func encodeGuild(before, after *queue.State) change {
	planned := change{set: fieldMap{playerField: encode(&after.Player)}}
	if before.Settings != after.Settings {
		planned.set[settingsField] = encode(&after.Settings)
	}
	if before.Unread != after.Unread {
		maps.Copy(planned.set, unknownFields(after.Unread))
	}
	delta := queue.Diff(before.Queue, after.Queue)
	for _, inserted := range delta.Inserted {
		planned.set[entryPrefix+string(inserted.Entry.ID)] = encode(inserted.Entry)
	}
	for _, id := range delta.Removed {
		if field := entryPrefix + string(id); planned.set[field] == "" {
			planned.remove = append(planned.remove, field)
		}
	}
	encodeRecords(&planned, playedPrefix, before.History, after.History, playedSerial)
	encodeRecords(&planned, undoPrefix, before.Undos, after.Undos, undoSerial)
	return planned
}

// isUnknown reports whether a field of a guild has no meaning in this format.
func isUnknown(field string) bool {
	hasPrefix := func(prefix string) bool { return strings.HasPrefix(field, prefix) }
	return !slices.Contains([]string{stampField, playerField, settingsField, foreignField}, field) &&
		!slices.ContainsFunc([]string{entryPrefix, playedPrefix, undoPrefix, asidePrefix}, hasPrefix)
}

// unknownFields decodes [queue.State.Unread]. A member that is no string stands for its own JSON.
func unknownFields(unread queue.Unread) fieldMap {
	fields := fieldMap{}
	for field, member := range unread.Members() {
		value := string(member)
		_ = json.Unmarshal(member, &value)
		if isUnknown(field) {
			fields[field] = value
		}
	}
	return fields
}

func playedSerial(played *queue.Played) int64 { return played.Serial }
func undoSerial(undo *queue.Undo) int64       { return undo.Serial }

func encodeRecords[T comparable](planned *change, prefix string, before, after []T, serial func(T) int64) {
	for _, record := range after {
		if !slices.Contains(before, record) {
			planned.set[prefix+strconv.FormatInt(serial(record), 10)] = encode(record)
		}
	}
	for _, record := range before {
		if slices.Contains(after, record) {
			continue
		}
		if field := prefix + strconv.FormatInt(serial(record), 10); planned.set[field] == "" {
			planned.remove = append(planned.remove, field)
		}
	}
}

func decodeGuild(guild queue.GuildID, doc document) Snapshot {
	snapshot := Snapshot{Guild: guild, State: queue.NewState(), Revision: doc.revision}
	state := &snapshot.State
	if raw := revision.Stamp(doc.revision); raw != "" && revision.Format(doc.revision) == 0 {
		snapshot.setAside(stampField, raw, errors.New("not a revision stamp"))
	}
	unknown := map[string]json.RawMessage{}
	for field, value := range doc.fields {
		switch {
		case strings.HasPrefix(field, asidePrefix):
			snapshot.keep(field, value)
		case isUnknown(field) && utf8.ValidString(field) && utf8.ValidString(value):
			unknown[field] = json.RawMessage(encode(value))
		default:
			if err := decodeField(state, field, []byte(value)); err != nil {
				snapshot.setAside(field, value, err)
			}
		}
	}
	state.Unread = queue.NewUnread(unknown)
	slices.SortFunc(state.History, func(a, b *queue.Played) int { return cmp.Compare(a.Serial, b.Serial) })
	slices.SortFunc(state.Undos, func(a, b *queue.Undo) int { return cmp.Compare(a.Serial, b.Serial) })
	if state.Mend() {
		snapshot.Damage = append(snapshot.Damage, Damage{"queue", "entries share an id or a rank"})
	}
	slices.SortFunc(snapshot.Damage, func(a, b Damage) int { return cmp.Compare(a.Field, b.Field) })
	return snapshot
}

func (s *Snapshot) setAside(field, value string, reason error) {
	s.Damage = append(s.Damage, Damage{field, reason.Error()})
	s.keep(asideName(field, value), value)
}

// asideName differs for each value, so that later damage to the same field
// does not overwrite earlier.
func asideName(field, value string) string {
	return fmt.Sprintf("%s%s:%08x", asidePrefix, field, crc32.ChecksumIEEE([]byte(value)))
}

func (s *Snapshot) keep(field, value string) {
	if s.aside == nil {
		s.aside = fieldMap{}
	}
	s.aside[field] = value
}

var errMisfiled = errors.New("its name and its content disagree")

func decodeField(state *queue.State, field string, value []byte) error {
	// A player set aside takes the counter with it, and serials must stay unique.
	serial := state.Player.Serial
	defer func() { state.Player.Serial = max(state.Player.Serial, serial) }()

	switch {
	case field == playerField:
		return decodeInto(value, queue.NewState().Player, func(player queue.Player) error {
			err := player.Check()
			if err == nil {
				state.Player = player
			}
			return err
		})
	case field == settingsField:
		state.Settings = storedjson.FallbackSettings() // unless they can be read
		return decodeInto(value, queue.NewState().Settings, func(settings queue.Settings) error {
			state.Settings = settings
			return nil
		})
	case strings.HasPrefix(field, entryPrefix):
		return decodeInto(value, queue.Entry{}, func(entry queue.Entry) error {
			if err := entry.Check(); err != nil || field != entryPrefix+string(entry.ID) {
				return cmp.Or(err, errMisfiled)
			}
			compact.Track(&entry.Track)
			state.Queue = append(state.Queue, &entry)
			return nil
		})
	case strings.HasPrefix(field, playedPrefix):
		return decodeInto(value, queue.Played{}, func(played queue.Played) error {
			if err := played.Entry.Check(); err != nil || field != fmt.Sprint(playedPrefix, played.Serial) {
				return cmp.Or(err, errMisfiled)
			}
			state.History, serial = append(state.History, &played), max(serial, played.Serial)
			return nil
		})
	case strings.HasPrefix(field, undoPrefix):
		return decodeInto(value, queue.Undo{}, func(undo queue.Undo) error {
			if err := undo.Check(); err != nil || field != fmt.Sprint(undoPrefix, undo.Serial) {
				return cmp.Or(err, errMisfiled)
			}
			state.Undos, serial = append(state.Undos, &undo), max(serial, undo.Serial)
			return nil
		})
	case field == foreignField:
		return errors.New("the key holds something other than a hash")
	}
	return errors.New("no such field exists in this format, and it is not text")
}

// decodeInto decodes JSON over defaults and hands the result to accept.
func decodeInto[T any](encoded []byte, defaults T, accept func(T) error) error {
	decoded, err := storedjson.Unmarshal(encoded, defaults)
	if err != nil {
		return err
	}
	return accept(decoded)
}
