package commands

import (
	"errors"
	"net/http"
	"strings"
	"sync"
	"time"

	"golang.org/x/time/rate"

	"segue/internal/discord"
	"segue/internal/engine/lease"
	"segue/internal/player"
	"segue/internal/process/wait"
	"segue/internal/text"
	"segue/queue"
)

const (
	// A channel takes 5 posts in 5 seconds, and the panel's edits wait behind them. So answers
	// get about half, and one that would come too late to be of use is not posted.
	answerSpacing = 2 * time.Second
	answerBurst   = 3
	answerLatest  = 6 * time.Second
)

// answering paces the answers in one request channel.
type answering struct {
	pace *rate.Limiter

	// mu is held while an answer is posted, so that the next knows what Discord has refused.
	mu sync.Mutex
	// mutedAt is when Discord last refused a message here, and plainAt an embed.
	mutedAt, plainAt time.Time
}

// rebuke is a refusal as one person got it.
type rebuke struct {
	user   queue.UserID
	reason string
}

// answerMessage posts an answer for long enough to be read, and clears the channel.
func (r *Router) answerMessage(message *discord.MessageCreated, result answer) {
	if errors.Is(result.cause, lease.ErrLost) {
		return
	}
	// A file's link dies with its message, and so would its track. A restart leaves no time to read the answer.
	hasFiles, cutShort := len(message.Attachments)+len(message.Forwarded) > 0, errors.Is(result.cause, player.ErrStopping)
	tidier, asked := r.announcer.tidier, posting{message.Channel, message.ID}
	switch {
	case hasFiles || cutShort:
	case result.refused: // it stays beside the reason, so that a slip can be seen
		tidier.removeRequest(asked, readingTime)
	default:
		tidier.removeRequest(asked, 0)
	}
	if result.refused {
		if r.isRepeated(rebuke{message.Member.User.ID, result.Content}) {
			return
		}
		result.Content = userMention(message.Member.User.ID) + " " + result.Content
	}
	posted := posting{message.Channel, r.postAnswer(message, &result.Message)}
	switch {
	case posted.id == "" || cutShort:
	case len(result.Rows) > 0:
		tidier.removeOwn(posted, lingeringTime)
	default:
		tidier.removeOwn(posted, readingTime)
	}
}

// isRepeated reports whether a refusal is still standing in the channel, and otherwise notes that it will be.
func (r *Router) isRepeated(refusal rebuke) bool {
	r.rebuking.Lock()
	defer r.rebuking.Unlock()
	if last, _ := r.rebuked.Get(refusal); time.Since(last) < readingTime {
		return true
	}
	r.rebuked.Add(refusal, time.Now())
	return false
}

// postAnswer returns nothing if the answer was not posted. The panel shows the request's effect all the same.
func (r *Router) postAnswer(to *discord.MessageCreated, answer *discord.Message) queue.MessageID {
	channel := &answering{pace: rate.NewLimiter(rate.Every(answerSpacing), answerBurst)}
	if known, found, _ := r.answering.PeekOrAdd(to.Channel, channel); found {
		channel = known
	}
	turn := channel.pace.Reserve()
	if turn.Delay() > answerLatest {
		turn.Cancel()
		return ""
	}
	_ = wait.For(r.ctx, turn.Delay()) // a shutdown ends the wait, and not the answer

	channel.mu.Lock()
	defer channel.mu.Unlock()
	if time.Since(channel.mutedAt) < forbiddenMemory {
		return ""
	}
	if answer.Embed != nil && time.Since(channel.plainAt) < forbiddenMemory {
		answer = withoutEmbed(*answer)
	}
	posted, err := r.options.Discord.Post(r.sending, to.Channel, answer)
	if discord.RefusalOf(err).Code == discord.MissingPermissions && answer.Embed != nil { // Discord does not say which
		channel.plainAt = time.Now()
		posted, err = r.options.Discord.Post(r.sending, to.Channel, withoutEmbed(*answer))
	}
	if discord.RefusalOf(err).Status == http.StatusForbidden {
		channel.mutedAt = time.Now()
	}
	if err != nil {
		r.options.Log.Warn("cannot answer in a request channel", "guild", to.Guild, "error", err)
	}
	return posted
}

// withoutEmbed is an answer for a channel in which the bot lacks Embed Links.
func withoutEmbed(message discord.Message) *discord.Message {
	embed := message.Embed
	title := text.Literal(embed.Title, 120)
	if title == "" { // it has markup, and so opens the description
		title, _, _ = strings.Cut(embed.Description, "\n")
	}
	message.Content, message.Embed = latestLines([]string{message.Content, dotted(embed.Author.Name, title)}), nil
	return &message
}
