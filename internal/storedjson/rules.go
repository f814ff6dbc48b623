package storedjson

import (
	"math"
	"reflect"

	"segue/queue"
)

// rule says which values of a struct type are in range, and what stands in for the rest.
type rule struct {
	// fallback is valid, and has the stand-in for each field.
	fallback reflect.Value
	// valid takes an addressable struct.
	valid func(reflect.Value) bool
}

func newRule[T any](fallback T, valid func(*T) bool) rule {
	return rule{reflect.ValueOf(fallback), func(v reflect.Value) bool { return valid(v.Addr().Interface().(*T)) }}
}

// FallbackSettings returns what stands in for settings that cannot be read. Each
// restriction is as tight as a manager can make it.
func FallbackSettings() queue.Settings {
	const nobodysRole = "0"
	settings := queue.NewState().Settings
	settings.DJRole, settings.VoteSkip, settings.Fair = nobodysRole, 100, true
	settings.Limits = queue.Limits{PerPerson: 1, TrackLength: 60 * queue.Second, NoDuplicates: true}
	return settings
}

func validSettings(settings *queue.Settings) bool {
	return new(queue.State).Configure(*settings) == nil
}

func ruleFor(t reflect.Type) rule {
	switch t {
	case reflect.TypeFor[queue.Settings]():
		return newRule(FallbackSettings(), validSettings)
	case reflect.TypeFor[queue.Limits]():
		return newRule(FallbackSettings().Limits, func(limits *queue.Limits) bool {
			return validSettings(&queue.Settings{Announce: queue.AnnounceEdit, Limits: *limits})
		})
	case reflect.TypeFor[queue.Player]():
		player := queue.NewState().Player
		player.Pause = queue.PausedByPerson // a pause of an unknown kind must not end by itself
		return newRule(player, func(player *queue.Player) bool { return player.Check() == nil })
	case reflect.TypeFor[queue.Entry]():
		return newRule(queue.Entry{}, func(entry *queue.Entry) bool { return entry.Start >= 0 && entry.Rank != math.MinInt64 })
	case reflect.TypeFor[queue.Track]():
		return newRule(queue.Track{}, func(track *queue.Track) bool { return track.Length >= 0 })
	}
	return rule{reflect.Zero(t), func(reflect.Value) bool { return true }}
}
