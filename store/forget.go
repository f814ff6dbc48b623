package store

import (
	"context"
	"errors"
	"maps"
	"strings"
	"time"

	"segue/internal/fastjson"
	"segue/queue"
)

// Erasure counts what named a person.
type Erasure struct {
	// Playlists were the person's own. ServerPlaylists stay, without their creator.
	Playlists       int `json:"playlists"`
	ServerPlaylists int `json:"server_playlists"`
	// SignIns counts sign-in links, sessions and overlay links.
	SignIns int `json:"sign_ins"`
	// Guilds counts those that changed. Plays and Tracks are the sums of [queue.Forgotten].
	Guilds int `json:"guilds"`
	Plays  int `json:"plays"`
	Tracks int `json:"tracks"`
	// SetAside counts the documents that a roll-back had set aside.
	SetAside int `json:"set_aside"`
	// LeftOut names what may hold the id and was left alone, because it is of a newer format.
	LeftOut []string `json:"left_out"`
}

// ForgetUser erases a person's playlists and sign-ins, and their id from every
// guild as [queue.State.Forget] does. Running bots are told of each guild that changes.
// It searches the whole store in small steps, and reads only what holds the id.
// After an error, part of it may have been done: call it again.
func (s *Store) ForgetUser(ctx context.Context, user queue.UserID, now time.Time) (Erasure, error) {
	erased, err := (&eraser{Store: s, user: user, now: now}).run(ctx)
	if err == nil {
		s.backend.purge(ctx)
	}
	return erased, err
}

// FindUser returns what [Store.ForgetUser] would, and changes nothing.
func (s *Store) FindUser(ctx context.Context, user queue.UserID, now time.Time) (Erasure, error) {
	return (&eraser{Store: s, user: user, now: now, dryRun: true}).run(ctx)
}

// eraser is one search for a person.
type eraser struct {
	*Store
	user   queue.UserID
	now    time.Time
	dryRun bool
	erased Erasure
}

// errNoWrite ends a transaction that has nothing to write.
var errNoWrite = errors.New("nothing to write")

func (e *eraser) run(ctx context.Context) (Erasure, error) {
	if e.user == "" {
		return Erasure{}, errors.New("no user was named")
	}
	var records []string
	seen := map[string]bool{}
	for key, err := range e.backend.search(ctx, string(e.user)) {
		switch {
		case err != nil || seen[key]:
		case strings.HasPrefix(key, recordPrefix):
			records = append(records, key)
		default:
			err = e.eraseFrom(ctx, key)
		}
		if err != nil {
			return e.erased, err
		}
		seen[key] = true
	}
	// Sign-ins go last, so that after a failure the person can still ask again.
	for _, key := range records {
		if err := e.eraseFrom(ctx, key); err != nil {
			return e.erased, err
		}
	}
	return e.erased, e.noteNewerFiles()
}

func (e *eraser) eraseFrom(ctx context.Context, key string) (err error) {
	switch {
	case strings.HasPrefix(key, playlistsKey(UserOwner(e.user))):
		err = e.deletePlaylists(ctx, key)
	case !strings.HasSuffix(key, "}"):
		err = e.redactCopy(ctx, key)
	case strings.HasPrefix(key, recordPrefix):
		err = e.deleteSignIn(ctx, key)
	case strings.HasPrefix(key, guildPrefix):
		err = e.editGuild(ctx, queue.GuildID(key[len(guildPrefix):len(key)-1]))
	case strings.HasPrefix(key, playlistsPrefix):
		err = e.editPlaylists(ctx, key)
	}
	if _, newer := errors.AsType[*FormatError](err); newer {
		e.erased.LeftOut, err = append(e.erased.LeftOut, key), nil
	}
	return err
}

// write does nothing in a dry run.
func (e *eraser) write(ctx context.Context, planned change) error {
	if e.dryRun {
		return nil
	}
	return e.backend.write(ctx, planned)
}

// edit is [Store.transact] for a plan that reports whether anything needs writing.
func (e *eraser) edit(ctx context.Context, key string, plan func(document) (change, bool)) (changed bool, _ error) {
	err := e.transact(ctx, key, nil, func(doc document) (planned change, _ error) {
		planned, changed = plan(doc)
		if !changed || e.dryRun {
			return change{}, errNoWrite
		}
		return planned, nil
	})
	if errors.Is(err, errNoWrite) {
		err = nil
	}
	return changed && err == nil, err
}

