package main

import (
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"segue/internal/release/releasetest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

const (
	storeFile  = "/var/lib/segue/segue.db"
	enablement = "/etc/systemd/system/multi-user.target.wants/segue.service"
)

func install(t *testing.T, built string) *releasetest.System {
	t.Helper()
	system := releasetest.NewSystem(t)
	contains(t, system.Dpkg("--install", releasetest.Package(built)), "Put the bot's token in "+releasetest.SettingsFile)
	return system
}

func exists(system *releasetest.System, path string) bool {
	_, err := os.Lstat(system.Path(path))
	return err == nil
}

func testDebianChecks(t *testing.T, built string) {
	releasetest.Need(t, "lintian", "systemd-analyze")
	system := install(t, built)
	releasetest.Output(t, exec.Command("lintian", "--allow-root", "--fail-on", "error,warning", releasetest.Package(built)))

	// The system has none of the units that this one builds on, so it is checked
	// among this machine's. A mistyped key is only a warning, with status 0.
	unit := strings.Replace(system.Read("/usr/lib/systemd/system/segue.service"), "ExecStart=", "ExecStart="+system.Path("/"), 1)
	if err := os.WriteFile(system.Path("segue.service"), []byte(unit), 0o644); err != nil {
		t.Fatal(err)
	}
	report := releasetest.Output(t, exec.Command("systemd-analyze", "verify", "--man=no", system.Path("segue.service")))
	if strings.Contains(report, "segue.service") {
		t.Error(report)
	}
}

func testInstalled(t *testing.T, built string) {
	system := install(t, built)
	contains(t, system.Dpkg("--status", "segue"), "install ok installed", "Version: 1.2.0~rc.1\n", "Conffiles:\n "+releasetest.SettingsFile)
	contains(t, releasetest.Output(t, exec.Command(system.Path("/usr/bin/segue"), "version")), "segue v1.2.0-rc.1 (")
	contains(t, system.Read("/usr/share/doc/segue/docs/packages.md"), "segue-admin")
	if !exists(system, enablement) {
		t.Error("the service is not enabled")
	}

	if mode := system.Unit("KillMode"); !slices.Equal(mode, []string{"process"}) {
		t.Errorf("with KillMode=%s, systemd would end Lavalink when the bot crashes", mode)
	}

	user, _ := system.User()
	if user.Uid == 0 {
		t.Error("the service runs as root")
	}
	for path, want := range map[string]struct {
		mode  fs.FileMode
		owner uint32
	}{"/etc/segue": {0o750, 0}, releasetest.SettingsFile: {0o640, 0}, "/var/lib/segue": {0o700, user.Uid}} {
		info := testkit.Must(os.Stat(system.Path(path)))
		if info.Mode().Perm() != want.mode {
			t.Errorf("%s has the mode %v", path, info.Mode())
		}
		if ids := info.Sys().(*syscall.Stat_t); releasetest.IsRoot() && (ids.Uid != want.owner || ids.Gid != user.Gid) {
			t.Errorf("%s belongs to %d:%d", path, ids.Uid, ids.Gid)
		}
	}
}

func testMissingToken(t *testing.T, built string) {
	for name, token := range map[string]string{"missing": "", "refused": "not-the-token"} {
		t.Run(name, func(t *testing.T) {
			system := install(t, built)
			r := rig.New(t, rig.Options{Embedded: true})
			system.Configure(append(r.Env(), "DISCORD_TOKEN="+token)...)
			service := r.Supervise(system.Service())
			status := service.Exit()
			r.TakeViolations() // the simulator objects to a wrong token
			contains(t, service.Log(), "DISCORD_TOKEN")
			if !slices.Contains(system.Unit("RestartPreventExitStatus"), strconv.Itoa(status)) {
				t.Errorf("systemd would start the service again after status %d", status)
			}
		})
	}
}

func testLifecycle(t *testing.T, built string) {
	system := install(t, built)
	r := rig.New(t, rig.Options{Embedded: true})
	system.Configure(r.Env()...)
	settings := system.Read(releasetest.SettingsFile)

	service := system.Start(r)
	r.Queue("First", "Second", "Third")
	r.Hears("First")
	if releasetest.IsRoot() {
		contains(t, releasetest.Output(t, system.Admin("doctor")), system.Path(storeFile))
		contains(t, releasetest.Output(t, system.Admin("queue", "show", "--guild", r.Guild.ID)), "First", "Third")
	}

	// An upgrade, of a service that its admin has disabled.
	if err := os.Remove(system.Path(enablement)); err != nil {
		t.Fatal(err)
	}
	upgrade := releasetest.Package(releasetest.Build(t, "1.2.0"))
	if said := system.Dpkg("--refuse-downgrade", "--install", upgrade); strings.Contains(said, "token") || exists(system, enablement) {
		t.Errorf("the upgrade behaved like a first installation:\n%s", said)
	}
	contains(t, releasetest.Output(t, exec.Command(system.Path("/usr/bin/segue"), "version")), "segue v1.2.0 (")
	service.Stop()
	service = system.Start(r)
	r.Next("Second")
	service.Stop()

	system.Dpkg("--remove", "segue")
	if exists(system, "/usr/bin/segue") || system.Read(releasetest.SettingsFile) != settings {
		t.Error("a removal must take the program, and leave the settings")
	}
	system.Dpkg("--install", upgrade)
	service = system.Start(r)
	r.Next("Third")
	service.Stop()

	contains(t, system.Dpkg("--purge", "segue"), "queues and playlists are kept")
	if exists(system, "/etc/segue") || !exists(system, storeFile) {
		t.Error("a purge must take the settings, and leave the store")
	}
}

func testPurgeUnused(t *testing.T, built string) {
	system := install(t, built)
	for _, leftByLavalink := range []string{"lavalink/plugins", ".cache/JNA"} {
		if err := os.MkdirAll(system.Path("/var/lib/segue/"+leftByLavalink), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	system.Dpkg("--purge", "segue")
	for _, path := range []string{"/etc/segue", "/var/lib/segue", "/usr/share/doc/segue", enablement} {
		if exists(system, path) {
			t.Errorf("%s is left", path)
		}
	}
}
