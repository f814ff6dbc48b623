package e2e_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

// requireBrowser names the environment variable that turns a skip into a failure.
const requireBrowser = "SEGUE_TEST_REAL_BROWSER"

// browserTurns keeps the browsers, which unlike the bots are busy, few at a time.
var browserTurns = make(chan struct{}, 2)

// page is the one tab of a headless Chromium of its own. The test fails if the
// page throws, or breaks its content security policy.
type page struct {
	t   *testing.T
	ctx context.Context
}

func findBrowser(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv(requireBrowser) != "" {
		t.Fatal("chromium is not installed, and " + requireBrowser + " is set")
	}
	t.Skip("install chromium to test the dashboard in a browser")
	return ""
}

// startInBrowser is [start], and a browser that can reach only loopback.
func startInBrowser(t *testing.T) (*site, *page) { return startInBrowserWith(t, rig.Options{}) }

func startInBrowserWith(t *testing.T, options rig.Options) (*site, *page) {
	t.Helper()
	return startInBrowserReading(t, options, "en-US,en")
}

// startInBrowserReading takes the languages that the browser asks for.
func startInBrowserReading(t *testing.T, options rig.Options, languages string) (*site, *page) {
	t.Helper()
	browser := findBrowser(t)
	s := startWith(t, options)
	browserTurns <- struct{}{}
	allocator, release := chromedp.NewExecAllocator(context.Background(), append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(browser), chromedp.DisableGPU, chromedp.WSURLReadTimeout(testkit.Patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("hide-scrollbars", true),
		chromedp.Flag("accept-lang", languages))...)
	ctx, quit := chromedp.NewContext(allocator)
	var watching sync.WaitGroup
	t.Cleanup(func() {
		quit()
		release()
		watching.Wait()
		<-browserTurns
	})
	messages := chromedp.Console(ctx)
	watching.Go(func() {
		for message, err := range messages {
			if err == nil && message.Source != "network" && (message.IsException() || message.Type == "error") {
				t.Errorf("the page reports: %v", message)
			}
		}
	})
	p := &page{t, ctx}
	p.resize(1280, 800)
	p.prefer("dark")
	return s, p
}

// signIn opens a person's link, and waits for the dashboard.
func (p *page) signIn(s *site, person *discordsim.Member) {
	p.t.Helper()
	link, _ := s.link(person)
	p.open(link)
	p.shows(".connection", "Connected")
}

func run[T any](p *page, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, testkit.Patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		p.t.Fatal(err)
	}
	return result
}

func eval[T any](p *page, format string, values ...any) T {
	p.t.Helper()
	return run(p, chromedp.Evaluate[T](fmt.Sprintf(format, values...)))
}

func (p *page) open(url string) {
	p.t.Helper()
	run(p, chromedp.Navigate("about:blank")) // or a change of fragment alone would load nothing
	run(p, chromedp.Navigate(url))
}

func (p *page) resize(width, height int64) { run(p, chromedp.EmulateViewport(width, height)) }

// prefer sets the system's colour scheme. It also turns animation off, so that nothing is clicked on its way.
func (p *page) prefer(scheme string) {
	testkit.Must(chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{
		{Name: "prefers-color-scheme", Value: scheme}, {Name: "prefers-reduced-motion", Value: "reduce"},
	}}))
}

// texts returns the text of each element that matches and is not hidden.
func (p *page) texts(selector string) []string {
	p.t.Helper()
	return eval[[]string](p, `[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility()).map((e) => e.textContent)`, selector)
}

func (p *page) until(what string, condition func() bool) {
	p.t.Helper()
	held := false
	defer func() {
		if !held {
			p.t.Logf("the page says:\n%.3000s", eval[string](p, "document.body.innerText"))
		}
	}()
	testkit.Until(p.t, what, condition)
	held = true
}

// shows waits for an element that holds some text.
func (p *page) shows(selector, text string) {
	p.t.Helper()
	p.until(selector+" shows "+text, func() bool {
		return slices.ContainsFunc(p.texts(selector), func(shown string) bool { return strings.Contains(shown, text) })
	})
}

// lists waits until the open tab lists exactly these titles.
func (p *page) lists(titles ...string) {
	p.t.Helper()
	p.until("the page lists "+strings.Join(titles, ", "), func() bool { return slices.Equal(p.texts(".tabs .track-title"), titles) })
}

// finder is a script that gives the visible controls with the name that a person
// or a screen reader knows them by. While a dialog is open, only its own count.
const finder = `[...(document.querySelector("dialog[open]") ?? document).querySelectorAll("button, input, select, a.option")].filter((e) =>
	e.checkVisibility() && (e.ariaLabel || e.title || (e.labels?.[0]?.firstChild ?? e.querySelector("strong") ?? e).textContent) === %q)`

// use waits until a function of an enabled control gives a result. It runs in
// the same turn as the search, since the page may replace the control at any time.
func use[T any](p *page, name, function string) T {
	p.t.Helper()
	var results []T
	p.until("there is a control to use named "+name, func() bool {
		results = eval[[]T](p, finder+`.filter((e) => e.matches(":enabled, a")).slice(0, 1).map(%s).filter(Boolean)`, name, function)
		return len(results) > 0
	})
	return results[0]
}

// holds waits for a field to have a value.
func (p *page) holds(name, value string) {
	p.t.Helper()
	p.until(name+" holds "+value, func() bool { return slices.Contains(eval[[]string](p, finder+".map((e) => e.value)", name), value) })
}

// centreOf also waits until nothing, such as a passing message, covers the control.
func (p *page) centreOf(name string) (x, y float64) {
	p.t.Helper()
	centre := use[[2]float64](p, name, `(e) => {
		e.scrollIntoView({block: "nearest"});
		const box = e.getBoundingClientRect();
		const centre = [box.x + box.width / 2, box.y + box.height / 2];
		return e.contains(document.elementFromPoint(...centre)) && centre;
	}`)
	return centre[0], centre[1]
}

// click aims as a person does, so the caller must first wait for any change that moves the control.
func (p *page) click(name string) {
	p.t.Helper()
	x, y := p.centreOf(name)
	run(p, chromedp.MouseClickXY(x, y))
}

// press types keys into a control, in place of any text that it has.
func (p *page) press(name, keys string) {
	p.t.Helper()
	use[bool](p, name, "(e) => (e.focus(), e.select?.(), e === document.activeElement)")
	run(p, chromedp.KeyEvent(keys))
}

func (p *page) closesDialog() {
	p.t.Helper()
	p.until("the dialog closes", func() bool { return len(p.texts("dialog")) == 0 })
}

func (p *page) focused() string { return eval[string](p, `document.activeElement.ariaLabel ?? ""`) }
