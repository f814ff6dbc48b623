package bench_test

import (
	"context"
	"strings"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"segue/deploy"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/realnode"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

// firstByte is how long the source takes to begin each answer.
const firstByte = 500 * time.Millisecond

// startRealNode starts a node with the settings and the heap of segue up. It
// gives Java back the compiler and the collector that the tests' nodes do without.
func startRealNode(b *testing.B, options realnode.Options, javaOptions ...string) *realnode.Node {
	options.Settings = []byte(deploy.ApplicationYML)
	options.Env = append(options.Env, "_JAVA_OPTIONS=-Xmx1g -XX:TieredStopAtLevel=4 -XX:-UseSerialGC "+strings.Join(javaOptions, " "))
	return rig.StartRealNode(b, options)
}

// source is a slow site.
type source struct{ *tone.Server }

func newSource(b *testing.B) source {
	realnode.Jar(b)
	s := source{tone.NewServer()}
	b.Cleanup(s.Close)
	return s
}

func (s source) track(number, seconds int, format tone.Format) *tone.File {
	file := testkit.Must(s.Add(tone.Track{Number: number, Seconds: seconds}, format))
	file.SetFault(tone.Fault{Delay: firstByte})
	return file
}

// stage is a world whose bot plays through a real node.
type stage struct {
	*rig.Rig
	rooms []rig.Room
}

func newStage(b *testing.B, node *realnode.Node, guilds int) *stage {
	options := rig.OnRealNodes(node)
	options.RedisURL = redistest.Start(b, "appendfsync everysec").URL()
	options.Env = append(options.Env, "LAVALINK_PASSWORD="+node.Password) // the baseline reads none from the address
	s := &stage{Rig: rig.New(b, options)}
	for range guilds {
		s.rooms = append(s.rooms, s.AddRoom("Guild"))
	}
	return s
}

func (s *stage) startSegue() *rig.Process { return s.Start() }

func (s *stage) startBaseline() *rig.Process {
	bot := launchBaseline(s.Rig)
	s.T.Cleanup(func() {
		if s.T.Failed() {
			s.T.Logf("the baseline's log:\n%s", bot.Log())
		}
	})
	s.Until("the baseline is ready", func() bool { return len(s.Discord.Commands()) > 0 })
	return bot
}

// inEveryRoom acts in all rooms at once, with their starts spread over a time.
func (s *stage) inEveryRoom(spread time.Duration, act func(index int, room rig.Room) error) {
	var acting errgroup.Group
	for i, room := range s.rooms {
		acting.Go(func() error {
			time.Sleep(spread * time.Duration(i) / time.Duration(len(s.rooms)))
			return act(i, room)
		})
	}
	if err := acting.Wait(); err != nil {
		s.T.Fatal(err)
	}
}

func (s *stage) queue(room rig.Room, files []*tone.File) error {
	for _, file := range files {
		if err := s.ask(room, "play", discordsim.Args{"query": file.URL}); err != nil {
			return err
		}
	}
	return nil
}

// ask runs a command and waits for its answer. Unlike [rig.Room.Do], any goroutine may call it.
func (s *stage) ask(room rig.Room, command string, arguments discordsim.Args) error {
	ctx, cancel := context.WithTimeout(s.T.Context(), testkit.Patience)
	defer cancel()
	_, err := room.Ada.Run(command, arguments).Wait(ctx)
	return err
}
