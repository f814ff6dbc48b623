package terminal

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"segue/internal/text"
)

// Is reports whether a stream is a terminal.
func Is(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Unknown is the total of work whose size cannot be told beforehand.
const Unknown = -1

// Progress shows a bar if to is a terminal. Any goroutine may call step, and
// done wipes the bar off the screen.
func Progress(to io.Writer, label string, total int) (step, done func()) {
	if !Is(to) || total == 0 {
		return func() {}, func() {}
	}
	bar := progressbar.NewOptions(total,
		progressbar.OptionSetWriter(to), progressbar.OptionSetDescription(label), progressbar.OptionShowCount(),
		progressbar.OptionSetWidth(30), progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(),
		progressbar.OptionSetSpinnerChangeInterval(0), // or else a goroutine would turn it
	)
	// A bar that cannot be drawn is no reason to stop the work.
	return func() { _ = bar.Add(1) }, func() { _ = bar.Finish() }
}

// Confirm asks a question, to which anything but yes is no.
func Confirm(from io.Reader, to io.Writer, question string) bool {
	fmt.Fprint(to, text.Plain(question), " [y/N] ")
	answer, err := bufio.NewReader(from).ReadString('\n')
	if err != nil {
		fmt.Fprintln(to)
	}
	answer = strings.ToLower(strings.TrimSpace(answer))
	return answer == "y" || answer == "yes"
}

// Interruptible returns a reader that gives up when ctx ends, which a read of
// a pipe or a terminal does not.
func Interruptible(ctx context.Context, from io.Reader) io.ReadCloser {
	reader, writer := io.Pipe()
	context.AfterFunc(ctx, func() { writer.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(writer, from)
		writer.CloseWithError(err)
	}()
	return reader
}
