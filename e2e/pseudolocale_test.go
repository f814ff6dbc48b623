package e2e_test

import (
	"slices"
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
)

func TestThePseudoLocaleRunFindsEnglish(t *testing.T) {
	if !rig.PseudoLocale {
		t.Skip("SEGUE_TEST_PSEUDO_LOCALE is not set")
	}
	t.Parallel()
	r := rig.Start(t, rig.Options{ExpectEnglish: true, Binary: rig.BuildEdited("leaking",
		rig.Edit{File: "../commands/panel.go", Old: `p.Say("button.louder")`, New: `"Louder"`},
		rig.Edit{File: "../commands/play.go", Old: `r.own.Say("form.title")`, New: `"Form"`},
		rig.Edit{File: "../commands/sound.go", Old: `p.Say("unit.hertz", "number", strconv.Itoa(hertz))`, New: `strconv.Itoa(hertz) + " Hz"`},
		rig.Edit{File: "../commands/status.go", Old: `"🎵 "`, New: `"Hear "`},
		rig.Edit{File: "../commands/suggest.go", Old: `r.own.Say("offer.sleep." + value)`, New: `"later"`},
		rig.Edit{File: "../internal/text/explain.go", Old: `p.And(p.Permissions(err)...)`, New: `p.And(err.Names()...)`},
		rig.Edit{File: "../internal/text/explain.go", Old: `p.Say(known.message)`, New: `p.Say(known.message) + " " + err.Error()`},
	)})
	r.Refused(r.Ada.Type("/pause"), "Nothing is playing")
	r.Guild.Voice.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: discordsim.Connect})
	r.Refused(r.Ada.Type("/join"), "I lack Connect")
	r.Guild.Voice.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{})
	r.Queue("Own Words")
	r.Expect(r.Ada.Press(r.Posts("Now playing"), "Add a song"))
	r.Suggestions("sleep", "after", "")
	r.Until("the status is set", func() bool { return r.Guild.Voice.Status() != "" })

	var words []string
	for _, leak := range r.English() {
		words = append(words, leak.Word)
	}
	slices.Sort(words)
	equal(t, words, []string{"Connect", "Form", "Hear", "Hz", "Louder", "is", "later", "nothing", "playing"})
}
