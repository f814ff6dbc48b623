package pseudolocale_test

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"segue/internal/sim/pseudolocale"
	"segue/internal/sim/testkit"
)

func TestOnlyWordsAreTranslated(t *testing.T) {
	got := pseudolocale.Translate("Use `/play` for {{.count}} tracks.", pseudolocale.Same)
	if want := "Ṷṡḗ `/play` ḟǿṙ {{.count}} ṫṙȧƈḱṡ."; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEveryLetterIsChangedAndRestored(t *testing.T) {
	const lower = "the quick brown fox jumps over the lazy dog."
	message := lower + " " + strings.ToUpper(lower)
	for length, want := range map[pseudolocale.Length]int{pseudolocale.Same: len(message), pseudolocale.Stretched: len(message) * 4 / 3} {
		translated := pseudolocale.Translate(message, length)
		if size := utf8.RuneCountInString(translated); size != want || strings.ContainsAny(translated, strings.NewReplacer(" ", "", ".", "").Replace(message)) {
			t.Errorf("%q has %d characters, and should have %d with no ASCII letter", translated, size, want)
		}
		if restored := pseudolocale.Restore(translated); restored != message {
			t.Errorf("%q was restored to %q", translated, restored)
		}
	}
}

func TestTheOverlayAddsACatalogue(t *testing.T) {
	overlay := testkit.Must(pseudolocale.Overlay(t.TempDir(), pseudolocale.Code, pseudolocale.Same))
	embedded := testkit.Must(exec.Command("go", "list", "-overlay", overlay, "-f", "{{.EmbedFiles}}", "segue/internal/locale").Output())
	if !strings.Contains(string(embedded), "catalogues/en-GB.json") {
		t.Errorf("the build embeds %s", embedded)
	}
}

func TestTheAuditAllowsOnlyWhatWasGiven(t *testing.T) {
	var audit pseudolocale.Audit
	audit.Given("Yesterday https://a.example/queue/my%20file.mp3?track=1")
	shown := pseudolocale.Translate("Playing", pseudolocale.Same) + " Yester… my file.mp3 </play:1> <t:1:R> https://b.example/c Brand"
	if restored := audit.Shown(shown); !strings.HasPrefix(restored, "Playing Yester…") {
		t.Errorf("it was restored to %q", restored)
	}
	audit.Shown("yesterday Yester 3 s queue track track")
	var words []string
	for _, leak := range audit.Leaks(regexp.MustCompile("Brand")) {
		words = append(words, leak.Word)
	}
	if got, want := strings.Join(words, " "), "yesterday Yester s queue track"; got != want {
		t.Errorf("it found %q, want %q", got, want)
	}
}
