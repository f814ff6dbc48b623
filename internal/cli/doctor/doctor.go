// Package doctor finds out why there is no sound. It only reads, and opens no
// gateway or node socket, so a running bot does not notice it.
package doctor

import (
	"context"
	"fmt"
	"slices"
	"sync"

	"segue/internal/process/config"
)

// Level says how bad a finding is.
type Level string

// The levels.
const (
	OK Level = "ok"
	// Warning is for what costs a feature or risks data, while the music plays.
	Warning Level = "warning"
	Failure Level = "failure"
)

// Finding is the outcome of one check. Unless all is well, its detail names what to change.
type Finding struct {
	Level   Level  `json:"level"`
	Subject string `json:"subject"`
	Check   string `json:"check"`
	Detail  string `json:"detail"`
}

// Loader parses the named settings.
type Loader func(names ...string) (*config.Config, error)

// report collects the findings about one subject.
type report struct {
	subject  string
	findings []Finding
}

func (r *report) add(level Level, check, format string, values ...any) {
	r.findings = append(r.findings, Finding{level, r.subject, check, fmt.Sprintf(format, values...)})
}

// Examine runs every check that its settings allow, so that one mistake does
// not hide the next. It tries query on each source.
func Examine(ctx context.Context, load Loader, query string) []Finding {
	var reports []*report
	var running sync.WaitGroup
	start := func(subject string, examine func(*report)) {
		started := &report{subject: subject}
		reports = append(reports, started)
		running.Go(func() { examine(started) })
	}
	var seen []string
	with := func(subject string, names []string, examine func(*config.Config)) {
		seen = append(seen, names...)
		if loaded, err := load(names...); err != nil {
			start(subject, func(r *report) { r.add(Failure, "settings", "%v", err) })
		} else {
			examine(loaded)
		}
	}

	with("Discord", []string{"DISCORD_TOKEN", "DISCORD_API_URL", "SEGUE_SHARD_COUNT", "SEGUE_SHARD_IDS"}, func(loaded *config.Config) {
		// A mistake in one of these is reported with the rest below, and hides nothing else about Discord.
		servers, _ := load("SEGUE_GUILDS")
		if requests, err := load("SEGUE_REQUEST_CHANNELS"); err == nil {
			loaded.RequestChannels = requests.RequestChannels
		}
		start("Discord", func(r *report) { r.examineDiscord(ctx, loaded, servers) })
	})
	with("bot", []string{"SEGUE_ERASE_AFTER"}, func(loaded *config.Config) {
		if caution := loaded.ErasureCaution(); caution != "" {
			start("bot", func(r *report) { r.add(Warning, "erasure", "%s", caution) })
		}
	})
	with("store", []string{"REDIS_URL", "SEGUE_DATA_DIR"}, func(loaded *config.Config) {
		start("store", func(r *report) { r.examineStore(ctx, loaded.Store) })
	})
	var withLibraries *config.Config
	with("library", []string{"SEGUE_LIBRARY"}, func(*config.Config) { withLibraries = startOnLibraries(ctx, load, start) })
	with("nodes", []string{"LAVALINK_URL", "LAVALINK_PASSWORD", "SEGUE_SEARCH"}, func(loaded *config.Config) {
		for _, address := range loaded.Nodes {
			start(address.Name(), func(r *report) { r.examineNode(ctx, address, withLibraries, loaded.Input.Search, query) })
		}
	})
	with("radio", []string{"SEGUE_RADIO_URL", "SEGUE_DIRECT_LINKS"}, func(loaded *config.Config) {
		start("radio", func(r *report) { r.examineRadio(ctx, loaded.Input) })
	})
	for _, setting := range config.Settings() {
		if !slices.Contains(seen, setting.Name) { // a mistake in any of these stops the bot too
			with("bot", []string{setting.Name}, func(*config.Config) {})
		}
	}

	running.Wait()
	var findings []Finding
	for _, finished := range reports {
		findings = append(findings, finished.findings...)
	}
	return findings
}
