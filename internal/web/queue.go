package web

import (
	"context"

	"segue/internal/actions"
	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/internal/text"
	"segue/internal/web/wire"
	"segue/queue"
)

type queuePage struct {
	Seq int64 `json:"seq" doc:"The last event that this page includes."`
	wire.Queue
}

func getQueue(c *call, in paging) (queuePage, error) {
	moment, err := c.moment(c.ctx, c.guild)
	if err != nil {
		return queuePage{}, err
	}
	page := wire.QueueOf(moment.Queue, in.offset(), in.limit())
	c.charge(len(page.Entries))
	return queuePage{moment.Seq, page}, nil
}

// placing is the part of a request that says how its tracks are queued.
type placing struct {
	When    queue.When `json:"when,omitempty" enum:"next,now" doc:"Without it, they go last."`
	Shuffle bool       `json:"shuffle,omitempty"`
	Voice
}

// listRef is a [resolve.ListRef].
type listRef struct {
	List  string `json:"list"`
	Video string `json:"video"`
}

type playRequest struct {
	Query  string   `json:"query,omitempty" doc:"A song's name, or links."`
	Source string   `json:"source,omitempty" doc:"A search prefix, such as scsearch or library."`
	Rest   *listRef `json:"rest,omitempty" doc:"In place of query, the rest that an earlier answer offered."`
	placing
}

type addition struct {
	First    *wire.Entry   `json:"first" doc:"The first of the new entries."`
	Count    int           `json:"count"`
	Position int           `json:"position" doc:"Where the first landed; 0 is playing now."`
	Wait     *queue.Millis `json:"wait_ms,omitempty" doc:"Absent if nobody can tell."`
	Playlist string        `json:"playlist,omitempty"`
	Rest     *listRef      `json:"rest,omitempty" doc:"The playlist around a linked video, which was not queued."`
	Kept     int           `json:"kept" doc:"Tracks from before the bot left, which now wait behind these."`
	Rejected int           `json:"rejected" doc:"Tracks that the guild's limits kept out."`
	Note     string        `json:"note,omitempty" doc:"Why nobody can hear the bot yet."`
	listReport
}

type leftOut struct {
	Line   int    `json:"line"`
	Item   string `json:"item"`
	Reason string `json:"reason"`
}

func (c *call) leftOutOf(item tracklist.Item) leftOut {
	return leftOut{Line: item.Line, Item: text.Cut(item.String(), 200), Reason: c.printer.ExplainFailure(item.Problem)}
}

type cutList struct {
	Playlist string `json:"playlist"`
	Loaded   int    `json:"loaded"`
	Total    int    `json:"total,omitempty" doc:"Absent if the source does not tell, and the list only ends where the source is known to stop."`
	Reason   string `json:"reason"`
}

func (c *call) cutListOf(cut resolve.Cut) cutList {
	return cutList{Playlist: text.Plain(cut.Playlist), Loaded: cut.Loaded, Total: cut.Total, Reason: c.printer.ExplainCut(cut)}
}

func play(c *call, in playRequest) (addition, error) {
	if in.Rest == nil {
		return c.enqueue(c.actions.Query(c.actor, in.Query, in.Source), in.placing)
	}
	if in.Query != "" {
		return addition{}, badRequest(oneOfTwo, "query", "rest")
	}
	return c.enqueue(func(ctx context.Context) (resolve.Result, error) {
		return c.actions.Resolver.Rest(ctx, resolve.ListRef(*in.Rest))
	}, in.placing)
}

func (c *call) enqueue(find actions.Finder, how placing) (addition, error) {
	return c.additionOf(c.actions.Play(c.ctx, c.actor, find, actions.Placing{When: how.When, Shuffle: how.Shuffle}))
}

func (c *call) additionOf(added *actions.Added, err error) (addition, error) {
	if err != nil {
		return addition{}, err
	}
	result := addition{
		First: wire.EntryOf(added.Entries[0]), Count: len(added.Entries), Position: added.Position,
		Playlist: text.Plain(added.Found.Playlist), Kept: added.Kept, listReport: c.listReportOf(added.Found),
		Rejected: added.Rejected.TooLong + added.Rejected.Duplicate + added.Rejected.OverQuota,
	}
	if view, err := c.view(); err == nil { // the tracks are queued either way
		result.Note = c.printer.UnheardNote(view.Silence, added.Stage)
	}
	if added.Match != nil {
		result.Notes = append(result.Notes, c.printer.MatchNote(added.Match))
	}
	if added.WaitKnown {
		result.Wait = &added.Wait
	}
	if added.Found.Rest.List != "" {
		result.Rest = new(listRef(added.Found.Rest))
	}
	return result, nil
}

type tally struct {
	Count int `json:"count" doc:"How many entries this concerned."`
}

func tallyOf(entries []*queue.Entry, err error) (tally, error) { return tally{len(entries)}, err }

func (c *call) entry() actions.Target {
	return actions.Entry(queue.EntryID(c.request.PathValue("entry")))
}

func removeEntry(c *call, _ none) (tally, error) {
	return tallyOf(c.actions.Remove(c.ctx, c.actor, c.entry()))
}

type removeRequest struct {
	Entries []queue.EntryID `json:"entries" doc:"Those that no longer wait are passed over."`
}

func removeEntries(c *call, in removeRequest) (tally, error) {
	chosen := make(map[queue.EntryID]bool, len(in.Entries))
	for _, id := range in.Entries {
		chosen[id] = true
	}
	return tallyOf(c.actions.Remove(c.ctx, c.actor, actions.Matching(func(entry *queue.Entry) bool { return chosen[entry.ID] })))
}

type pruneRequest struct {
	What string `json:"what" enum:"duplicates,absent,mine"`
}

func prune(c *call, in pruneRequest) (tally, error) {
	return tallyOf(c.actions.Prune(c.ctx, c.actor, in.What))
}

type moveRequest struct {
	Position int `json:"position" doc:"Counted from 1."`
}

func moveEntry(c *call, in moveRequest) (*wire.Entry, error) {
	moved, err := c.actions.Move(c.ctx, c.actor, c.entry(), in.Position)
	return wire.EntryOf(moved), err
}

func shuffle(c *call, _ none) (tally, error) {
	count, err := c.actions.Shuffle(c.ctx, c.actor)
	return tally{count}, err
}

func clearQueue(c *call, _ none) (tally, error) {
	count, err := c.actions.Clear(c.ctx, c.actor)
	return tally{count}, err
}

// undone is a [queue.Undone].
type undone struct {
	Kind      queue.Change `json:"change" enum:"add,replace,remove,clear,stop,move,shuffle"`
	Restored  int          `json:"restored"`
	Removed   int          `json:"removed"`
	Reordered int          `json:"reordered"`
}

func undo(c *call, _ Voice) (undone, error) {
	result, err := c.actions.Undo(c.ctx, c.actor)
	return undone(result), err
}
