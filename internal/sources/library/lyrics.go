package library

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var (
	lineTime = regexp.MustCompile(`^\s*\[(\d{1,4}):(\d{1,2})(?:[.:,](\d{1,3}))?\]`)
	wordTime = regexp.MustCompile(`<\d+:\d+(?:[.:]\d+)?>`)
	// header matches LRC's own tags, and not a singer's "[Chorus: both]".
	header   = regexp.MustCompile(`(?i)^\[(ar|al|ti|au|by|re|ve|la|id|tool|length|offset):(.*)\]$`)
	newlines = strings.NewReplacer("\r\n", "\n", "\r", "\n")
)

// ParseLyrics reads LRC or plain text. Text without words gives no lines.
func ParseLyrics(text string) Lyrics {
	var timed, plain []Line
	var sooner time.Duration
	for line := range strings.Lines(newlines.Replace(strings.TrimPrefix(text, "\ufeff"))) {
		starts, words := cutTimes(line)
		for _, start := range starts {
			timed = append(timed, Line{Start: start, Text: words})
		}
		tag := header.FindStringSubmatch(words)
		switch {
		case tag == nil && starts == nil:
			plain = append(plain, Line{Text: words})
		case tag != nil && strings.EqualFold(tag[1], "offset"):
			milliseconds, _ := strconv.ParseInt(strings.TrimSpace(tag[2]), 10, 32) // what is no number shifts nothing
			sooner = time.Duration(milliseconds) * time.Millisecond
		}
	}
	if !slices.ContainsFunc(timed, hasWords) {
		return Lyrics{Lines: trimBlank(plain)}
	}
	slices.SortStableFunc(timed, func(a, b Line) int { return cmp.Compare(a.Start, b.Start) })
	for i := range timed {
		timed[i].Start = max(timed[i].Start-sooner, 0)
	}
	return Lyrics{Lines: timed, Timed: true}
}

// cutTimes splits a line into its times, of which a refrain has several, and its words.
func cutTimes(line string) (starts []time.Duration, words string) {
	for stamp := lineTime.FindStringSubmatch(line); stamp != nil; stamp = lineTime.FindStringSubmatch(line) {
		start, _ := time.ParseDuration(stamp[1] + "m" + stamp[2] + "." + stamp[3] + "0s") // the pattern admits only digits
		starts = append(starts, start)
		line = line[len(stamp[0]):]
	}
	return starts, strings.TrimSpace(wordTime.ReplaceAllString(line, ""))
}

func hasWords(line Line) bool { return line.Text != "" }

func trimBlank(lines []Line) []Line {
	first := slices.IndexFunc(lines, hasWords)
	if first < 0 {
		return nil
	}
	for !hasWords(lines[len(lines)-1]) {
		lines = lines[:len(lines)-1]
	}
	return lines[first:]
}
