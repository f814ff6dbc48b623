package text

import (
	"errors"
	"strings"

	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

// itemProblems are the reasons for which one line of a list gives no track.
var itemProblems = map[error]string{
	tracklist.ErrAlbum:       "list.item.album",
	tracklist.ErrArtist:      "list.item.artist",
	tracklist.ErrNotATrack:   "list.item.not_a_track",
	resolve.ErrNoOtherSource: "list.item.no_other_source",
}

// unreadableFiles holds the advice for each kind of file, and whether it names what was seen there.
var unreadableFiles = map[tracklist.Seen]struct {
	message string
	names   bool
}{
	tracklist.Binary:        {"list.file.binary", false},
	tracklist.Archive:       {"list.file.archive", false},
	tracklist.WebPage:       {"list.file.web_page", false},
	tracklist.LiveStream:    {"list.file.live_stream", false},
	tracklist.UnknownXML:    {"list.file.unknown_xml", true},
	tracklist.UnknownJSON:   {"list.file.unknown_json", false},
	tracklist.UnknownTable:  {"list.file.unknown_table", false},
	tracklist.UnknownText:   {"list.file.unknown_text", true},
	tracklist.Malformed:     {"list.file.malformed", true},
	tracklist.NewerFormat:   {"list.file.newer_format", true},
	tracklist.OtherCodePage: {"list.file.other_code_page", false},
	tracklist.LongLine:      {"list.file.long_line", false},
	tracklist.TooComplex:    {"list.file.too_complex", true},
}

// ListNotes says how a list was read, and what was taken in place of what it asked for.
func (p Printer) ListNotes(found resolve.Result) []string {
	notes := p.LibraryNotes(found.LibrariesDown)
	if found.File.Format != "" {
		notes = append(notes, p.explainFile(found.File))
	}
	for _, source := range found.SourcesOff {
		notes = append(notes, p.ExplainCause(source, resolve.SourceOff))
	}
	if found.ByName > 0 {
		notes = append(notes, p.Say("list.found_by_name", "count", found.ByName))
	}
	if found.File.AsksShuffle {
		notes = append(notes, p.Say("list.not_shuffled"))
	}
	if found.OtherStreams > 0 {
		notes = append(notes, p.Say("list.took_one_stream"))
	}
	return notes
}

func (p Printer) explainFile(file resolve.File) string {
	switch {
	case file.Format == tracklist.Text:
		return p.Say("list.read_as_text")
	case len(file.Columns) == 0:
		return p.Say("list.read_as", "format", file.Format)
	}
	return p.Say("list.read_columns", "format", file.Format, "columns", p.Quote(strings.Join(file.Columns, ", "), 150))
}

// explainList returns "" unless err refuses a list, or a line of one.
func (p Printer) explainList(err error) string {
	if none, ok := errors.AsType[*resolve.NoTrackError](err); ok && len(none.LeftOut) > 1 {
		return p.explainNoTrack(none)
	}
	if refusal, ok := errors.AsType[*tracklist.SchemeError](err); ok {
		return p.explainScheme(refusal.Scheme)
	}
	if long, ok := errors.AsType[*tracklist.TooLongError](err); ok {
		return p.Say("list.too_long", "count", queue.MaxTracks, "line", long.Line)
	}
	if file, ok := errors.AsType[*tracklist.UnreadableError](err); ok {
		return p.explainUnreadable(file)
	}
	for problem, message := range itemProblems {
		if errors.Is(err, problem) {
			return p.Say(message)
		}
	}
	return ""
}

func (p Printer) explainScheme(scheme string) string {
	if scheme == "file" {
		return p.Say("query.local_file")
	}
	return p.Say("query.scheme", "scheme", p.Quote(scheme, 20))
}

func (p Printer) explainNoTrack(none *resolve.NoTrackError) string {
	const named = 3
	said := append([]string{p.Say("list.nothing_playable")}, p.ListNotes(resolve.Result{File: none.File, SourcesOff: none.SourcesOff})...)
	for _, item := range none.LeftOut[:min(named, len(none.LeftOut))] {
		said = append(said, p.Say("list.line_problem", "line", item.Line, "item", p.Quote(item.String(), 50), "reason", p.ExplainFailure(item.Problem)))
	}
	if more := len(none.LeftOut) - named; more > 0 {
		said = append(said, p.Say("list.more_problems", "number", more))
	}
	return p.Sentences(said...)
}

func (p Printer) explainUnreadable(file *tracklist.UnreadableError) string {
	seen, advice := strings.Join(file.Names, ", "), unreadableFiles[file.Seen]
	if file.Seen == tracklist.UnknownXML {
		seen = "<" + seen + ">"
	}
	seen = p.Quote(seen, 150)
	said := []string{p.Say("list.unreadable"), p.Say(advice.message, "names", seen)}
	if seen != "" && !advice.names {
		said = append(said, p.Say("list.found", "names", seen))
	}
	if file.Line > 0 {
		said = append(said, p.Say("list.faulty_line", "line", file.Line))
	}
	return p.Sentences(said...)
}
