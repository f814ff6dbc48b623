package main

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"segue/store"
)

// storeNeed says what a command does where there is no store yet. A mistyped
// address looks the same, so few commands make one.
type storeNeed int

const (
	// storeRequired refuses.
	storeRequired storeNeed = iota
	// storeRead lists nothing, and makes nothing. A data folder that was named must exist.
	storeRead
	// storeWritten makes the store. A data folder that was named must exist.
	storeWritten
	// storeCreated makes the store and its folder. It is what --create asks for.
	storeCreated
)

// opener is one of the ways to open a store.
type opener func(context.Context, store.Options) (*store.Store, error)

func (c *call) openerFor(need storeNeed) opener {
	if c.cli.Bool("create") {
		need = storeCreated
	}
	switch {
	case need == storeRequired, need != storeCreated && c.namesMissingFolder():
		return store.OpenExisting
	case need == storeRead, c.dryRun():
		return store.OpenWithoutCreating
	}
	return store.Open
}

// namesMissingFolder reports whether the host has set the embedded store's folder to one that is not there.
func (c *call) namesMissingFolder() bool {
	source, err := given(c.cli)
	if err != nil || source("SEGUE_DATA_DIR") == "" || c.config.Store.RedisURL != "" {
		return false
	}
	_, err = os.Stat(c.config.Store.DataDir)
	return errors.Is(err, fs.ErrNotExist)
}
