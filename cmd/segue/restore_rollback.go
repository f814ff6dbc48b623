package main

import (
	"errors"
	"fmt"
	"slices"

	"segue/internal/cli/backup"
	"segue/internal/engine/lease"
	"segue/internal/process/wait"
	"segue/store"
)

const rollBackAdvice = "or add --roll-back to set the newer data aside"

// restoreTarget is the store of a restore, and what a roll-back would set aside in it.
type restoreTarget struct {
	name string
	// newerFile says that the whole embedded file is of a newer format, and is not open.
	newerFile bool
	newer     []store.Newer
}

// inspectTarget opens the store, and refuses newer data that is in the way unless --roll-back is given.
func inspectTarget(c *call, file *backup.File) (restoreTarget, error) {
	err := c.openStore()
	if _, newer := errors.AsType[*store.FormatError](err); newer {
		switch {
		case !c.cli.Bool("roll-back"):
			return restoreTarget{}, fmt.Errorf("%w, %s", err, rollBackAdvice)
		case c.guildID() != "":
			return restoreTarget{}, misuse(c.cli, "the whole file is of a newer format, so --roll-back cannot take one --guild")
		}
		return restoreTarget{name: c.config.Store.DataDir, newerFile: true}, nil
	}
	if err != nil {
		return restoreTarget{}, err
	}
	newer, err := c.admin.Store.ListNewer(c.ctx)
	if only := c.guildID(); only != "" {
		newer = slices.DeleteFunc(newer, func(document store.Newer) bool {
			return !isRecord(document) && document.Guild != only && document.Owner != store.GuildOwner(only)
		})
	}
	target := restoreTarget{name: c.admin.Store.String()}
	if err != nil || len(newer) == 0 || c.cli.Bool("roll-back") {
		target.newer = newer
		return target, err
	}
	refusal := fmt.Errorf("%w, %s", &newer[0].FormatError, rollBackAdvice)
	met, err := file.Meets(newer)
	if met {
		return target, refusal
	}
	c.warn("%v", refusal)
	return target, err
}

func isRecord(document store.Newer) bool { return document.Record != "" }

// rollBack sets the newer data aside, and leaves the store open.
func (t *restoreTarget) rollBack(c *call) error {
	switch {
	case c.dryRun():
		return nil
	case t.newerFile:
		movedTo, err := store.SetFileAside(c.ctx, c.config.Store.DataDir)
		if err != nil {
			return err
		}
		c.warn("set aside as %s", movedTo)
		return c.openStore()
	case slices.ContainsFunc(t.newer, isRecord):
		if err := t.awaitStillness(c); err != nil {
			return err
		}
	}
	for _, document := range t.newer {
		movedTo, err := c.admin.Store.SetAside(c.ctx, document)
		if err != nil {
			return fmt.Errorf("set aside %s: %w", document.Name, err)
		}
		if movedTo != "" {
			c.warn("set aside as %s", movedTo)
		}
	}
	return nil
}

// awaitStillness fails if a newer bot is running, which would renew its lease meanwhile.
func (t *restoreTarget) awaitStillness(c *call) error {
	if err := wait.For(c.ctx, lease.Grace); err != nil {
		return err
	}
	later, err := c.admin.Store.ListNewer(c.ctx)
	for _, document := range later {
		if isRecord(document) && !slices.Contains(t.newer, document) {
			return fmt.Errorf("a newer bot is still writing %s: stop it, and restore again", document.Name)
		}
	}
	return err
}
