// Package dashboard holds the web dashboard and the stream overlay. Their scripts
// are served as they are written, so building them takes no tool.
package dashboard

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"path"
	"time"
)

//go:embed index.html overlay.html assets
var files embed.FS

// The system's own table may be missing or wrong, and a module of the wrong type does not run.
var contentTypes = map[string]string{
	".html": "text/html; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8", ".svg": "image/svg+xml",
}

// Mount adds a route for each file. They hold no data, so they need no sign-in.
func Mount(mux *http.ServeMux) {
	mux.Handle("GET /{$}", servePage("index.html"))
	mux.Handle("GET /overlay", servePage("overlay.html"))
	_ = fs.WalkDir(files, "assets", func(name string, entry fs.DirEntry, _ error) error { // embedded files cannot fail
		if !entry.IsDir() {
			content, _ := files.ReadFile(name)
			mux.Handle("GET /"+name, serve(name, content))
		}
		return nil
	})
}

// serve has browsers ask before they reuse a file, so that an upgrade shows at once.
func serve(name string, content []byte) http.HandlerFunc {
	tag := fmt.Sprintf(`"%.12x"`, sha256.Sum256(content))
	return func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", contentTypes[path.Ext(name)])
		w.Header().Set("Cache-Control", "no-cache")
		w.Header().Set("ETag", tag)
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(content))
	}
}
