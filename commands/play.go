package commands

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/bwmarrin/discordgo"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/sources/resolve"
	"segue/internal/text"
	"segue/queue"
)

func play(r *request) (answer, error) {
	return enqueue(r, r.actions.Query(r.actor, r.text("query"), r.text("source")))
}

func playFile(r *request) (answer, error) { return playAttachment(r, r.attachment("file")) }

func playAttachment(r *request, file discord.Attachment) (answer, error) {
	return enqueue(r, func(ctx context.Context) (resolve.Result, error) { return r.actions.Resolver.Attachment(ctx, file.URL) })
}

// playableIn returns a message's links and audio files.
func playableIn(message discord.Posted) []string {
	links := resolve.LinksIn(message.Content)
	for _, embed := range message.Embeds {
		if len(links) == 0 { // a bot's message, such as the panel
			links = resolve.LinksIn(cmp.Or(embed.URL, embed.Description))
		}
	}
	for _, attachment := range message.Attachments {
		if kind, _, _ := strings.Cut(attachment.ContentType, "/"); kind != "image" && kind != "text" {
			links = append(links, attachment.URL)
		}
	}
	for _, original := range message.Forwarded {
		links = append(links, playableIn(original.Message)...)
	}
	return links
}

func addMessage(r *request) (answer, error) {
	return playLinks(r, playableIn(r.Data.Resolved.Messages[r.Data.TargetID]))
}

func playLinks(r *request, links []string) (answer, error) {
	switch len(links) {
	case 0:
		return answer{}, text.ErrNoLinks
	case 1:
		return enqueue(r, r.actions.Query(r.actor, links[0], ""))
	}
	return enqueue(r, func(ctx context.Context) (resolve.Result, error) { return r.actions.Resolver.ResolveLinks(ctx, links) })
}

func search(r *request) (answer, error) {
	query := r.text("query")
	found, err := r.actions.Search(r.ctx, query, r.text("source"))
	if err != nil {
		return answer{}, err
	}
	tracks := found.Tracks[:min(pageSize, len(found.Tracks))]
	p := r.printer()
	listing := []string{p.Say("search.results", "query", strong(p.Quote(query, 100)))}
	for i := range tracks {
		listing = append(listing, numbered(i+1, trackLine(p, &tracks[i])))
	}
	return show(discord.Message{
		Content: lines(p.LibraryNotes(found.LibrariesDown)...),
		Embed:   &discordgo.MessageEmbed{Description: fitListing(lines(listing...)), Color: accentColor},
		Rows:    []row{trackMenu(r, p.Say("search.pick"), tracks)},
	}), nil
}

func pick(r *request) (answer, error) {
	return enqueue(r, r.actions.Query(r.actor, strings.Join(r.Data.Values, ""), ""))
}

func askForSong(r *request) (answer, error) {
	return answer{modal: &discord.Modal{
		CustomID: "song", Title: text.Cut(r.own.Say("form.title"), longestFormText),
		InputID: "query", Label: text.Cut(r.own.Say("form.label"), longestFormText), MaxLength: resolve.MaxQuery,
	}}, nil
}

func addSong(r *request) (answer, error) {
	var query string
	for _, field := range r.Data.Fields {
		query = strings.TrimSpace(field.Input.Value)
	}
	return enqueue(r, r.actions.Query(r.actor, query, ""))
}

func addRest(r *request) (answer, error) {
	list, video, _ := strings.Cut(r.argument, ":")
	return enqueue(r, func(ctx context.Context) (resolve.Result, error) {
		return r.actions.Resolver.Rest(ctx, resolve.ListRef{List: list, Video: video})
	})
}

// clearKept removes what was queued before the request whose reply has the button.
func clearKept(r *request) (answer, error) {
	since, _ := strconv.ParseInt(r.argument, 10, 64)
	entries, err := r.actions.Remove(r.ctx, r.actor, actions.Matching(func(entry *queue.Entry) bool { return entry.AddedAt < since }))
	return removedIfAny(r, entries, err, r.own.Say("added.kept_are_gone"))
}

func placingOf(r *request) actions.Placing {
	return actions.Placing{When: queue.When(r.text("when")), Shuffle: r.flag("shuffle")}
}

func enqueue(r *request, find actions.Finder) (answer, error) {
	added, err := r.actions.Play(r.ctx, r.actor, find, placingOf(r))
	if err != nil {
		return answer{}, err
	}
	return addedAnswer(r, added), nil
}
