// Package admin reads and changes stored guilds from outside the bot, whether
// or not one is running.
package admin

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"time"

	"segue/internal/process/cluster"
	"segue/queue"
	"segue/store"
)

// ErrUnchanged is how an edit says that there is nothing to write.
var ErrUnchanged = errors.New("nothing needs to change")

// Admin works on one store.
type Admin struct {
	Store *store.Store
	// DryRun makes every change be worked out and not written.
	DryRun bool

	leases cluster.Observer
}

// Guild is a guild at one moment. Its position stands still.
type Guild struct {
	ID     queue.GuildID
	State  queue.State
	Damage []store.Damage
	// Memberships is empty if no bot has been seen in the guild.
	Memberships store.Memberships

	// holder is the bot that runs for the guild, or last did.
	holder cluster.Holder
}

// String returns the guild's name, if that is known, and its id.
func (g Guild) String() string {
	if name := g.State.Player.GuildName; name != "" {
		return fmt.Sprintf("%s (%s)", name, g.ID)
	}
	return "guild " + string(g.ID)
}

// Known reports whether anything is stored about the guild, playlists aside.
func (g Guild) Known() bool { return !g.State.Blank() || len(g.Damage) > 0 }

// Status says in a word what a guild is doing.
type Status string

// What a guild can be doing.
const (
	Playing Status = "playing"
	Paused  Status = "paused"
	// Idle is in voice, with nothing to play.
	Idle Status = "idle"
	// Offline belongs in voice, and waits for a bot to start.
	Offline Status = "offline"
	// Left is out of voice.
	Left Status = "left"
	// Removed no longer has the bot as a member.
	Removed Status = "removed"
)

// Status returns what the guild is doing.
func (g Guild) Status() Status {
	switch player := &g.State.Player; {
	case !g.Memberships.RemovedAt().IsZero():
		return Removed
	case !player.Joined:
		return Left
	case player.Pause != queue.NotPaused:
		return Paused
	case !g.holder.Live:
		return Offline
	case player.Current.Entry == nil:
		return Idle
	}
	return Playing
}

// Unknown returns the error for a guild of which nothing is stored.
func (a *Admin) Unknown(id queue.GuildID) error {
	return fmt.Errorf("there is no guild %s in %s: segue guilds lists those there are", id, a.Store)
}

// Load reads a guild, which need not be known.
func (a *Admin) Load(ctx context.Context, id queue.GuildID) (Guild, error) {
	roster, err := a.roster(ctx, id)
	if err != nil {
		return Guild{}, err
	}
	return a.load(ctx, id, roster)
}

// roster reads one of a newer format as empty, which must not keep a roll-back from seeing the guilds.
func (a *Admin) roster(ctx context.Context, ids ...queue.GuildID) (store.Roster, error) {
	roster, err := a.Store.Roster(ctx, ids...)
	if _, newer := errors.AsType[*store.FormatError](err); newer {
		return nil, nil
	}
	return roster, err
}

func (a *Admin) load(ctx context.Context, id queue.GuildID, roster store.Roster) (Guild, error) {
	snapshot, err := a.Store.Load(ctx, id)
	if err != nil {
		return Guild{}, err
	}
	guild := Guild{ID: id, State: snapshot.State, Damage: snapshot.Damage, Memberships: roster[id]}
	if guild.State.Player.Joined { // for the rest it makes no difference, and they are the most
		err = a.attend(ctx, &guild)
	}
	guild.State.Stall(guild.holder.Now())
	return guild, err
}

// Guilds yields each known guild, in no order, and holds one at a time.
func (a *Admin) Guilds(ctx context.Context) iter.Seq2[Guild, error] {
	return func(yield func(Guild, error) bool) {
		roster, err := a.roster(ctx)
		if err != nil {
			yield(Guild{}, err)
			return
		}
		for id, err := range a.Store.Guilds(ctx) {
			var guild Guild
			if err == nil {
				guild, err = a.load(ctx, id, roster)
			}
			if (err != nil || guild.Known()) && !yield(guild, err) {
				return
			}
		}
	}
}

// Edit changes a guild as [store.Store.Update] does, and returns the result.
// Once begun it ignores the end of ctx, which would leave the outcome unknown.
func (a *Admin) Edit(ctx context.Context, id queue.GuildID, edit func(*queue.State, time.Time) error) (edited Guild, err error) {
	if err := ctx.Err(); err != nil {
		return Guild{}, err
	}
	ctx = context.WithoutCancel(ctx)
	err = a.Store.Update(ctx, id, func(state *queue.State) error {
		edited = Guild{ID: id, State: *state}
		if err := a.attend(ctx, &edited); err != nil {
			return err
		}
		if err := edit(&edited.State, edited.holder.Now()); err != nil {
			return err
		}
		if a.DryRun {
			return ErrUnchanged
		}
		*state = edited.State
		return nil
	})
	if errors.Is(err, ErrUnchanged) {
		err = nil
	}
	edited.State.Stall(edited.holder.Now())
	return edited, err
}

// attend finds out whether a bot is running for the guild. If not, the music
// stopped when the last one did, although the stored position runs on.
func (a *Admin) attend(ctx context.Context, guild *Guild) error {
	holder, err := a.holderOf(ctx, guild.ID)
	guild.holder = holder
	if !holder.Live {
		guild.State.Stall(holder.AliveAt)
	}
	return err
}
