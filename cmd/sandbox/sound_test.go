package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

// sounding is a sandbox on a real node, and a browser at the link that it printed.
type sounding struct {
	*rig.Process
	t     *testing.T
	input io.Writer
	tab   context.Context
	// read is how much of the output has been matched.
	read int
}

func startWithSound(t *testing.T, folder string, files ...string) *sounding {
	command := sandboxIn(t, folder, append([]string{"--sound"}, files...)...)
	command.Env = append(command.Env, "SEGUE_LAVALINK_JAR="+testkit.Must(filepath.Abs(realnode.Jar(t))), "PATH="+os.Getenv("PATH"))
	s := &sounding{t: t, tab: openBrowser(t), input: testkit.Must(command.StdinPipe())}
	s.Process = rig.Launch(t, command)
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the sandbox printed:\n%s", s.Log())
		}
	})
	// Java may take longer to start on a busy machine than any other wait allows.
	for deadline := time.Now().Add(4 * testkit.Patience); time.Now().Before(deadline) && s.Running() && !strings.Contains(s.Log(), "Listen at"); {
		time.Sleep(100 * time.Millisecond)
	}
	link := strings.Fields(s.prints(`Listen at \S+\n`))[2]
	s.read = 0 // the music starts before the link is printed
	testkit.Must(chromedp.Run(s.tab, chromedp.Navigate(link)))
	testkit.Must(chromedp.Run(s.tab, chromedp.Evaluate[bool](`import("./listen.js").then((page) => (window.output = page.output)), true`)))
	s.until("the page has loaded", `Boolean(window.output)`)
	centre := evaluate[[2]float64](s, `((box) => [box.x + box.width / 2, box.y + box.height / 2])(listen.getBoundingClientRect())`)
	testkit.Must(chromedp.Run(s.tab, chromedp.MouseClickXY(centre[0], centre[1])))
	s.until("the page plays", `listen.textContent === "Mute"`)
	return s
}

// openBrowser returns a tab that can reach only loopback, and plays nothing before a click.
func openBrowser(t *testing.T) context.Context {
	browser, err := exec.LookPath("chromium")
	if err != nil && os.Getenv("SEGUE_TEST_REAL_BROWSER") == "" {
		t.Skip("install chromium to hear the sandbox in a browser")
	}
	allocator, release := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testkit.Must(browser, err)), chromedp.WSURLReadTimeout(testkit.Patience),
		chromedp.Flag("autoplay-policy", "document-user-activation-required"), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("disable-component-update", true))...)
	t.Cleanup(release)
	tab, quit := chromedp.NewContext(allocator)
	t.Cleanup(quit)
	return tab
}

func evaluate[T any](s *sounding, script string) T {
	return testkit.Must(chromedp.Run(s.tab, chromedp.Evaluate[T](script)))
}

func (s *sounding) until(what, script string) {
	s.t.Helper()
	testkit.Until(s.t, what, func() bool { return evaluate[bool](s, script) })
}

// prints waits for a match in what the console has printed since the last one.
func (s *sounding) prints(pattern string) (match string) {
	s.t.Helper()
	expression := regexp.MustCompile(pattern)
	testkit.Until(s.t, "the console prints "+pattern, func() bool {
		running, unread := s.Running(), s.Log()[s.read:]
		place := expression.FindStringIndex(unread)
		if place == nil && !running {
			s.t.Fatal("the sandbox has ended without printing " + pattern)
		}
		if place != nil {
			match, s.read = unread[place[0]:place[1]], s.read+place[1]
		}
		return place != nil
	})
	return match
}

func (s *sounding) say(line, answer string) {
	s.t.Helper()
	fmt.Fprintln(s.input, line)
	s.prints(answer)
}

// hears waits until the page plays samples that meet a condition.
func (s *sounding) hears(what string, condition func(samples []float32) bool) {
	s.t.Helper()
	testkit.Until(s.t, "the page plays "+what, func() bool {
		return condition(evaluate[[]float32](s, `((samples) => (output.getFloatTimeDomainData(samples), [...samples]))(new Float32Array(960))`))
	})
}

