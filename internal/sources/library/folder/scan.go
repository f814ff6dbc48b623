package folder

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"

	"golang.org/x/sync/errgroup"
)

const (
	// batchSize is how many files go into the index at once.
	batchSize = 500
	// readers is how many files are read at once, which a network share rewards.
	readers = 4
)

// Depth says how much a scan trusts the index.
type Depth int

const (
	// Changes reads only the files whose size or time has changed.
	Changes Depth = iota
	// Everything reads every file, and forgets what is on disks that are not mounted.
	Everything
)

// Report is the outcome of a scan.
type Report struct {
	Songs     int `json:"songs"`
	Albums    int `json:"albums"`
	Artists   int `json:"artists"`
	Playlists int `json:"playlists"`
	// Read counts the files that were new or changed, and Removed those that are gone.
	Read    int `json:"read"`
	Removed int `json:"removed"`
	// Problems are by path, and include those that earlier scans found.
	Problems []Problem `json:"problems"`
}

// Problem is a file or a directory that gives no music.
type Problem struct {
	// Path is within the folder.
	Path   string `json:"path"`
	Reason string `json:"reason"`
}

// scan is one pass over the folder.
type scan struct {
	*Folder
	root     *os.Root
	depth    Depth
	progress func()
	report   Report

	// unvisited starts as all the directories that the index has.
	unvisited map[string]directory
	// away has the directories that are unmounted or unreadable. All below them is kept.
	away      map[string]bool
	playlists []file
	hasAudio  bool

	// pending is written when it is full. removals are written at the end, so that
	// a file which has moved is never missing, and only if the folder is mounted.
	pending, removals changes
}

// Scan brings the index up to date, after any scan that another process has under
// way. If the folder is missing or empty it changes nothing. progress is called for
// each file that is read.
func (f *Folder) Scan(ctx context.Context, depth Depth, progress func()) (Report, error) {
	unlock, err := f.index.lock(ctx)
	if err != nil {
		return Report{}, err
	}
	defer func() { _ = unlock() }() // it ends with the process at the latest
	root, err := f.openRoot()
	if err != nil {
		return Report{}, f.setOutage(err)
	}
	defer root.Close()
	top, err := list(root, ".", nil)
	if err != nil {
		return Report{}, f.setOutage(unreadable(err))
	}

	s := &scan{Folder: f, root: root, depth: depth, progress: progress, away: map[string]bool{}}
	s.unvisited, err = f.index.directories(ctx)
	if err == nil {
		err = s.visit(ctx, top)
	}
	if err == nil && !s.hasAudio {
		err = f.setOutage(ErrEmpty)
	}
	if err == nil {
		err = s.finish(ctx)
	}
	return s.report, err
}

func (f *Folder) setOutage(err error) error {
	f.outage.Store(&err)
	return err
}

// EnsureScanned scans a folder that has no index yet, for a program that does not [Folder.Run].
func (f *Folder) EnsureScanned(ctx context.Context, progress func()) error {
	scanned, err := f.index.hasMark(ctx, markScanned)
	if err == nil && !scanned {
		_, err = f.Scan(ctx, Changes, progress)
	}
	return err
}

func (s *scan) visit(ctx context.Context, listed *listing) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	known := s.unvisited[listed.path]
	if known.isMount && !listed.isMount && len(listed.audio)+len(listed.subdirectories) == 0 && s.depth == Changes {
		return nil // it is left unvisited, like a mount point that has been removed
	}
	delete(s.unvisited, listed.path)
	if len(listed.audio) > 0 && !s.hasAudio {
		s.hasAudio = true
		s.outage.Store(nil)
	}
	s.report.Problems = append(s.report.Problems, listed.problems...)
	s.playlists = append(s.playlists, listed.playlists...)
	if known.fingerprint != listed.fingerprint || s.depth == Everything {
		if err := s.compare(ctx, listed); err != nil {
			return err
		}
	}
	for _, name := range listed.subdirectories {
		below, err := list(s.root, name, listed)
		if err != nil {
			s.keep(name, withoutPath(err).Error())
			continue
		}
		if err := s.visit(ctx, below); err != nil {
			return err
		}
	}
	return nil
}

