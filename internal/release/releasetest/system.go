package releasetest

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

// SettingsFile is where the package keeps the service's settings.
const SettingsFile = "/etc/segue/segue.env"

// System is a temporary folder that stands for the root of a Debian machine.
type System struct {
	t    testing.TB
	root string
}

// NewSystem returns a system with nothing installed. It skips the test where
// Debian's tools are missing.
func NewSystem(t testing.TB) *System {
	t.Helper()
	Need(t, "dpkg", "systemd-sysusers", "systemd-tmpfiles", "deb-systemd-helper")
	if !IsRoot() {
		Need(t, "fakeroot")
	}
	s := &System{t: t, root: t.TempDir()}
	s.check(os.Chmod(filepath.Dir(s.root), 0o755)) // the service's user must be able to get here
	s.check(os.Chmod(s.root, 0o755))
	s.check(os.MkdirAll(s.Path("/var/lib/dpkg"), 0o755))
	return s
}

// IsRoot reports whether files really get their owners, and the service its
// user. Otherwise all belongs to whoever runs the tests.
func IsRoot() bool { return os.Geteuid() == 0 }

func (s *System) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// Path returns where one of the system's paths really is.
func (s *System) Path(path string) string { return filepath.Join(s.root, path) }

// Read returns the text of one of the system's files.
func (s *System) Read(path string) string {
	s.t.Helper()
	content, err := os.ReadFile(s.Path(path))
	s.check(err)
	return string(content)
}

// Dpkg runs dpkg on the system, and returns what it printed. The maintainer
// scripts run with this machine's tools, and keep to the folder in DPKG_ROOT.
func (s *System) Dpkg(arguments ...string) string {
	s.t.Helper()
	line := []string{"dpkg", "--root=" + s.root, "--log=" + s.Path("dpkg.log"), "--force-script-chrootless", "--force-depends"}
	if !IsRoot() {
		line = append([]string{"fakeroot"}, line...)
	}
	command := exec.Command(line[0], append(line[1:], arguments...)...)
	command.Env = []string{"PATH=" + os.Getenv("PATH") + ":/usr/sbin:/sbin"}
	return Output(s.t, command)
}

// Package returns the path of the Debian package in a folder from [Build].
func Package(folder string) string {
	return testkit.Must(filepath.Glob(filepath.Join(folder, "*_"+runtime.GOARCH+".deb")))[0]
}

// Configure adds NAME=value lines to the settings file, as an admin would.
// It leaves out SEGUE_DATA_DIR, which is the package's business.
func (s *System) Configure(settings ...string) {
	s.t.Helper()
	settings = slices.DeleteFunc(slices.Clone(settings), func(line string) bool { return strings.HasPrefix(line, "SEGUE_DATA_DIR=") })
	text := s.Read(SettingsFile) + strings.Join(settings, "\n") + "\n"
	s.check(os.WriteFile(s.Path(SettingsFile), []byte(text), 0))
}

// Unit returns the words of every line of the installed unit that sets a key.
func (s *System) Unit(key string) (words []string) {
	s.t.Helper()
	for line := range strings.Lines(s.Read("/usr/lib/systemd/system/segue.service")) {
		if value, found := strings.CutPrefix(line, key+"="); found {
			words = append(words, strings.Fields(value)...)
		}
	}
	return words
}

// User returns the ids and the home of the unit's user, from the system's own /etc/passwd.
func (s *System) User() (ids syscall.Credential, home string) {
	s.t.Helper()
	name := s.Unit("User")[0]
	for line := range strings.Lines(s.Read("/etc/passwd")) {
		if fields := strings.Split(line, ":"); fields[0] == name {
			ids.Uid, ids.Gid = uint32(testkit.Must(strconv.Atoi(fields[2]))), uint32(testkit.Must(strconv.Atoi(fields[3])))
			return ids, fields[5]
		}
	}
	s.t.Fatalf("the package made no user %s", name)
	return ids, ""
}

// Service returns the unit's command, with its folder, environment and user.
// It has none of the confinement, which only a running systemd can set up.
func (s *System) Service() *exec.Cmd {
	s.t.Helper()
	ids, home := s.User()
	line := s.Unit("ExecStart")
	command := exec.Command(s.Path(line[0]), line[1:]...)
	command.Dir = s.Path(s.Unit("WorkingDirectory")[0])
	command.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + s.Path(home)}
	for _, variable := range s.Unit("Environment") {
		command.Env = append(command.Env, strings.Replace(variable, "=/", "="+s.root+"/", 1))
	}
	if IsRoot() {
		command.SysProcAttr = &syscall.SysProcAttr{Credential: &ids}
	}
	return command
}

// Start runs [System.Service] with further variables, and waits until it is
// ready for commands. The settings must point it at the rig.
func (s *System) Start(r *rig.Rig, env ...string) *rig.Process {
	s.t.Helper()
	command := s.Service()
	command.Env = append(command.Env, env...)
	service := r.Supervise(command)
	// On a busy machine Java can outlast a test's usual patience. Segue gives it a limit, and then exits.
	for service.Running() && !strings.Contains(service.Log(), "serving HTTP") {
		time.Sleep(50 * time.Millisecond)
	}
	service.Ready()
	r.Until("the commands are registered", func() bool { return len(r.Discord.Commands()) > 0 })
	return service
}

// Admin returns a call of the installed segue-admin, which works only if [IsRoot].
// The script is given the system's paths, and ids for the user whom this machine does not know.
func (s *System) Admin(arguments ...string) *exec.Cmd {
	s.t.Helper()
	ids, _ := s.User()
	script := strings.NewReplacer(
		" /", " "+s.root+"/", "=/", "="+s.root+"/", "--init-groups", "--clear-groups",
		"--reuid=segue", "--reuid="+strconv.Itoa(int(ids.Uid)), "--regid=segue", "--regid="+strconv.Itoa(int(ids.Gid)),
	).Replace(s.Read("/usr/sbin/segue-admin"))
	return exec.Command("sh", append([]string{"-c", script, "segue-admin"}, arguments...)...)
}
