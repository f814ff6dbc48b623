package terminal

import (
	"io"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"
)

// Transfer announces a download of which done bytes are here already, and at a
// terminal shows a bar for the bytes written to the result, until that is closed.
func Transfer(to io.Writer, label string, done, total int64) io.WriteCloser {
	if total != Unknown {
		label += " (" + humanize.Bytes(uint64(total)) + ")"
	}
	_ = Line(to, "%s", label) // the download matters more than the word of it
	if !Is(to) || total == 0 {
		return transferBar{}
	}
	bar := progressbar.NewOptions64(total,
		progressbar.OptionSetWriter(to), progressbar.OptionShowBytes(true), progressbar.OptionShowCount(), progressbar.OptionSetWidth(30),
		progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionClearOnFinish(), progressbar.OptionSetSpinnerChangeInterval(0),
	)
	_ = bar.Set64(done)
	return transferBar{bar}
}

// transferBar never fails: a bar that cannot be drawn is no reason to stop the work.
type transferBar struct{ bar *progressbar.ProgressBar }

func (t transferBar) Write(received []byte) (int, error) {
	if t.bar != nil {
		_ = t.bar.Add(len(received))
	}
	return len(received), nil
}

func (t transferBar) Close() error {
	if t.bar != nil {
		_ = t.bar.Finish()
	}
	return nil
}
