package backup

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"io"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"segue/internal/storedjson"
)

// Reasons for which a file is refused.
var (
	errNotBackup = errors.New("it is not a Segue backup")
	errTruncated = errors.New("the backup is cut short")
	errAltered   = errors.New("the backup does not match its checksum: it was changed or damaged after it was made")
)

type reader struct {
	from     *bufio.Reader
	checksum hash.Hash
	number   int
}

// read passes each record of a file to visit, and returns when it was made.
// Only when it has returned is the file known to be whole.
func read(file io.Reader, visit func(record) error) (createdAt time.Time, err error) {
	r, err := newReader(file)
	if err != nil {
		return createdAt, err
	}
	createdAt, err = r.header()
	if err != nil {
		return createdAt, err
	}
	for {
		expected := hex.EncodeToString(r.checksum.Sum(nil))
		next, err := r.record()
		switch {
		case err != nil:
			return createdAt, err
		case next.End != nil:
			_, err := r.line()
			if next.End.SHA256 != expected || !errors.Is(err, errTruncated) {
				return createdAt, errAltered
			}
			return createdAt, nil
		}
		if err := visit(next); err != nil {
			return createdAt, err
		}
	}
}

// newReader sees through gzip and the UTF-16 in which PowerShell redirects.
func newReader(file io.Reader) (*reader, error) {
	buffered := bufio.NewReader(file)
	var content io.Reader = buffered
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		unzipped, err := gzip.NewReader(buffered)
		if err != nil {
			return nil, errNotBackup
		}
		content = unzipped
	}
	return &reader{from: bufio.NewReader(transform.NewReader(content, unicode.BOMOverride(transform.Nop))), checksum: sha256.New()}, nil
}

func (r *reader) header() (time.Time, error) {
	// Looking first keeps some other large file from being read as one line.
	const start = `{"segue_backup":`
	if found, err := r.from.Peek(len(start)); string(found) != start {
		if err == nil || errors.Is(err, io.EOF) {
			err = errNotBackup
		}
		return time.Time{}, err
	}
	line, err := r.line()
	if err != nil {
		return time.Time{}, err
	}
	var found header
	err = json.Unmarshal(line, &found)
	if found.Format > Format {
		return time.Time{}, fmt.Errorf("the backup is in format %d, and this release reads formats up to %d: upgrade Segue", found.Format, Format)
	}
	return found.CreatedAt, r.blame(err)
}

func (r *reader) record() (found record, err error) {
	line, err := r.line()
	if err != nil {
		return found, err
	}
	found, err = storedjson.Unmarshal(line, record{})
	if err == nil && found.End == nil {
		err = found.check()
	}
	return found, r.blame(err)
}

// blame says where a line is wrong. A last line that is wrong has been cut.
func (r *reader) blame(err error) error {
	if err == nil {
		return nil
	}
	if _, more := r.from.Peek(1); more != nil {
		return errTruncated
	}
	return fmt.Errorf("line %d of the backup is damaged: %w", r.number, err)
}

// line returns the next line that is not blank, or errTruncated if there is none.
func (r *reader) line() ([]byte, error) {
	for {
		line, err := r.from.ReadBytes('\n')
		atEnd := errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
		r.number++
		line = bytes.TrimSpace(line)
		switch {
		case err != nil && !atEnd:
			return nil, err
		case len(line) > 0:
			r.checksum.Write(line)
			return line, nil
		case atEnd:
			return nil, errTruncated
		}
	}
}
