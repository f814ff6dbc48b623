package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/urfave/cli/v2"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

var update = flag.Bool("update", false, "rewrite the files that the scripts compare with")

func TestMain(m *testing.M) { rig.Main(m) }

// worlds holds the simulators' options for each script that needs more than one plain node.
var worlds = map[string]sim.Options{
	"nodes":               {Nodes: make([]nodesim.Options, 2)},
	"routeplanner":        {Nodes: []nodesim.Options{{RoutePlanner: true, FailingAddresses: []string{"2001:db8:0:0:0:0:0:7", "192.0.2.1", "192.0.2.2"}}, {}}},
	"routeplanner_unused": {Nodes: []nodesim.Options{{RoutePlanner: true}}},
	"doctor_plugins":      {Nodes: []nodesim.Options{{Plugins: []string{}}}},
	"sources":             {Nodes: []nodesim.Options{{Sources: []string{"youtube", "soundcloud", "http"}}}},
	"own_plugin": {Nodes: []nodesim.Options{
		{Plugins: []string{nodesim.SeguePlugin}},
		{Plugins: []string{nodesim.SeguePlugin}, PluginVersions: map[string]string{nodesim.SeguePlugin: "2.0.1"}},
	}},
	"doctor_faults": {
		Discord: discordsim.Options{IdentifiesUsed: 999},
		Nodes:   []nodesim.Options{{Version: "4.1.1"}, {Plugins: []string{}, Sources: []string{"soundcloud"}}},
	},
}

// TestScripts runs each script in testdata/script on each store, in a simulated
// world of its own. See [stage.commands] for what a script can do.
func TestScripts(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		commands := map[string]func(*testscript.TestScript, bool, []string){}
		for name := range new(stage).commands() {
			commands[name] = func(script *testscript.TestScript, negated bool, arguments []string) {
				if negated {
					script.Fatalf("%s cannot be negated", name)
				}
				current := script.Value(stageKey{}).(*stage)
				current.script = script
				current.commands()[name](arguments...)
			}
		}
		testscript.Run(t, testscript.Params{
			Dir: "testdata/script", Cmds: commands, UpdateScripts: *update && options.Embedded,
			Setup: func(env *testscript.Env) error { return setUp(env, options) },
		})
	})
}

type stageKey struct{}

// stage is the world of one script.
type stage struct {
	*rig.Rig
	script *testscript.TestScript
}

func setUp(env *testscript.Env, options rig.Options) error {
	t := env.T().(testing.TB)
	options.Sim = worlds[path.Base(t.Name())]
	r := rig.New(t, options)
	env.Values[stageKey{}] = &stage{Rig: r}
	env.Vars = append(env.Vars, r.Env()...)
	env.Setenv("PATH", filepath.Dir(rig.Binary())+string(os.PathListSeparator)+env.Getenv("PATH"))
	env.Setenv("GUILD", string(r.ID))
	env.Setenv("CLOSED", testkit.FreeAddr(t))
	for _, node := range r.Nodes {
		env.Setenv(strings.ToUpper(node.Name), strings.TrimPrefix(node.URL, "http://"))
	}
	testdata, err := filepath.Abs("testdata")
	env.Setenv("TESTDATA", testdata)
	return err
}

// run calls the program, and expects a status and no secret in what it prints.
func (s *stage) run(status string, arguments ...string) {
	got := 0
	if failure, ok := errors.AsType[*exec.ExitError](s.script.Exec("segue", arguments...)); ok {
		got = failure.ExitCode()
	}
	if strconv.Itoa(got) != status {
		s.script.Fatalf("the status is %d", got)
	}
	s.discreet("stdout", "stderr")
}

func (s *stage) discreet(files ...string) {
	forbidden := []string{s.Discord.Token, rig.APIKey, "\x1b", "\u009b", "DATA RACE"}
	for _, node := range s.Nodes {
		forbidden = append(forbidden, node.Password)
		for _, session := range node.Sessions() {
			forbidden = append(forbidden, session.ID)
		}
	}
	for _, file := range files {
		for _, text := range forbidden {
			if strings.Contains(s.script.ReadFile(file), text) {
				s.script.Fatalf("%s holds %q", file, text)
			}
		}
	}
}

// refuse expects a status, one line that names the cause, and no change.
func (s *stage) refuse(status, cause string, arguments ...string) {
	s.unchanged(func() { s.run(status, arguments...) })
	line := s.script.ReadFile("stderr")
	if !regexp.MustCompile(`^segue: .*`+cause+`.*\n$`).MatchString(line) || s.script.ReadFile("stdout") != "" {
		s.script.Fatalf("the output is not one line about %q", cause)
	}
}

func (s *stage) unchanged(act func()) {
	before := testkit.Must(s.Store().Revision(s.T.Context(), s.ID))
	act()
	if after := testkit.Must(s.Store().Revision(s.T.Context(), s.ID)); after != before && (s.Bot == nil || !s.Bot.Running()) {
		s.script.Fatalf("the guild was written")
	}
}

func TestEveryCommandHasAnExampleAndAScript(t *testing.T) {
	var scripts string
	for _, name := range testkit.Must(filepath.Glob("testdata/script/*")) {
		scripts += string(testkit.Must(os.ReadFile(name)))
	}
	reference := string(testkit.Must(os.ReadFile("../../docs/cli.md")))
	var visit func(prefix string, commands []*cli.Command)
	visit = func(prefix string, commands []*cli.Command) {
		for _, command := range commands {
			name := prefix + command.Name
			if !strings.Contains(command.Description, "segue "+name) {
				t.Errorf("%s has no example in its help", name)
			}
			if !strings.Contains(reference, "`"+name) {
				t.Errorf("%s is not in the reference", name)
			}
			if !strings.Contains(scripts, "\nsegue "+name) && name != "run" {
				t.Errorf("%s succeeds in no script", name)
			}
			visit(name+" ", command.Subcommands)
		}
	}
	visit("", newApp().Commands)
}
