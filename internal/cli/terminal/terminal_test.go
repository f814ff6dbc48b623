package terminal

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"
)

func TestColumnsLineUpByTheirWidthOnScreen(t *testing.T) {
	table := NewTable("NAME", ">N")
	for i, name := range []string{"夜空", "🎸", "👩‍🎤", "🇯🇵", "❤️", "e\u0301", "a\x1bb\u202e"} {
		table.Add(name, 5*i)
	}
	var got strings.Builder
	want := "NAME   N\n夜空   0\n🎸     5\n👩‍🎤    10\n🇯🇵    15\n❤     20\ne\u0301     25\na b   30\n"
	if err := table.Print(&got); err != nil || got.String() != want {
		t.Errorf("the error is %v, and the table:\n%s", err, &got)
	}
}

func TestJSONEscapesWhatSteersATerminal(t *testing.T) {
	var got strings.Builder
	if err := JSON(&got, "é&\x1b\x7f\u009b\u202e"); err != nil || got.String() != `"é&\u001b\u007f\u009b\u202e"`+"\n" {
		t.Errorf("the error is %v, and the output %q", err, &got)
	}
}

func TestDuration(t *testing.T) {
	for length, want := range map[time.Duration]string{
		-time.Hour: "0s", 59 * time.Second: "59s", 61 * time.Second: "1m 1s", 90 * time.Minute: "1h 30m", 76 * time.Hour: "3d 4h",
	} {
		if got := Duration(length); got != want {
			t.Errorf("%v is written as %s", length, got)
		}
	}
}

func TestAnInterruptEndsARead(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	if _, err := io.ReadAll(Interruptible(ctx, silent)); !errors.Is(err, context.Canceled) {
		t.Errorf("the read ended with %v", err)
	}
}
