package commands

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/text"
	"segue/queue"
)

type soundView func(queue.Sound) discord.Message

func showing(render soundView) handler {
	return func(r *request) (answer, error) {
		view, err := r.view()
		if err != nil {
			return answer{}, err
		}
		return show(render(view.Player.Sound)), nil
	}
}

func changeSound(r *request, render soundView, change func(queue.Sound) (queue.Sound, error)) (answer, error) {
	sound, err := r.actions.ChangeSound(r.ctx, r.actor, change)
	return show(render(sound)), err
}

func filterPreset(r *request) (answer, error) {
	return changeSound(r, filtersMessage, func(sound queue.Sound) (queue.Sound, error) {
		return sound.WithPreset(r.text("name"), r.flag("enabled") || !r.has("enabled"))
	})
}

func filterSpeed(r *request) (answer, error) {
	return changeSound(r, filtersMessage, func(sound queue.Sound) (queue.Sound, error) {
		sound, err := sound.WithKnob("timescale.speed", r.number("speed"))
		if err != nil || !r.has("pitch") {
			return sound, err
		}
		return sound.WithKnob("timescale.pitch", r.number("pitch"))
	})
}

func filterCustom(r *request) (answer, error) {
	return changeSound(r, filtersMessage, func(sound queue.Sound) (queue.Sound, error) {
		return sound.WithKnob(r.text("setting"), r.number("value"))
	})
}

func filterReset(r *request) (answer, error) {
	return changeSound(r, filtersMessage, func(sound queue.Sound) (queue.Sound, error) { return sound.WithoutFilters(), nil })
}

func equalizerBand(r *request) (answer, error) {
	return changeSound(r, equalizerMessage, func(sound queue.Sound) (queue.Sound, error) {
		return sound.WithBand(r.integer("band"), r.number("gain"))
	})
}

func equalizerPreset(r *request) (answer, error) {
	return changeSound(r, equalizerMessage, func(sound queue.Sound) (queue.Sound, error) {
		return sound.WithEqualizerPreset(r.text("name"))
	})
}

func equalizerReset(r *request) (answer, error) {
	return changeSound(r, equalizerMessage, func(sound queue.Sound) (queue.Sound, error) { return sound.WithoutEqualizer(), nil })
}

func filtersMessage(sound queue.Sound) discord.Message {
	embed := &discordgo.MessageEmbed{Title: text.FiltersTitle, Color: accentColor}
	if len(sound.Presets) > 0 {
		addField(embed, text.FieldPresets, strings.Join(sound.Presets, ", "))
	}
	var custom []string
	for _, name := range slices.Sorted(maps.Keys(sound.Custom)) {
		custom = append(custom, fmt.Sprintf("%s = %.4g", name, sound.Custom[name]))
	}
	if custom != nil {
		addField(embed, text.FieldCustom, lines(custom...))
	}
	if speed := sound.Speed(); speed != 1 {
		addField(embed, text.FieldSpeed, fmt.Sprintf("%.3g×", speed))
	}
	if sound.Equalizer != (queue.Gains{}) {
		addField(embed, text.EqualizerTitle, text.On)
	}
	embed.Description = when(embed.Fields == nil, text.NoFilters)
	return discord.Message{Embed: embed}
}

// soundNames lists what is on, briefly.
func soundNames(sound queue.Sound) string {
	custom := queue.Sound{Custom: sound.Custom}.Mix().Filters()
	return joinNonEmpty(", ", slices.Concat(sound.Presets, custom, []string{when(sound.Equalizer != queue.Gains{}, text.Equalizer)}))
}

func bandName(hertz int) string { return fmt.Sprintf(text.Hertz, strconv.Itoa(hertz)) }

// equalizerMessage draws a band to a line, which fits a phone where fifteen columns would not.
func equalizerMessage(sound queue.Sound) discord.Message {
	const cellsPerGain, cutCells = 16, 4
	var chart strings.Builder
	gains := sound.Mix().Equalizer
	for band, hertz := range queue.BandHertz() {
		bar := strings.Repeat("█", int(math.Ceil(math.Abs(gains[band])*cellsPerGain)))
		cut, boost := when(gains[band] < 0, bar), when(gains[band] > 0, bar)
		fmt.Fprintf(&chart, "%8s %+.2f %*s│%s\n", bandName(hertz), gains[band], cutCells, cut, boost)
	}
	return discord.Message{Embed: &discordgo.MessageEmbed{
		Title: dotted(text.EqualizerTitle, sound.EqualizerPreset), Description: "```\n" + chart.String() + "```", Color: accentColor,
	}}
}