func (e *eraser) deletePlaylists(ctx context.Context, key string) error {
	fields, err := e.backend.read(ctx, 0, key, indexField)
	if err != nil {
		return err
	}
	if strings.HasSuffix(key, "}") {
		index, _ := decodeIndex(document{fields: fields}) // damaged playlists go uncounted
		e.erased.Playlists += len(index)
	} else {
		e.erased.SetAside++
	}
	return e.write(ctx, change{key: key, expect: anyStamp, replace: true})
}

func (e *eraser) deleteSignIn(ctx context.Context, key string) error {
	fields, err := e.backend.read(ctx, 0, key, valueField)
	if err != nil {
		return err
	}
	var record struct {
		User queue.UserID `json:"user"`
	}
	_ = fastjson.Unmarshal([]byte(fields[valueField]), &record) // a record of another shape is nobody's
	if record.User != e.user {
		return nil
	}
	e.erased.SignIns++
	return e.write(ctx, change{key: key, expect: anyStamp, replace: true})
}

func (e *eraser) redactCopy(ctx context.Context, key string) error {
	fields, err := e.backend.read(ctx, time.Minute, key)
	if err != nil {
		return err
	}
	planned := change{key: key, expect: fields[stampField], set: fieldMap{}}
	if !e.redact(&planned, fields, func(field string) bool { return field != stampField }) {
		return nil
	}
	e.erased.SetAside++
	return e.write(ctx, planned)
}

func (e *eraser) editGuild(ctx context.Context, guild queue.GuildID) error {
	var forgotten queue.Forgotten
	changed, err := e.edit(ctx, guildKey(guild), func(doc document) (change, bool) {
		base := decodeGuild(guild, doc)
		next := base.State
		forgotten = next.Forget(e.user, e.now)
		planned := planGuild(base, &next)
		planned.notice = string(guild)
		redacted := e.redact(&planned, doc.fields, func(field string) bool {
			return strings.HasPrefix(field, asidePrefix) || isUnknown(field)
		})
		return planned, forgotten.Changed || redacted
	})
	if changed {
		e.erased.Guilds++
		e.erased.Plays += forgotten.Plays
		e.erased.Tracks += forgotten.Removed
	}
	return err
}

func (e *eraser) editPlaylists(ctx context.Context, key string) error {
	var created int
	changed, err := e.edit(ctx, key, func(doc document) (change, bool) {
		planned, readable := change{set: fieldMap{}}, map[string]bool{stampField: true}
		created = 0
		for field := range doc.fields {
			list, err := decodePlaylist(doc, field)
			if err != nil {
				continue
			}
			readable[field] = true
			if list.Creator == e.user {
				created++
			}
			if e.disown(&list.Creator, &list.Unread) {
				planned.set[field] = encode(list)
			}
		}
		index, err := decodeIndex(doc)
		readable[indexField] = err == nil
		disowned := false
		for i := range index {
			disowned = e.disown(&index[i].Creator, &index[i].Unread) || disowned
		}
		if disowned {
			planned.set[indexField] = encodeIndex(index)
		}
		redacted := e.redact(&planned, doc.fields, func(field string) bool { return !readable[field] })
		return planned, redacted || len(planned.set) > 0
	})
	if changed {
		e.erased.ServerPlaylists += created
	}
	return err
}

// disown takes the person out of a playlist or its line of the index, and reports whether they were in it.
func (e *eraser) disown(creator *queue.UserID, unread *queue.Unread) bool {
	redacted := queue.Unread(e.user.Redact(string(*unread)))
	named := *creator == e.user || redacted != *unread
	if *creator == e.user {
		*creator = ""
	}
	*unread = redacted
	return named
}

// redact extends a change to the fields, stored or planned, that this release
// cannot read. One that is named after the person goes, and the others lose the id.
func (e *eraser) redact(planned *change, stored fieldMap, unreadable func(field string) bool) (changed bool) {
	fields := maps.Clone(stored)
	maps.Copy(fields, planned.set)
	for field, value := range fields {
		if !unreadable(field) {
			continue
		}
		if e.user.Redact(field) != field {
			delete(planned.set, field)
			planned.remove, changed = append(planned.remove, field), true
		} else if redacted := e.user.Redact(value); redacted != value {
			planned.set[field], changed = redacted, true
		}
	}
	return changed
}

// noteNewerFiles lists the files that [SetFileAside] has made, which this release cannot open.
func (e *eraser) noteNewerFiles() error {
	embedded, ok := e.backend.(*sqliteBackend)
	if !ok {
		return nil
	}
	paths, err := filesSetAside(embedded.path)
	e.erased.LeftOut = append(e.erased.LeftOut, paths...)
	return err
}
