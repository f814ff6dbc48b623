package terminal

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"
)

// Secret asks for a line at a terminal without showing what is typed. Ctrl-C
// and Ctrl-D give [context.Canceled].
func Secret(ctx context.Context, from *os.File, to io.Writer, prompt string) (string, error) {
	// The echo goes off before the prompt appears, and comes back however the reading ends.
	before, err := term.MakeRaw(int(from.Fd()))
	if err != nil {
		return "", err
	}
	defer func() { _ = term.Restore(int(from.Fd()), before) }()

	type answer struct {
		line string
		err  error
	}
	answers := make(chan answer, 1)
	go func() {
		line, err := term.NewTerminal(struct {
			io.Reader
			io.Writer
		}{from, to}, "").ReadPassword(prompt)
		answers <- answer{line, err}
	}()
	select {
	case typed := <-answers:
		if !errors.Is(typed.err, io.EOF) {
			return typed.line, typed.err
		}
	case <-ctx.Done():
	}
	fmt.Fprint(to, "\r\n")
	return "", context.Canceled
}
