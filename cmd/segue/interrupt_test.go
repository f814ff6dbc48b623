//go:build unix

package main

import (
	"os"
	"strings"
	"testing"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

func TestAnInterruptEndsAWaitForInput(t *testing.T) {
	t.Parallel()
	r := rig.New(t, rig.Options{Embedded: true})
	for _, line := range []string{"restore --yes --file -", "restore --yes --file /dev/stdin", "queue import --guild 1 --create --file /dev/stdin"} {
		command := r.Command(strings.Fields(line)...)
		input := testkit.Must(command.StdinPipe())
		program := rig.Launch(t, command)
		// More than a pipe holds, so that the program is reading when this returns.
		testkit.Must(input.Write([]byte(`{"segue_backup":1}` + strings.Repeat("\n", 2<<20))))
		program.Signal(os.Interrupt)
		if status := program.Exit(); status != exitFailure || program.Log() != "segue: interrupted\n" {
			t.Errorf("%s ended with %d and %q", line, status, program.Log())
		}
	}
}
