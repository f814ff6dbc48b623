package commands

import (
	"cmp"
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

type soundView func(text.Printer, queue.Sound) discord.Message

func showing(render soundView) handler {
	return func(r *request) (answer, error) {
		view, err := r.view()
		if err != nil {
			return answer{}, err
		}
		return show(render(r.printer(), view.Player.Sound)), nil
	}
}

func changeSound(r *request, render soundView, change func(queue.Sound) (queue.Sound, error)) (answer, error) {
	sound, err := r.actions.ChangeSound(r.ctx, r.actor, change)
	if err != nil {
		return answer{}, err
	}
	return show(render(r.printer(), sound)), nil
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

func filtersMessage(p text.Printer, sound queue.Sound) discord.Message {
	embed := &discordgo.MessageEmbed{Title: p.Say("sound.filters"), Color: accentColor}
	if len(sound.Presets) > 0 {
		addField(embed, p.Say("sound.presets"), p.Commas(presetNames(p, sound)...))
	}
	var custom []string
	for _, name := range slices.Sorted(maps.Keys(sound.Custom)) {
		custom = append(custom, name+" = "+p.Decimal(sound.Custom[name]))
	}
	if custom != nil {
		addField(embed, p.Say("sound.custom"), lines(custom...))
	}
	if speed := sound.Speed(); speed != 1 {
		addField(embed, p.Say("sound.speed"), p.Decimal(math.Round(speed*100)/100)+"×")
	}
	if sound.Equalizer != (queue.Gains{}) {
		addField(embed, p.Say("sound.equalizer"), p.OnOff(true))
	}
	embed.Description = when(embed.Fields == nil, p.Say("sound.no_filters"))
	return discord.Message{Embed: embed}
}

// soundNames lists what is on, briefly.
func soundNames(p text.Printer, sound queue.Sound) string {
	custom := queue.Sound{Custom: sound.Custom}.Mix().Filters()
	equalizer := when(sound.Equalizer != queue.Gains{}, p.Say("sound.equalizer_in_list"))
	return p.Commas(slices.Concat(presetNames(p, sound), custom, []string{equalizer})...)
}

// presetNames keeps the stored name of a preset that only a newer release knows.
func presetNames(p text.Printer, sound queue.Sound) (names []string) {
	for _, preset := range sound.Presets {
		names = append(names, cmp.Or(p.Say("choice.filter."+preset), preset))
	}
	return names
}

func bandName(p text.Printer, hertz int) string {
	return p.Say("unit.hertz", "number", strconv.Itoa(hertz))
}

// equalizerMessage draws a band to a line, which fits a phone where fifteen columns would not.
func equalizerMessage(p text.Printer, sound queue.Sound) discord.Message {
	const cellsPerGain, cutCells = 16, 4
	var chart strings.Builder
	gains := sound.Mix().Equalizer
	for band, hertz := range queue.BandHertz() {
		bar := strings.Repeat("█", int(math.Ceil(math.Abs(gains[band])*cellsPerGain)))
		cut, boost := when(gains[band] < 0, bar), when(gains[band] > 0, bar)
		fmt.Fprintf(&chart, "%8s %+.2f %*s│%s\n", bandName(p, hertz), gains[band], cutCells, cut, boost)
	}
	preset := cmp.Or(p.Say("choice.equalizer."+sound.EqualizerPreset), sound.EqualizerPreset)
	return discord.Message{Embed: &discordgo.MessageEmbed{
		Title: dotted(p.Say("sound.equalizer"), preset), Description: "```\n" + chart.String() + "```", Color: accentColor,
	}}
}
