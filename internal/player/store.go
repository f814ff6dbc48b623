package player

import (
	"context"
	"fmt"

	"segue/internal/engine/saving"
	"segue/store"
)

func (g *guild) read(effect saving.Read) {
	found := g.stored
	g.beside(g.m.ctx, func(ctx context.Context) (err error) {
		if effect.Known != nil {
			if revision, err := g.m.Store.Revision(ctx, g.id); err != nil || revision == *effect.Known {
				return err
			}
		}
		found, err = g.m.Store.Load(ctx, g.id)
		return err
	}, func(err error) {
		if err != nil {
			g.step(saving.ReadDone{Err: err})
			return
		}
		g.stored = found
		done := saving.ReadDone{Revision: found.Revision, State: found.State}
		if len(found.Damage) > 0 {
			done.Damage = fmt.Sprint(found.Damage)
		}
		g.step(done)
	})
}

func (g *guild) write(effect saving.Write) {
	base := g.stored
	var saved store.Snapshot
	g.beside(g.m.ctx, func(ctx context.Context) (err error) {
		if effect.ConfirmLease {
			if err := g.m.Lease.Confirm(ctx, g.id); err != nil {
				return err
			}
		}
		saved, err = g.m.Store.Save(ctx, base, effect.State, store.Write{ID: effect.ID, Owner: g.m.Lease.Holder()})
		return err
	}, func(err error) {
		if err == nil {
			g.stored = saved
		}
		g.step(saving.WriteDone{Revision: saved.Revision, Err: err})
	})
}
