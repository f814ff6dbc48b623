package download

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"segue/internal/cli/terminal"
	"segue/internal/process/wait"
)

const (
	mostAttempts = 5
	largestFile  = 1 << 30
)

var (
	sha256Pattern = regexp.MustCompile(`^[0-9a-fA-F]{64}$`)
	errBrokeOff   = errors.New("the transfer broke off")
)

// File is something to download.
type File struct {
	// Label is what a person would call it.
	Label  string
	URL    string
	SHA256 string
	// Path is where it is kept.
	Path string
}

// ChecksumError tells of a file that was not what it should be, and has been deleted.
type ChecksumError struct {
	File
	Got string
}

func (e *ChecksumError) Error() string {
	return fmt.Sprintf("%s failed its checksum (SHA-256 %s, expected %s), so it was deleted and not run: "+
		"start again to download it afresh, and if that fails too, distrust its source", e.Label, e.Got, e.SHA256)
}

// Verify checks a file that is already there, and deletes it if it fails.
func (f File) Verify() error { return f.verify(f.Path) }

func (f File) verify(path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	if err := cmp.Or(err, file.Close()); err != nil {
		return err
	}
	if got := hex.EncodeToString(hash.Sum(nil)); !strings.EqualFold(got, f.SHA256) {
		return cmp.Or[error](os.Remove(path), &ChecksumError{f, got})
	}
	return nil
}

// Fetch makes sure of a file. If it is there already, no site is asked.
func (c *Client) Fetch(ctx context.Context, file File) error {
	if err := file.Verify(); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(file.Path), 0o700); err != nil {
		return err
	}
	part := file.Path + ".part"
	inherited := sizeOf(part) > 0
	err := c.fetchPart(ctx, file, part)
	if _, failed := errors.AsType[*ChecksumError](err); failed && inherited {
		// The fault may lie in what an earlier run left, as after a power cut.
		err = c.fetchPart(ctx, file, part)
	}
	if err != nil {
		return err
	}
	return os.Rename(part, file.Path)
}

func sizeOf(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}

// fetchPart completes and verifies the file at part. What has arrived stays there if the transfer fails.
func (c *Client) fetchPart(ctx context.Context, file File, part string) error {
	err := c.transfer(ctx, file, part)
	for attempt := 1; errors.Is(err, errBrokeOff) && attempt < mostAttempts; attempt++ {
		err = wait.For(ctx, time.Duration(attempt-1)*250*time.Millisecond)
		if err == nil {
			err = c.transfer(ctx, file, part)
		}
	}
	if err != nil {
		return cmp.Or(ctx.Err(), err)
	}
	return file.verify(part)
}

func (c *Client) transfer(ctx context.Context, file File, part string) error {
	offset := sizeOf(part)
	response, err := c.open(ctx, file.URL, offset)
	if refusal, ok := errors.AsType[*StatusError](err); ok && refusal.Status == http.StatusRequestedRangeNotSatisfiable && offset > 0 {
		return nil // all of it is here, if the checksum agrees
	}
	if err != nil {
		return err
	}
	defer response.Body.Close()
	verb, mode := "Resuming", os.O_APPEND
	if response.StatusCode != http.StatusPartialContent {
		verb, mode, offset = "Downloading", os.O_TRUNC, 0
	}
	total := int64(terminal.Unknown)
	if response.ContentLength >= 0 {
		total = offset + response.ContentLength
	}
	tooLarge := fmt.Errorf("%s is larger than %d GB", file.URL, largestFile>>30)
	if total > largestFile {
		return tooLarge
	}
	out, err := os.OpenFile(part, os.O_WRONLY|os.O_CREATE|mode, 0o644)
	if err != nil {
		return err
	}
	bar := terminal.Transfer(c.progress, verb+" "+file.Label, offset, total)
	defer bar.Close()
	written, err := io.Copy(io.MultiWriter(out, bar), io.LimitReader(response.Body, largestFile+1-offset))
	if _, onDisk := errors.AsType[*fs.PathError](err); err != nil && !onDisk {
		err = fmt.Errorf("%w: %w", errBrokeOff, err)
	}
	err = cmp.Or(err, out.Sync(), out.Close())
	if offset+written > largestFile {
		return cmp.Or(os.Remove(part), tooLarge)
	}
	return err
}
