package actions

import (
	"context"
	"slices"
	"strings"
	"time"

	"segue/internal/player"
	"segue/queue"
)

// FilterDisabledError names filters that the node's configuration turns off.
type FilterDisabledError struct{ Filters []string }

func (e *FilterDisabledError) Error() string {
	return "the node has disabled " + strings.Join(e.Filters, ", ")
}

// ChangeSound changes the filters or the equalizer, and returns the result.
func (s *Service) ChangeSound(ctx context.Context, actor player.Actor, change func(queue.Sound) (queue.Sound, error)) (queue.Sound, error) {
	return editChecked(ctx, s, actor, player.Control, func(state *queue.State, access *player.Access, now time.Time) (queue.Sound, error) {
		sound, err := change(state.Player.Sound)
		if err == nil && maySilence(state.Player.Sound, sound) {
			err = access.Check(state, player.Silence)
		}
		if err != nil {
			return sound, err
		}
		if node := s.nodeFor(state); node != nil {
			allowed := slices.Concat(node.Info.Filters, state.Player.Sound.Mix().Filters())
			disabled := slices.DeleteFunc(sound.Mix().Filters(), func(name string) bool { return slices.Contains(allowed, name) })
			if len(disabled) > 0 {
				return sound, &FilterDisabledError{disabled}
			}
		}
		state.SetSound(sound, now)
		return sound, nil
	})
}

// maySilence reports whether a change could keep a track from being heard. No preset
// can, but a custom value can mute or race through it, and so can cutting every band.
func maySilence(before, after queue.Sound) bool {
	for name, value := range after.Custom {
		if old, wasSet := before.Custom[name]; !wasSet || old != value {
			return true
		}
	}
	const audibleGain = queue.MinGain * (100 - audibleVolume) / 100
	return after.Equalizer != before.Equalizer && slices.Max(after.Equalizer[:]) < audibleGain
}

// Configure changes a guild's settings, and returns the result.
func (s *Service) Configure(ctx context.Context, actor player.Actor, change func(*queue.Settings)) (queue.Settings, error) {
	return edit(ctx, s, actor, player.Manage, func(state *queue.State, _ time.Time) (queue.Settings, error) {
		settings := state.Settings.With(change)
		err := s.checkPlugins(state, settings)
		if err == nil && settings.Language != state.Settings.Language { // a newer release may have stored one that this lacks
			settings.Language, err = languageSetting(settings.Language)
		}
		if err != nil {
			return settings, err
		}
		return settings, state.Configure(settings)
	})
}
