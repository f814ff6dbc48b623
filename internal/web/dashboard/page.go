package dashboard

import (
	"bytes"
	"encoding/json"
	"html"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/tidwall/gjson"

	"segue/internal/locale"
	"segue/internal/text"
)

// spoken are the ids, and the prefixes of ids, of the messages that the scripts are given.
var spoken = []string{
	"page.", "format.sentences", "unit.tracks", "unit.albums", "unit.hertz", "track.untitled", "track.untitled_stream",
	"button.cancel", "button.erase", "button.pause", "button.skip", "button.shuffle", "button.add_rest", "button.previous_page", "button.next_page",
	"panel.playing", "panel.idle", "panel.paused.", "panel.unheard.afk", "panel.unheard.deafened", "panel.autoplay", "panel.sleep",
	"panel.nodes_down", "panel.store_down", "sleep.off", "queue.shuffled", "undo.change.", "history.failed", "list.too_large",
	"settings.dj", "settings.fair", "settings.sponsorblock", "settings.crossfade", "settings.loudness", "settings.per_person",
	"settings.length", "settings.language", "sound.equalizer", "sound.filters", "sound.speed", "choice.filter.", "choice.equalizer.",
	"lyrics.from", "lyrics.from_library",
}

func isSpoken(id string) bool {
	return slices.ContainsFunc(spoken, func(name string) bool {
		return id == name || strings.HasSuffix(name, ".") && strings.HasPrefix(id, name)
	})
}

// messagesOf gives the plural forms of each spoken message, from the last catalogue that has it.
func messagesOf(catalogues ...[]byte) map[string]map[string]string {
	messages := map[string]map[string]string{}
	for _, catalogue := range catalogues {
		for id, message := range gjson.ParseBytes(catalogue).ForEach {
			if !isSpoken(id.Str) {
				continue
			}
			forms := map[string]string{"other": message.Str}
			if message.IsObject() {
				_ = json.Unmarshal([]byte(message.Raw), &forms) // a message that cannot be read is left without "other"
				delete(forms, "description")
			}
			if forms["other"] != "" {
				messages[id.Str] = forms
			}
		}
	}
	return messages
}

// render puts the messages in the page itself, so that it never shows without them.
func render(name string, language *locale.Language) []byte {
	page, _ := files.ReadFile(name)
	// Marshal escapes <, so no message can end the element that holds them.
	messages, _ := json.Marshal(messagesOf(locale.English.Catalogue(), language.Catalogue()))
	var rendered bytes.Buffer
	_, _ = strings.NewReplacer(
		"{{.Language}}", language.Code,
		"{{.Messages}}", string(messages),
		"{{.NoScript}}", html.EscapeString(text.In(language).Say("page.needs_script")),
	).WriteString(&rendered, string(page))
	return rendered.Bytes()
}

// servePage serves a page in the browser's language, which is rendered when it is first asked for.
func servePage(name string) http.HandlerFunc {
	versions := map[*locale.Language]func() http.HandlerFunc{}
	for _, language := range locale.All() {
		versions[language] = sync.OnceValue(func() http.HandlerFunc { return serve(name, render(name, language)) })
	}
	return func(w http.ResponseWriter, r *http.Request) {
		language := locale.Nearest(r.Header.Get("Accept-Language"))
		w.Header().Set("Vary", "Accept-Language")
		w.Header().Set("Content-Language", language.Code)
		versions[language]()(w, r)
	}
}
