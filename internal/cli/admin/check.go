package admin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"segue/internal/storedjson"
	"segue/queue"
	"segue/store"
)

// Problem is something wrong with the stored data.
type Problem struct {
	Where  string `json:"where"`
	Field  string `json:"field"`
	Reason string `json:"reason"`
	// Repaired is set by [Admin.Repair].
	Repaired bool `json:"repaired"`

	// mend is nil if only a newer release can read the data.
	mend func(context.Context) error
}

// Check reads everything in the store, and lists what is wrong with it. It
// calls progress for each guild, and for each owner of playlists, and fellBack
// with the names of each guild's unusable values.
func (a *Admin) Check(ctx context.Context, progress func(), fellBack func(guild string, names []string)) ([]Problem, error) {
	problems, err := a.checkGuilds(ctx, progress, fellBack)
	if err != nil {
		return nil, err
	}
	for owner, err := range a.Store.PlaylistOwners(ctx) {
		if err != nil {
			return nil, err
		}
		damage, err := a.Store.CheckPlaylists(ctx, owner)
		found, err := problemsOf(PlaylistsOf(owner), damage, err, func(ctx context.Context) error {
			return a.Store.RepairPlaylists(ctx, owner)
		})
		if err != nil {
			return nil, err
		}
		problems = append(problems, found...)
		progress()
	}
	slices.SortFunc(problems, func(a, b Problem) int { return cmp.Or(cmp.Compare(a.Where, b.Where), cmp.Compare(a.Field, b.Field)) })
	return problems, nil
}

// PlaylistsOf names an owner's playlists in a report.
func PlaylistsOf(owner store.Owner) string { return fmt.Sprint("playlists of ", owner) }

func (a *Admin) checkGuilds(ctx context.Context, progress func(), fellBack func(string, []string)) (problems []Problem, _ error) {
	joined := map[queue.GuildID]string{}
	for id, err := range a.Store.Guilds(ctx) {
		if err != nil {
			return nil, err
		}
		snapshot, err := a.Store.Load(ctx, id)
		name := Guild{ID: id, State: snapshot.State}.String()
		found, err := problemsOf(name, snapshot.Damage, err, func(ctx context.Context) error { return a.rewrite(ctx, id) })
		if err != nil {
			return nil, err
		}
		problems = append(problems, found...)
		fellBack(name, storedjson.Fallbacks(&snapshot.State))
		if snapshot.State.Player.Joined {
			joined[id] = name
		}
		progress()
	}
	found, err := a.checkIndex(ctx, joined)
	return append(problems, found...), err
}

// checkIndex finds those of the joined guilds that a restart would overlook.
func (a *Admin) checkIndex(ctx context.Context, joined map[queue.GuildID]string) (problems []Problem, _ error) {
	active, err := a.Store.Active(ctx)
	if err != nil {
		return nil, err
	}
	for _, id := range active {
		delete(joined, id)
	}
	for id, name := range joined {
		snapshot, err := a.Store.Load(ctx, id) // it may only have left since it was read
		if err != nil {
			return nil, err
		}
		if snapshot.State.Player.Joined {
			problems = append(problems, Problem{
				Where: name, Field: "index", Reason: "it is in voice, and not listed among the guilds to resume",
				mend: func(ctx context.Context) error { return a.Store.Reindex(ctx, []queue.GuildID{id}) },
			})
		}
	}
	return problems, nil
}

// problemsOf turns the outcome of one read into problems, unless the store itself failed.
func problemsOf(where string, damage []store.Damage, err error, mend func(context.Context) error) ([]Problem, error) {
	if _, newer := errors.AsType[*store.FormatError](err); newer {
		return []Problem{{Where: where, Field: "format", Reason: err.Error()}}, nil
	}
	problems := make([]Problem, len(damage))
	for i, part := range damage {
		problems[i] = Problem{Where: where, Field: part.Field, Reason: part.Reason, mend: mend}
	}
	return problems, err
}

// rewrite relies on every write setting damaged fields aside.
func (a *Admin) rewrite(ctx context.Context, id queue.GuildID) error {
	return a.Store.Update(ctx, id, func(state *queue.State) error {
		if state.Player.ActiveAt.IsZero() { // lost with the player, and the guild would look long idle
			state.Player.ActiveAt = time.Now()
		}
		return nil
	})
}

// Repair mends those of problems that can be mended, and marks them.
func (a *Admin) Repair(ctx context.Context, problems []Problem) error {
	for i := range problems {
		if problem := &problems[i]; problem.mend != nil && !a.DryRun {
			if err := problem.mend(ctx); err != nil {
				return fmt.Errorf("repair %s: %w", problem.Where, err)
			}
			problem.Repaired = true
		}
	}
	return nil
}
