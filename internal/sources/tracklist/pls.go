package tracklist

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var plsLine = regexp.MustCompile(`(?i)^(file|ref|title)(\d+)\s*=\s*(.*)$`)

// parsePLS also reads the form of ASX that has Ref1 for File1.
func (c *collector) parsePLS(text string) {
	c.Format = PLS
	byIndex := map[int]Item{}
	for number, line := range numbered(text) {
		if len(c.Items)+len(byIndex) > MaxItems {
			break
		}
		match := plsLine.FindStringSubmatch(clip(line, longestValue))
		if match == nil {
			continue
		}
		index, _ := strconv.Atoi(match[2])
		item, value := byIndex[index], unwrapped(match[3])
		switch {
		case strings.EqualFold(match[1], "title"):
			item.Line, item.Title = cmp.Or(item.Line, number), value
		case item.Link == "":
			item.Line, item.Link = number, value
		default: // two lists pasted together both count from 1
			c.addInOrder(byIndex)
			item = Item{Line: number, Link: value}
		}
		byIndex[index] = item
	}
	c.addInOrder(byIndex)
}

// addInOrder empties byIndex.
func (c *collector) addInOrder(byIndex map[int]Item) {
	for _, index := range slices.Sorted(maps.Keys(byIndex)) {
		c.add(byIndex[index])
	}
	clear(byIndex)
}
