package web

import (
	"io"
	"strings"
	"testing"
)

func TestOnlyARasterImageIsServedAsACover(t *testing.T) {
	for content, expected := range map[string]string{
		"\x89PNG\r\n\x1a\n": "image/png", "\xff\xd8\xff\xe0": "image/jpeg", "GIF89a": "image/gif", "RIFF\x00\x00\x00\x00WEBPVP8 ": "image/webp",
		`<svg xmlns="http://www.w3.org/2000/svg"/>`: "", "<html><script>": "", "%PDF-1.7": "", "": "",
	} {
		picture, err := rasterImage(io.NopCloser(strings.NewReader(content)))
		if picture.mediaType != expected || (err == nil) != (expected != "") {
			t.Errorf("%q gives %q and %v, not %q", content, picture.mediaType, err, expected)
		}
	}
}
