// Package commands is the bot's face in Discord: slash commands, buttons and
// autocomplete ([Router]), and the messages that it posts unprompted ([Announcer]).
package commands

import (
	"cmp"
	"context"
	"log/slog"
	"strings"
	"sync"
	"time"

	"github.com/bwmarrin/discordgo"
	lru "github.com/hashicorp/golang-lru/v2"
	"github.com/prometheus/client_golang/prometheus"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/process/metrics"
	"segue/internal/text"
	"segue/queue"
)

const (
	// The first answer leaves this long before the deadline at the latest.
	deferMargin   = 1500 * time.Millisecond
	suggestMargin = time.Second
	// leastTimeLeft is the least time in which an answer can still arrive.
	leastTimeLeft = 300 * time.Millisecond
	// workLimit keeps the last edit within the token's 15 minutes.
	workLimit = 14 * time.Minute
	// sendGrace is how long answers may take to leave once their handlers are cut short.
	sendGrace = 2 * time.Second

	// longestRefusal leaves room in a message for the name of the person refused.
	longestRefusal = longestContent - 100
)

// Options are the parts that the commands work with.
type Options struct {
	Actions *actions.Service
	Discord *discord.Client
	// SignIn returns a link to the dashboard, and how long it is valid. It is nil
	// if there is no dashboard.
	SignIn func(context.Context, player.Actor) (string, time.Duration, error)
	// ReadsMessages reports whether [Router.HandleMessage] is being called. It may be nil.
	ReadsMessages func() bool
	Metrics       *metrics.Metrics
	Log           *slog.Logger
}

// Router answers interactions, and the messages of request channels.
type Router struct {
	options   Options
	announcer *Announcer
	commands  map[string]*command
	// suggested holds the value behind each recent suggestion.
	suggested *lru.Cache[suggestion, string]
	// reminded holds when a reply last named a channel's missing permissions.
	reminded *lru.Cache[discord.PermissionError, time.Time]

	// panelChannels is kept current by observing the guilds, and holds no guild in memory.
	panelChannels *lru.Cache[queue.GuildID, knownChannel]
	answering     *lru.Cache[queue.ChannelID, *answering]
	// rebuked holds when each recent refusal was posted in a request channel.
	rebuking sync.Mutex
	rebuked  *lru.Cache[rebuke, time.Time]

	// Handlers run under ctx, and answers are sent under sending. That ends later,
	// so that a handler which a shutdown cuts short can still tell its caller.
	ctx, sending context.Context
	cancel       context.CancelCauseFunc
	stopSending  context.CancelFunc
	running      sync.WaitGroup
}

// NewRouter returns a router whose buttons keep an announcer's panels in step.
func NewRouter(options Options, announcer *Announcer) *Router {
	router := &Router{options: options, announcer: announcer, commands: map[string]*command{}}
	router.ctx, router.cancel = context.WithCancelCause(context.Background())
	router.sending, router.stopSending = context.WithCancel(context.Background())
	router.suggested, _ = lru.New[suggestion, string](rememberedSuggestions) // fails only for a size below 1
	router.reminded, _ = lru.New[discord.PermissionError, time.Time](rememberedReminders)
	router.panelChannels, _ = lru.New[queue.GuildID, knownChannel](rememberedGuilds)
	router.answering, _ = lru.New[queue.ChannelID, *answering](rememberedChannels)
	router.rebuked, _ = lru.New[rebuke, time.Time](rememberedReminders)
	for _, topic := range catalogue() {
		for _, command := range topic.commands {
			router.commands[command.path] = command
		}
	}
	return router
}

// Handle starts to answer an interaction. It does not block.
func (r *Router) Handle(interaction *discord.Interaction) {
	// One that was replayed after a restart has already failed on its sender's
	// screen. Acting on it now would surprise them.
	if time.Until(interaction.Deadline) > leastTimeLeft {
		r.running.Go(func() { r.serve(interaction) })
	}
}

// Close waits for the answers under way. Those still at work when ctx ends are
// cut short, and say so.
func (r *Router) Close(ctx context.Context) {
	defer context.AfterFunc(ctx, func() {
		r.cancel(player.ErrStopping)
		time.AfterFunc(sendGrace, r.stopSending)
	})()
	r.running.Wait()
	r.cancel(player.ErrStopping)
	r.stopSending()
}

func (r *Router) serve(interaction *discord.Interaction) {
	ctx, cancel := context.WithTimeout(r.ctx, workLimit)
	defer cancel()
	request := newRequest(ctx, r, interaction)
	if interaction.Type == discordgo.InteractionApplicationCommandAutocomplete {
		var choices []discord.Choice
		if r.obstacle(request) == "" {
			choices = r.suggest(request)
		}
		r.report(r.options.Discord.Responder(interaction).Suggest(r.sending, choices))
		return
	}
	command := r.route(request)
	response := beginResponse(r.sending, r.options.Discord, request, command)
	r.restoreValues(request, command)
	result := r.run(command, request)
	if !result.refused {
		r.fitToChannel(request, &result)
	}
	r.report(response.finish(r.sending, result))
	if result.update {
		r.announcer.messageOverwritten(interaction.Guild, interaction.Message.ID)
	}
}

func (r *Router) report(err error) {
	if err != nil {
		r.options.Log.Warn("cannot answer an interaction", "error", err)
	}
}

func (r *Router) route(request *request) *command {
	var found *command
	if id := request.Data.CustomID; id != "" {
		var verb string
		verb, request.argument, _ = strings.Cut(id, ":")
		if handle := controls[verb]; handle != nil {
			found = &command{path: "button " + verb, run: handle}
		}
	} else if request.Data.TargetID != "" {
		found = &command{path: "message menu", run: addMessage}
	} else {
		found = r.commands[request.path]
	}
	if found == nil {
		return &command{path: "unknown", run: refuseUnknown}
	}
	return found
}

// run is the one place where errors become words.
func (r *Router) run(command *command, request *request) answer {
	defer prometheus.NewTimer(r.options.Metrics.CommandLatency.WithLabelValues(command.path)).ObserveDuration()
	if obstacle := r.obstacle(request); obstacle != "" {
		return refusal(obstacle, nil)
	}
	request.private = command.private
	result, err := contained(r, request, func() (answer, error) {
		if err := request.actions.Throttle(request.Guild, request.actor.User); err != nil {
			return answer{}, err
		}
		return command.run(request)
	})
	if err != nil {
		sentence, expected := request.own.Explain(err)
		if !expected {
			r.options.Log.Error("a command failed", "command", command.path, "guild", request.Guild, "error", err)
		}
		return refusal(sentence, err)
	}
	result.Private = request.private && !result.update
	if request.actions.NodesDown() && !result.update {
		result.Content = lines(result.Content, warning(request.printer().Say("panel.nodes_down")))
	}
	result.Content = firstLines(result.Content, longestContent)
	return result
}

func contained[T any](r *Router, request *request, work func() (T, error)) (result T, err error) {
	panicked := r.options.Metrics.Contain(r.options.Log, request.Guild, func() { result, err = work() })
	return result, cmp.Or(panicked, err)
}

func refuseUnknown(*request) (answer, error) { return answer{}, text.ErrUnknownCommand }
