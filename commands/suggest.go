package commands

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/sources/resolve"
	"segue/queue"
)

func contains(text, typed string) bool {
	return strings.Contains(strings.ToLower(text), strings.ToLower(typed))
}

// offers returns a choice for each distinct track. Picking one needs no further search.
func offers(r *request, tracks []queue.Track) []discord.Choice {
	var choices []discord.Choice
	for _, track := range tracks[:min(mostChoices, len(tracks))] {
		value := r.actions.Resolver.Offer(track, choiceLimit)
		if !slices.ContainsFunc(choices, func(other discord.Choice) bool { return other.Value == value }) {
			choices = append(choices, discord.Choice{Name: trackLabel(r.printer(), &track, choiceLimit), Value: value})
		}
	}
	return choices
}

// suggestPlayable offers the caller's recent tracks and playlists until they type.
func suggestPlayable(r *request, typed string) ([]discord.Choice, error) {
	if typed != "" {
		return suggestTracks(r, typed)
	}
	const mostRecent = 15
	recent, err := r.actions.RecentTracks(r.ctx, r.actor)
	if err != nil {
		return nil, err
	}
	choices := offers(r, recent[:min(mostRecent, len(recent))])
	for i := range choices {
		choices[i].Name = r.own.Say("offer.recent", "track", choices[i].Name)
	}
	lists, err := playlistChoices(r, actions.Either, "")
	return append(choices, lists...), err
}

func suggestTracks(r *request, typed string) ([]discord.Choice, error) {
	// A link is sent as it is: a suggestion would replace it on Enter.
	if utf8.RuneCountInString(typed) < 2 || resolve.IsLink(typed) {
		return nil, nil
	}
	found, err := r.actions.Search(r.ctx, typed, r.text("source"))
	return offers(r, found.Tracks), err
}

func suggestPlaylists(r *request, typed string) ([]discord.Choice, error) {
	return playlistChoices(r, actions.Scope(r.text("scope")), typed)
}

// suggestPlaylistsOrNew puts a new name first, because Enter takes the first suggestion.
func suggestPlaylistsOrNew(r *request, typed string) ([]discord.Choice, error) {
	choices, err := suggestPlaylists(r, typed)
	exact := slices.IndexFunc(choices, func(choice discord.Choice) bool {
		ref, _ := actions.ParsePlaylistOffer(fmt.Sprint(choice.Value))
		return strings.EqualFold(ref.Name, typed)
	})
	switch {
	case typed == "" || len(choices) == 0:
	case exact >= 0:
		choices[0], choices[exact] = choices[exact], choices[0]
	default:
		choices = slices.Insert(choices, 0, discord.Choice{Name: r.own.Say("offer.new_playlist", "name", typed), Value: typed})
	}
	return choices, err
}

func playlistChoices(r *request, scope actions.Scope, typed string) ([]discord.Choice, error) {
	lists, err := r.actions.Playlists(r.ctx, r.actor, scope)
	var choices []discord.Choice
	for _, list := range lists {
		message := "offer.playlist"
		if list.Scope == actions.Server {
			message = "offer.server_playlist"
		}
		if contains(list.Name, typed) {
			choices = append(choices, discord.Choice{
				Name:  r.own.Say(message, "name", list.Name, "count", list.Tracks),
				Value: actions.PlaylistRef{Scope: list.Scope, Name: list.Name}.Offer(),
			})
		}
	}
	return choices, err
}

// suggestPositions lists the queue from a typed position on, or where a typed word matches.
func suggestPositions(r *request, typed string) ([]discord.Choice, error) {
	view, err := r.view()
	if err != nil {
		return nil, err
	}
	from, notNumber := strconv.Atoi(typed)
	var choices []discord.Choice
	for i := max(1, from) - 1; i < len(view.Queue) && len(choices) < mostChoices; i++ {
		if track := &view.Queue[i].Track; notNumber == nil || contains(track.Title+" "+track.Author, typed) {
			choices = append(choices, discord.Choice{Name: fmt.Sprintf("%d. %s", i+1, trackLabel(r.own, track, choiceLimit-10)), Value: i + 1})
		}
	}
	return choices, nil
}

func suggestKnobs(r *request, typed string) ([]discord.Choice, error) {
	var choices []discord.Choice
	for _, knob := range queue.Knobs() {
		if contains(knob.Name, typed) {
			name := r.own.Say("offer.range", "name", knob.Name, "min", knob.Min, "max", knob.Max)
			choices = append(choices, discord.Choice{Name: name, Value: knob.Name})
		}
	}
	return choices, nil
}

func suggestSleep(r *request, typed string) ([]discord.Choice, error) {
	var choices []discord.Choice
	for _, value := range []string{"track", "15m", "30m", "1h", "off"} {
		name := r.own.Say("offer.sleep." + value)
		if (strings.HasPrefix(value, typed) || contains(name, typed)) && !strings.ContainsAny(typed, "0123456789") {
			choices = append(choices, discord.Choice{Name: name, Value: value})
		}
	}
	return choices, nil
}
