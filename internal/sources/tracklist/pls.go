package tracklist

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"segue/queue"
)

var plsLine = regexp.MustCompile(`(?i)^(file|title)(\d+)\s*=\s*(.*)$`)

func (c *collector) parsePLS(text string) {
	byIndex := map[int]Item{}
	for number, line := range numbered(text) {
		if len(c.items)+len(byIndex) > queue.MaxTracks {
			break
		}
		match := plsLine.FindStringSubmatch(line)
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
