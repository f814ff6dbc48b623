package media

import (
	"bytes"
	"encoding/binary"
	"net/http"
	"time"
)

// serveSilence answers a trial with a tenth of a second of WAV.
func serveSilence(w http.ResponseWriter, r *http.Request) {
	const (
		rate, channels, bytesPerFrame = 8000, 1, 2
		size                          = rate * bytesPerFrame / 10
	)
	var file bytes.Buffer
	for _, field := range []any{
		[]byte("RIFF"), uint32(36 + size), []byte("WAVEfmt "), uint32(16),
		uint16(1), uint16(channels), uint32(rate), uint32(rate * bytesPerFrame), uint16(bytesPerFrame), uint16(8 * bytesPerFrame),
		[]byte("data"), uint32(size), make([]byte, size),
	} {
		_ = binary.Write(&file, binary.LittleEndian, field) // a buffer takes anything
	}
	w.Header().Set("Content-Type", "audio/wav")
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(file.Bytes()))
}
