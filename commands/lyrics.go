package commands

import (
	"cmp"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/text"
	"segue/queue"
)

func showLyrics(r *request) (answer, error) {
	message, err := lyricsPage(r, 0, r.text("query"))
	return show(message), err
}

// lyricsPage shows the page with the current line if number is 0.
func lyricsPage(r *request, number int, query string) (discord.Message, error) {
	lyrics, err := r.actions.Lyrics(r.ctx, r.Guild, query)
	if err != nil {
		return discord.Message{}, err
	}
	pages, current := lyricsPages(lyrics)
	shown := page{verb: "lyrics", subject: lyricsSubject(r, &lyrics.Track), count: len(pages)}
	shown.number = min(max(1, cmp.Or(number, current)), len(pages))
	p, track := r.printer(), &lyrics.Track
	embed := decorated(titledEmbed(p.Title(track), text.WebLink(track.URI), pages[shown.number-1]), text.Cut(text.Artist(track), 100), track)
	return shown.message(p, embed, lyricsCredit(p, lyrics)), nil
}

func lyricsCredit(p text.Printer, lyrics *actions.Lyrics) string {
	if lyrics.FromLibrary {
		return p.Say("lyrics.from_library")
	}
	provider := text.Cut(lyrics.Provider, 50)
	return when(provider != "", p.Say("lyrics.from", "provider", provider))
}

// lyricsSubject returns a query for the track that fits in a button's id.
func lyricsSubject(r *request, track *queue.Track) string {
	const room = 85
	return r.actions.Resolver.Offer(*track, room)
}

// lyricsPages splits the lyrics, and returns the number of the page with the current line.
func lyricsPages(lyrics *actions.Lyrics) (pages []string, current int) {
	const mostLines, mostBytes = 30, 2000
	pages, count := []string{""}, 0
	for i, line := range lyrics.Lines {
		count++
		if count > mostLines || len(pages[len(pages)-1]) > mostBytes {
			pages, count = append(pages, ""), 1
		}
		words := cmp.Or(text.Literal(line.Line, 500), when(lyrics.Timed, "♪"))
		if i == lyrics.Current {
			words, current = "**▶ "+words+"**", len(pages)
		}
		pages[len(pages)-1] += words + "\n"
	}
	return pages, current
}
