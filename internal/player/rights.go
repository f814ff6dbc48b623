package player

// Right is a row of the table of who may do what.
type Right int

// The rights.
const (
	// Summon adds tracks, and calls the bot.
	Summon Right = iota
	// PlayNext adds tracks ahead of those that wait.
	PlayNext
	// PlayNow adds tracks that interrupt the current one.
	PlayNow
	// Control makes a change that costs nobody a track, such as a pause.
	Control
	Skip
	Remove
	// Seek changes which part of the current track is heard, or goes back from it.
	Seek
	// Move displaces the entries that it names, as an undo may too.
	Move
	Shuffle
	Clear
	// Stop takes the bot out of voice, with or without the queue.
	Stop
	// Silence keeps tracks from being heard without removing them: a sleep timer, or a volume near zero.
	Silence
	// FillPlaylist makes a server playlist, or adds to one.
	FillPlaylist
	// EditPlaylist changes a server playlist that exists.
	EditPlaylist
	Manage
)

// rules says who may do what. A right needs its first column, and the column of
// each setting that is on. Managers have every right, and looking needs none.
var rules = [...]rule{
	// right: {who, with a DJ role, with vote-skip, in a fair queue, whose tracks count}
	Summon:       {callers, all, all, all, named},
	PlayNext:     {callers, djs, all, djs, named},
	PlayNow:      {callers, djs, own, djs, playing},
	Control:      {listeners, djs, all, all, named},
	Skip:         {listeners, own, vote, all, named},
	Remove:       {listeners, own, own, all, named},
	Seek:         {listeners, djs, own, all, playing},
	Move:         {listeners, djs, own, all, named},
	Shuffle:      {listeners, djs, own, all, waiting},
	Clear:        {listeners, djs, own, all, waiting | requested},
	Stop:         {listeners, djs, own, all, playing | waiting | requested},
	Silence:      {listeners, djs, own, all, playing | waiting},
	FillPlaylist: {listeners, djs, all, all, named},
	EditPlaylist: {creator, all, all, all, named},
	Manage:       {managers, all, all, all, named},
}

type rule struct {
	who                              audience
	withDJRole, withVotes, whileFair limit
	affects                          tracks
}

// audience is who has a right while no setting limits it.
type audience int

const (
	// listeners are in the bot's voice channel, or in any while it is in none.
	listeners audience = iota
	// callers are listeners, and those in another channel while nobody would miss the bot.
	callers
	// creator is whoever made the playlist, and DJs, in voice or not.
	creator
	managers
)

// limit is what a setting leaves of a right to those who are no DJs.
type limit int

const (
	all limit = iota
	// own leaves it where only the actor's tracks are affected. Vote-skip also
	// leaves it to somebody whose vote alone would skip.
	own
	// vote is own, and its vote takes the place of the DJ role.
	vote
	djs
)

// tracks is the set of tracks that a right affects, beside those that the request names.
type tracks int

const (
	named   tracks = 0
	playing tracks = 1 << iota
	waiting
	// requested tracks are still being looked for.
	requested
)
