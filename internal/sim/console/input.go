package console

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"
)

// input reads lines from a terminal or from a pipe.
type input struct {
	interactive bool
	// out is where to print; on a terminal it redraws the prompt afterwards.
	out     io.Writer
	read    func(prompt string) (string, error)
	restore func()
}

func openInput(in io.Reader, out io.Writer) (*input, error) {
	keyboard, display := terminalOf(in), terminalOf(out)
	if keyboard < 0 || display < 0 {
		return pipedInput(in, out), nil
	}
	state, err := term.MakeRaw(keyboard)
	if err != nil {
		return nil, fmt.Errorf("set up the terminal: %w", err)
	}
	terminal := term.NewTerminal(struct {
		io.Reader
		io.Writer
	}{in, out}, "")
	return &input{
		interactive: true,
		out:         terminal,
		restore: func() {
			_ = term.Restore(keyboard, state)
			_, _ = fmt.Fprintln(out)
		},
		read: func(prompt string) (string, error) {
			if width, height, err := term.GetSize(display); err == nil && width > 0 {
				_ = terminal.SetSize(width, height)
			}
			terminal.SetPrompt(sanitize(prompt))
			return terminal.ReadLine()
		},
	}, nil
}

// terminalOf returns the stream's descriptor if it is a terminal, and otherwise -1.
func terminalOf(stream any) int {
	if file, ok := stream.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return int(file.Fd())
	}
	return -1
}

func pipedInput(in io.Reader, out io.Writer) *input {
	reader := bufio.NewReader(in)
	return &input{out: out, restore: func() {}, read: func(string) (string, error) {
		line, err := reader.ReadString('\n')
		if errors.Is(err, io.EOF) && line != "" {
			err = nil
		}
		return strings.TrimPrefix(line, "\ufeff"), err
	}}
}

// next returns the next line. A read cannot be interrupted, so when the context
// ends first, the read is abandoned.
func (in *input) next(ctx context.Context, prompt string) (string, error) {
	type result struct {
		line string
		err  error
	}
	done := make(chan result, 1)
	go func() {
		line, err := in.read(prompt)
		done <- result{line, err}
	}()
	select {
	case r := <-done:
		return r.line, r.err
	case <-ctx.Done():
		return "", ctx.Err()
	}
}
