package text

import (
	"errors"
	"fmt"
	"strings"

	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

const (
	readAsText     = "I read the file as plain text, with a link or a title on each line."
	readAs         = "I read the file as %s."
	readColumns    = "I read the file as %s, and used: %s."
	notShuffled    = "The file asks to be shuffled. I kept its order, so shuffle it when you queue it."
	foundOneByName = "1 track was found by artist and title, because its link could not be played."
	foundByName    = "%s tracks were found by artist and title, because their links could not be played."
	tookOneStream  = "I took the list for one station's mirrors, and kept the first that answered. To keep every stream, use /playlist import."

	noTrackInList = "Nothing in the list can be played."
	listedProblem = "Line %d, “%s”: %s"
	moreProblems  = "Other lines that were left out: %s."

	schemeRefused = "I cannot play %s links. Give a link that starts with http or https."
	localRefused  = "That is a file on somebody's disk, which I cannot open. Upload it with /playfile, or give a link that starts with http or https."
	listTooLong   = "That list is too long: the limit is %s tracks. Split it before line %s."
	unreadable    = "I cannot read that file as a list of tracks."
	faultyLine    = "The fault is in line %s."
	foundInFile   = "I found: %s."
)

// itemProblems are the reasons for which one line of a list gives no track.
var itemProblems = map[error]string{
	tracklist.ErrAlbum:       "It is an album, not a track.",
	tracklist.ErrArtist:      "It is an artist, not a track.",
	tracklist.ErrNotATrack:   "It is not a track.",
	resolve.ErrNoOtherSource: "Its source is off, and no other has it by artist and title.",
}

// names stands for what was seen in the file, in the sentences below.
const names = "{names}"

var unreadableFiles = map[tracklist.Seen]string{
	tracklist.Binary:        "It is not a text file. Save it as plain text, CSV or XLSX.",
	tracklist.Archive:       "It is an archive. Unpack it and import one list, or save a spreadsheet as XLSX or CSV.",
	tracklist.WebPage:       "It is a web page. Import the playlist's own link, or an exported file.",
	tracklist.LiveStream:    "It describes one live stream. Play its link instead.",
	tracklist.UnknownXML:    "It is XML that starts with <" + names + ">. I read XSPF, WPL, ASX and iTunes XML.",
	tracklist.UnknownJSON:   "It is JSON with no tracks. Each needs a link, or a title and an artist.",
	tracklist.UnknownTable:  "It is a table with no column of links or titles. Head its columns Title and Artist, or URL.",
	tracklist.UnknownText:   "It looks like " + names + ". Save it as CSV, or with a link or a title on each line.",
	tracklist.Malformed:     "It is " + names + " that is damaged or incomplete. Export it again.",
	tracklist.NewerFormat:   "It is in format " + names + ", of a newer Segue. The host must upgrade.",
	tracklist.OtherCodePage: "It is neither Unicode nor Windows-1252. Save it as UTF-8.",
	tracklist.LongLine:      "A line is too long for a link or a title. Put each track on a line of its own.",
	tracklist.TooComplex:    "It is " + names + " that is nested too deeply, or unpacks to too much. Save the tracks as CSV.",
}

// ListNotes says how a list was read, and what was taken in place of what it asked for.
func ListNotes(found resolve.Result) []string {
	notes := LibraryNotes(found.LibrariesDown)
	if found.File.Format != "" {
		notes = append(notes, explainFile(found.File))
	}
	for _, source := range found.SourcesOff {
		notes = append(notes, ExplainCause(source, resolve.SourceOff))
	}
	if found.ByName == 1 {
		notes = append(notes, foundOneByName)
	} else if found.ByName > 1 {
		notes = append(notes, fmt.Sprintf(foundByName, Number(found.ByName)))
	}
	if found.File.AsksShuffle {
		notes = append(notes, notShuffled)
	}
	if found.OtherStreams > 0 {
		notes = append(notes, tookOneStream)
	}
	return notes
}

func explainFile(file resolve.File) string {
	switch {
	case file.Format == tracklist.Text:
		return readAsText
	case len(file.Columns) == 0:
		return fmt.Sprintf(readAs, file.Format)
	}
	return fmt.Sprintf(readColumns, file.Format, Cut(strings.Join(file.Columns, ", "), 150))
}

// explainList returns "" unless err refuses a list, or a line of one.
func explainList(err error) string {
	if none, ok := errors.AsType[*resolve.NoTrackError](err); ok && len(none.LeftOut) > 1 {
		return explainNoTrack(none)
	}
	if refusal, ok := errors.AsType[*tracklist.SchemeError](err); ok {
		return explainScheme(refusal.Scheme)
	}
	if long, ok := errors.AsType[*tracklist.TooLongError](err); ok {
		return fmt.Sprintf(listTooLong, Number(queue.MaxTracks), Number(long.Line))
	}
	if file, ok := errors.AsType[*tracklist.UnreadableError](err); ok {
		return explainUnreadable(file)
	}
	for problem, sentence := range itemProblems {
		if errors.Is(err, problem) {
			return sentence
		}
	}
	return ""
}

func explainScheme(scheme string) string {
	if scheme == "file" {
		return localRefused
	}
	return fmt.Sprintf(schemeRefused, Cut(scheme, 20))
}

func explainNoTrack(none *resolve.NoTrackError) string {
	const named = 3
	said := append([]string{noTrackInList}, ListNotes(resolve.Result{File: none.File, SourcesOff: none.SourcesOff})...)
	for _, item := range none.LeftOut[:min(named, len(none.LeftOut))] {
		said = append(said, fmt.Sprintf(listedProblem, item.Line, Cut(item.String(), 50), ExplainFailure(item.Problem)))
	}
	if more := len(none.LeftOut) - named; more > 0 {
		said = append(said, fmt.Sprintf(moreProblems, Number(more)))
	}
	return strings.Join(said, " ")
}

func explainUnreadable(file *tracklist.UnreadableError) string {
	seen, advice := Cut(strings.Join(file.Names, ", "), 150), unreadableFiles[file.Seen]
	said := []string{unreadable, strings.Replace(advice, names, seen, 1)}
	if seen != "" && !strings.Contains(advice, names) {
		said = append(said, fmt.Sprintf(foundInFile, seen))
	}
	if file.Line > 0 {
		said = append(said, fmt.Sprintf(faultyLine, Number(file.Line)))
	}
	return strings.Join(said, " ")
}
