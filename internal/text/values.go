package text

import (
	"slices"

	"segue/queue"
)

// These hold a message for each value whose error names it in English words. Any
// other name is that of an option, a field or a filter's value, which people type.
var (
	ranges = map[string]string{
		"volume":                  "error.range.volume",
		"vote-skip percent":       "error.range.vote_skip",
		"idle minutes":            "error.range.idle",
		"tracks per person":       "error.range.per_person",
		"track length in minutes": "error.range.length",
		"crossfade seconds":       "error.range.crossfade",
	}
	choices = map[string]string{
		"filter setting":   "error.choice.filter_setting",
		"filter preset":    "error.choice.filter_preset",
		"equalizer preset": "error.choice.equalizer_preset",
		"loop mode":        "error.choice.loop",
		"announce mode":    "error.choice.announce",
		"language":         "error.choice.language",
	}
)

func (p Printer) explainRange(err *queue.RangeError) string {
	if message, worded := ranges[err.Name]; worded {
		return p.Say(message, "min", err.Min, "max", err.Max)
	}
	return p.Say("error.range", "name", err.Name, "min", err.Min, "max", err.Max)
}

func (p Printer) explainChoice(err *queue.ChoiceError) string {
	given := p.Quote(err.Given, 50)
	refusal := p.Say("error.choice", "given", given, "name", err.Name)
	if message, worded := choices[err.Name]; worded {
		refusal = p.Say(message, "given", given)
	}
	if slices.Contains(err.Choices, "") {
		return p.Sentences(refusal, p.Say("error.choose_from_or_omit", "choices", p.Commas(err.Choices...)))
	}
	return p.Sentences(refusal, p.Say("error.choose_from", "choices", p.Commas(err.Choices...)))
}
