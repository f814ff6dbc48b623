package commands

import (
	"cmp"
	"strconv"
	"strings"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/sources/library"
	"segue/internal/text"
)

// pickedMark starts the value of a suggestion, which is an id and not a name.
const pickedMark = "library-id:"

func libraryCommands() []*command {
	var commands []*command
	for _, kind := range actions.CollectionKinds() {
		name := words("name").required().suggesting(suggestCollections(kind))
		commands = append(commands, public("library "+string(kind), playCollection(kind), name, whenOption(), boolean("shuffle")))
	}
	count := integer("count").between(1, actions.MaxRandom)
	return append(commands, public("library random", playRandom, count, words("genre").suggesting(suggestGenres)))
}

func playCollection(kind actions.CollectionKind) handler {
	return func(r *request) (answer, error) {
		ref := actions.CollectionRef{Kind: kind, Name: r.text("name")}
		if id, picked := strings.CutPrefix(ref.Name, pickedMark); picked {
			ref = actions.CollectionRef{Kind: kind, ID: id}
		}
		added, err := r.actions.PlayCollection(r.ctx, r.actor, ref, placingOf(r))
		if err != nil {
			return answer{}, err
		}
		return addedAnswer(r, added), nil
	}
}

func playRandom(r *request) (answer, error) {
	return enqueue(r, r.actions.Random(cmp.Or(r.integer("count"), actions.DefaultRandom), r.text("genre")))
}

func suggestCollections(kind actions.CollectionKind) suggester {
	return func(r *request, typed string) ([]discord.Choice, error) {
		found, err := r.actions.Collections(r.ctx, kind, typed, library.Page{Limit: mostChoices})
		var choices []discord.Choice
		for _, collection := range found.Items {
			value := pickedMark + collection.ID
			if !fitsChoice(value) { // the name finds it too, if less surely
				value = text.Cut(r.own.CollectionName(&collection), choiceLimit)
			}
			choices = append(choices, discord.Choice{Name: collectionLabel(r.own, &collection), Value: value})
		}
		return choices, err
	}
}

func fitsChoice(value string) bool { return text.Size(value) <= choiceLimit }

// collectionLabel cuts the name before the details, which tell editions apart.
func collectionLabel(p text.Printer, collection *actions.Collection) string {
	details := dotted(text.Cut(collection.Artist, 30), when(collection.Year > 0, strconv.Itoa(collection.Year)), p.CollectionSize(collection))
	return text.Cut(dotted(text.Cut(p.CollectionName(collection), max(30, choiceLimit-text.Size(" · "+details))), details), choiceLimit)
}

func suggestGenres(r *request, typed string) ([]discord.Choice, error) {
	genres, err := r.actions.Genres(r.ctx)
	var choices []discord.Choice
	for _, genre := range genres.Items {
		if name := text.Cut(genre, choiceLimit); name != "" && fitsChoice(genre) && contains(genre, typed) {
			choices = append(choices, discord.Choice{Name: name, Value: genre})
		}
	}
	return choices, err
}
