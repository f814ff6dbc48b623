package e2e_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

// crowd sends one guild's commands in TestChaos, and remembers what it was told.
type crowd struct {
	rig.Room
	random *rand.Rand
	// asked is the number of the latest track asked for.
	asked atomic.Int64
	// mustJoin says that the guild was erased, and the bot has to be called back.
	mustJoin atomic.Bool
	// confirmed holds the tracks that were said to be queued, less those said to be skipped or removed.
	confirmed map[string]bool
	// unanswered counts the skips and removals that may or may not have happened.
	unanswered int
	// erased holds the tracks that were waiting when the guild lost its last copy.
	erased []string
}

var droppedTitle = regexp.MustCompile(`^(?:Skipped|Removed) \*\*(.+?)\*\*`)

func (c *crowd) title(number int64) string { return fmt.Sprintf("%s track %05d", c.Guild.Name, number) }

func (c *crowd) act(r *rig.Rig) {
	line, title := "", ""
	switch roll := c.random.IntN(100); {
	case c.mustJoin.Load():
		line = "/join"
	case roll < 40:
		title = c.title(c.asked.Add(1))
		line = "/play " + r.Catalogue.Song(title, time.Duration(4000+c.random.IntN(3000))*time.Millisecond).URI
	default:
		lines := []string{"/skip", "/remove 2", "/pause", "/resume", "/resume", "/resume", "/volume 60", "/queue", "/filter preset 8d", "/filter reset"}
		line = lines[c.random.IntN(len(lines))]
	}
	// A bot that was killed after deferring never answers.
	ctx, cancel := context.WithTimeout(c.T.Context(), 25*time.Second)
	defer cancel()
	reply, err := c.Ada.Type(line).Wait(ctx)
	uncertain := err != nil || strings.Contains(reply.Content, "restarting")
	switch dropped := droppedTitle.FindStringSubmatch(reply.Content); {
	case uncertain && (line == "/skip" || line == "/remove 2"):
		c.unanswered++
	case dropped != nil:
		delete(c.confirmed, dropped[1])
	case title != "" && err == nil && len(reply.Embeds) > 0:
		c.confirmed[title] = true
	}
}

// verify checks that each confirmed track was heard once, in order, or still
// waits. It returns how many are missing because the guild was erased.
func (c *crowd) verify(r *rig.Rig) (excused int) {
	missing := maps.Clone(c.confirmed)
	for _, entry := range c.Stored().Entries() {
		delete(missing, entry.Track.Title)
	}
	var previous nodesim.Play
	for _, play := range r.Heard(c.Guild.ID) {
		delete(missing, play.Title)
		if play.Title < previous.Title || play.Title == previous.Title && (play.From-previous.To).Abs() > 3*time.Second {
			c.T.Errorf("%s (%s) heard\n%s, and then\n%s", c.Guild.Name, c.Guild.ID, describe(previous), describe(play))
		}
		previous = play
	}
	for _, title := range c.erased {
		if missing[title] {
			delete(missing, title)
			excused++
		}
	}
	if len(missing) > c.unanswered {
		c.T.Errorf("lost: %q", slices.Sorted(maps.Keys(missing)))
	}
	return excused
}

const toTheMillisecond = "15:04:05.000"

func describe(play nodesim.Play) string {
	return fmt.Sprintf("%s from %v to %v of %v, on %v from %s to %s (%s)", play.Title, play.From.Round(time.Millisecond),
		play.To.Round(time.Millisecond), play.Length, play.Node, play.Began.Format(toTheMillisecond), play.Until.Format(toTheMillisecond), play.End)
}
