package text_test

import (
	"errors"
	"strings"
	"testing"

	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/text"
)

func TestALibrarysFaultIsNamedAndNeverQuoted(t *testing.T) {
	leaky := errors.New("open /srv/secret: http://ada:secret@nas")
	for expected, down := range map[string]catalog.DownError{
		"folder is still being scanned":          {Kind: library.Folder, Err: library.ErrScanning},
		"folder is slow":                         {Kind: library.Folder, Err: catalog.ErrSlow},
		"folder cannot be read":                  {Kind: library.Folder, Err: leaky},
		"Subsonic music server is slow":          {Kind: library.Subsonic, Err: catalog.ErrSlow},
		"Subsonic music server is not answering": {Kind: library.Subsonic, Err: leaky},
		"Jellyfin music server refused my login": {Kind: library.Jellyfin, Err: errors.Join(library.ErrLogin, leaky)},
	} {
		sentence, known := text.English.Explain(&down)
		if !known || !strings.Contains(sentence, expected) || strings.Contains(sentence, "secret") {
			t.Errorf("expected %q, and got %q", expected, sentence)
		}
	}
}
