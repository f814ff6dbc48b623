package main

import (
	"fmt"
	"net/http"
	"os/exec"
	"regexp"
	"strings"
	"sync"
	"testing"

	"segue/internal/locale"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/text"
)

func TestMain(m *testing.M) { rig.Main(m) }

var binary = sync.OnceValue(func() string { return rig.Build("sandbox", "segue/cmd/sandbox") })

// sandboxIn returns a command whose downloads, if it tried any, would meet a closed port.
func sandboxIn(t *testing.T, folder string, arguments ...string) *exec.Cmd {
	command := exec.Command(binary(), arguments...)
	command.Dir = folder
	command.Env = []string{"GORACE=atexit_sleep_ms=0", "HOME=" + folder, "TMPDIR=" + t.TempDir(), "SEGUE_DOWNLOAD_URL=http://" + testkit.FreeAddr(t)}
	return command
}

func TestANewcomerSignsInAndHearsTracksRunOut(t *testing.T) {
	command := sandboxIn(t, t.TempDir())
	input := testkit.Must(command.StdinPipe())
	sandbox := rig.Launch(t, command)

	sandbox.Logs("/dashboard gives another")
	link := regexp.MustCompile(`(http://127\.0\.0\.1:\d+)/#signin=(\w+)`).FindStringSubmatch(sandbox.Log())
	if link == nil {
		t.Fatalf("no sign-in link:\n%s", sandbox.Log())
	}
	request := testkit.Must(http.NewRequest(http.MethodPost, link[1]+"/api/v1/session", strings.NewReader(`{"token":"`+link[2]+`"}`)))
	request.Header.Set("Origin", link[1])
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if len(response.Cookies()) != 1 {
		t.Fatalf("the link gave status %d, and no cookie", response.StatusCode)
	}

	fmt.Fprint(input, "/filter speed 3\n/play umbrella stampede\n/play teapot orbit\n")
	input.Close()
	status := sandbox.Exit()
	heard := regexp.MustCompile(`(?s)♪[^\n]*Umbrella Stampede.*♪[^\n]*Teapot Orbit.*♪[^\n]*[sS]ilence`)
	if log := sandbox.Log(); status != 0 || !heard.MatchString(log) || strings.Contains(log, "still playing") {
		t.Fatalf("the sandbox ended with status %d, and printed:\n%s", status, log)
	}
}

func TestTheLibraryIsReadyForTheFirstLine(t *testing.T) {
	command := sandboxIn(t, t.TempDir())
	command.Stdin = strings.NewReader("/library album sticky tape\n/lyrics\n/filter speed 3\n/remove 2\n")
	sandbox := rig.Launch(t, command)
	status := sandbox.Exit()
	heard := regexp.MustCompile(`(?s)/library album sticky tape, .*♪ Zero Gravity Laundry.*♪ Moths in the Airlock.*♪[^\n]*[sS]ilence`)
	if log := sandbox.Log(); status != 0 || !heard.MatchString(log) || !strings.Contains(log, "My socks are on the ceiling") {
		t.Fatalf("the sandbox ended with status %d, and printed:\n%s", status, log)
	}
}

func TestAnotherLanguageAndThePluginsSettingsCanBeTried(t *testing.T) {
	command := sandboxIn(t, t.TempDir())
	command.Stdin = strings.NewReader("/settings crossfade 3\nspeak klingon\nspeak de\n/skip\n")
	sandbox := rig.Launch(t, command)
	status := sandbox.Exit()
	refusal := text.In(locale.Find("de")).Say("error.nothing_playing")
	for _, part := range []string{"Crossfade: 3 s", "speak takes one of Discord's locales", refusal} {
		if log := sandbox.Log(); status != 0 || !strings.Contains(log, part) {
			t.Fatalf("the sandbox ended with status %d, and did not print %q:\n%s", status, part, log)
		}
	}
}

func TestAStationAnnouncesItsSong(t *testing.T) {
	command := sandboxIn(t, t.TempDir())
	input := testkit.Must(command.StdinPipe())
	sandbox := rig.Launch(t, command)
	fmt.Fprintln(input, "/radio jazz")
	sandbox.Logs("♪ Radio Nulle Part")
	song := regexp.MustCompile(`status: [^\n]*\w - \w`) // an artist and a title
	testkit.Until(t, "the channel's status names a song", func() bool { return song.MatchString(sandbox.Log()) })
	input.Close()
	if status := sandbox.Exit(); status != 0 {
		t.Fatalf("the sandbox ended with status %d, and printed:\n%s", status, sandbox.Log())
	}
}