func (s *scan) keep(directory, reason string) {
	s.away[directory] = true
	s.report.Problems = append(s.report.Problems, Problem{directory, "the folder cannot be read, so any songs from it are kept: " + reason})
}

func (s *scan) isAway(name string) bool {
	for ; name != "."; name = path.Dir(name) {
		if s.away[name] {
			return true
		}
	}
	return false
}

// compare reads what has changed in a directory. Its fingerprint is written with
// the last of those changes, so a scan that is cut short loses none.
func (s *scan) compare(ctx context.Context, listed *listing) error {
	known, err := s.index.filesIn(ctx, listed.path)
	if err != nil {
		return err
	}
	var changed []file
	for _, each := range listed.audio {
		if known[each.name] != each || s.depth == Everything {
			changed = append(changed, each)
		}
		delete(known, each.name)
	}
	updated := listed.directory
	for some := range slices.Chunk(changed, batchSize) {
		for _, read := range s.examineAll(some) {
			if read.unread {
				updated.fingerprint = ""
			}
			s.pending.files = append(s.pending.files, read)
		}
		if err := s.writeIfFull(ctx); err != nil {
			return err
		}
	}
	for _, gone := range known {
		s.removals.gone = append(s.removals.gone, gone)
	}
	if len(known) > 0 {
		s.removals.directories = append(s.removals.directories, updated)
	} else {
		s.pending.directories = append(s.pending.directories, updated)
	}
	return nil
}

func (s *scan) examineAll(files []file) []examined {
	results := make([]examined, len(files))
	var group errgroup.Group
	group.SetLimit(readers)
	for i, each := range files {
		group.Go(func() error {
			results[i] = examine(s.root, each)
			return nil
		})
		s.progress()
	}
	_ = group.Wait() // a file's failure is in its result
	s.report.Read += len(files)
	return results
}

func (s *scan) writeIfFull(ctx context.Context) error {
	if len(s.pending.files) < batchSize {
		return nil
	}
	full := s.pending
	s.pending = changes{}
	return s.index.apply(ctx, full)
}

func (s *scan) finish(ctx context.Context) error {
	for name, known := range s.unvisited {
		if known.isMount && s.depth == Changes && !s.isAway(name) {
			s.keep(name, "it is not mounted")
		}
	}
	for name := range s.unvisited {
		if s.isAway(name) {
			continue
		}
		gone, err := s.index.filesIn(ctx, name)
		if err != nil {
			return err
		}
		s.removals.gone, s.removals.goneDirectories = slices.AppendSeq(s.removals.gone, maps.Values(gone)), append(s.removals.goneDirectories, name)
	}
	s.report.Removed = len(s.removals.gone)
	for _, batch := range []changes{s.pending, s.removals} {
		if err := s.index.apply(ctx, batch); err != nil {
			return err
		}
	}
	if err := s.updatePlaylists(ctx); err != nil {
		return err
	}
	return s.summarize(ctx)
}

func (s *scan) summarize(ctx context.Context) error {
	r := &s.report
	err := s.index.db.QueryRowContext(ctx, `SELECT (SELECT count(*) FROM songs), (SELECT count(*) FROM albums),
		(SELECT count(*) FROM artists), (SELECT count(*) FROM playlists)`).Scan(&r.Songs, &r.Albums, &r.Artists, &r.Playlists)
	if err != nil {
		return fmt.Errorf("read the folder's index: %w", err)
	}
	stored, err := collect(ctx, s.index.db, func(p *Problem) []any { return []any{&p.Path, &p.Reason} },
		"SELECT iif(directory = '.', '', directory || '/') || name, problem FROM files WHERE problem != ''")
	r.Problems = append(r.Problems, stored...)
	slices.SortFunc(r.Problems, func(a, b Problem) int { return cmp.Compare(a.Path, b.Path) })
	return err
}