func (s *sounding) hearsTone(number int) {
	s.t.Helper()
	s.hears(fmt.Sprint("tone ", number), func(samples []float32) bool { return tone.Identify(samples).Track == number })
}

func loudest(samples []float32) (level float64) {
	for _, sample := range samples {
		level = max(level, math.Abs(float64(sample)))
	}
	return level
}

func isMusic(samples []float32) bool {
	return loudest(samples) > 0.1 && tone.Identify(samples).Track == 0
}
func isSilence(samples []float32) bool { return loudest(samples) == 0 }

func writeTone(folder, name string, number int, format tone.Format) {
	content := testkit.Must(tone.Track{Number: number, Seconds: tone.MaxSeconds}.Encode(format))
	testkit.Must(0, os.WriteFile(filepath.Join(folder, name), content, 0o600))
}

func TestABrowserHearsMadeUpMusicWithNothingTyped(t *testing.T) {
	s := startWithSound(t, t.TempDir())
	s.prints(`♪ Paper Moons over Nowhere by The Imaginary Otters, 0:0`)
	s.hears("music", isMusic)
	s.say("/play disco when: now", `♪ Disco in the Sock Drawer`)
	s.say("/play lullaby when: now", `♪ Lullaby for a Sleepy Router`)
	s.until("the page names the piece", `playing.textContent.startsWith("Lullaby")`)
	s.say("/pause", `♪ \(silence\)`)
	s.hears("silence", isSilence)
	s.say("/resume", `♪ Lullaby`)
	s.hears("music again", isMusic)
	s.say("/seek 0:30", `♪ Lullaby.*, 0:3\d`)
	s.say("/volume 50", `♪ Lullaby.*, volume 50`)
	s.say("finish", `♪ Disco`)
	s.say("/library album handshake when: now", `♪ Dial Tone Gavotte`)
	s.hears("the library's music", isMusic)

	fmt.Fprintln(s.input, "quit")
	if status := s.Exit(); status != 0 || strings.Contains(s.Log(), "\n! ") {
		t.Errorf("the sandbox complained, or ended with status %d", status)
	}
	s.until("the page says that the sandbox has stopped", `playing.textContent.includes("has stopped")`)
}

func TestABrowserHearsTheFilesThatAreNamed(t *testing.T) {
	realnode.Jar(t)
	folder := t.TempDir()
	writeTone(folder, "tagged.flac", 1, tone.FLAC)
	writeTone(folder, "100% ünnamed #2?.wav", 2, tone.WAV)
	writeTone(folder, "one more", 3, tone.WAV)
	testkit.Must(0, os.WriteFile(filepath.Join(folder, "notes.mp3"), []byte(strings.Repeat("no audio\n", 100)), 0o600))

	s := startWithSound(t, folder, "tagged.flac", "notes.mp3", "100% ünnamed #2?.wav")
	s.prints(`♪ Tone 1`)
	if !strings.Contains(s.Log(), `! "notes.mp3" cannot be played: it is not audio`) {
		t.Error("the file that is not audio was not named")
	}
	s.hearsTone(1)
	s.say("/skip", `♪ 100% ünnamed #2\?\.wav`)
	s.hearsTone(2)
	s.say("/playfile gone.mp3", `! there is no file "gone.mp3"`)
	s.say("/playfile notes.mp3", `! "notes.mp3" cannot be played`)
	s.say("/play tagged.flac", `! to play a file, type: /playfile tagged.flac`)
	s.say(`/playfile ~/one\ more when: now`, `♪ one more`)
	s.hearsTone(3)
	s.say("/stop", `♪ \(silence\)`)
	s.hears("silence", isSilence)
	s.say("/play tone 1 when: now", `♪ Tone 1`)
	s.hearsTone(1)
	s.Stop()
}
