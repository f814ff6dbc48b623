package release

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"segue/internal/release/releasetest"
	"segue/internal/sim/testkit"
)

func TestParseVersion(t *testing.T) {
	for text, want := range map[string]Version{
		"1.2.0": "v1.2.0", "v1.2.0": "v1.2.0", "1.3.0-rc.1": "v1.3.0-rc.1", "2.0.0+my-build": "v2.0.0+my-build",
		"": "", "v": "", "1.2": "", "1": "", "01.2.0": "", "latest": "", "1.2.0 ": "", "1.2.0/../x": "", "1.2.0-a b": "",
	} {
		if got, err := ParseVersion(text); got != want || (err == nil) != (want != "") {
			t.Errorf("%q gave %q, %v; want %q", text, got, err, want)
		}
	}
}

func TestDpkgSortsVersionsAsTheyWereReleased(t *testing.T) {
	releasetest.Need(t, "dpkg")
	ascending := []Version{
		"v0.0.0-20260102030405-ffffffffffff", "v0.0.0-20260102030406-000000000000", "v1.2.0", "v1.2.0+dirty", "v1.2.0+my-build",
		"v1.2.1-0.20260102030405-0123456789ab", "v1.2.1-rc.1", "v1.2.1-rc.1.0.20260102030405-0123456789ab", "v1.2.1-rc.2",
		"v1.2.1-rc.10", "v1.2.1", "v1.10.0",
	}
	for i, later := range ascending[1:] {
		releasetest.Output(t, exec.Command("dpkg", "--compare-versions", ascending[i].debian(), "lt", later.debian()))
	}
}

func TestVersionAndDateComeFromGit(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		t.Skip("this test needs git")
	}
	for name, value := range map[string]string{
		"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_CONFIG_SYSTEM": os.DevNull, "GIT_COMMITTER_DATE": "2026-01-02T05:04:05+02:00", "SOURCE_DATE_EPOCH": "",
	} {
		t.Setenv(name, value)
	}
	source := checkout(t.TempDir())
	git := func(line string) string {
		return testkit.Must(source.git(t.Context(), strings.Fields("-c user.name=test -c user.email=test@example.com "+line)...))
	}
	expect := func(want string) {
		t.Helper()
		want = strings.Replace(want, "HASH", git("rev-parse HEAD")[:12], 1)
		if got, err := source.version(t.Context()); string(got) != want || err != nil {
			t.Errorf("the version is %q, %v; want %q", got, err, want)
		}
	}

	git("init")
	if got, err := source.version(t.Context()); err == nil {
		t.Errorf("with no commit, the version is %q", got)
	}
	git("commit --allow-empty --message first")
	expect("v0.0.0-20260102030405-HASH")
	for _, tag := range []string{"v1.9.0", "v1.10.0", "v1.10.0-rc.1", "v2", "nightly"} {
		git("tag " + tag)
	}
	expect("v1.10.0")
	git("commit --allow-empty --message second")
	expect("v1.10.1-0.20260102030405-HASH")
	if err := os.WriteFile(filepath.Join(string(source), "new.go"), nil, 0o644); err != nil {
		t.Fatal(err)
	}
	expect("v1.10.1-0.20260102030405-HASH+dirty")

	for epoch, want := range map[string]string{"": "2026-01-02T03:04:05Z", "1700000000": "2023-11-14T22:13:20Z"} {
		t.Setenv("SOURCE_DATE_EPOCH", epoch)
		if got := testkit.Must(source.date(t.Context())).Format(time.RFC3339); got != want {
			t.Errorf("with SOURCE_DATE_EPOCH=%s the date is %s; want %s", epoch, got, want)
		}
	}
}
