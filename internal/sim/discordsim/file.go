package discordsim

import (
	"fmt"
	"net/http"
	"net/url"
	"time"

	"segue/internal/sim/internal/hub"
)

const (
	maxFiles     = 10
	maxFileSize  = 10 << 20
	linkLifetime = 24 * time.Hour
	signature    = "51a71e"
)

// File is an attachment. Before using one in a command, a test may change any
// field, such as URL to look like Discord's CDN or Size to claim a huge file.
type File struct {
	ID          string
	Name        string
	ContentType string
	Size        int
	// URL is a signed link on loopback, which serves Data.
	URL  string
	Data []byte
}

// Upload stores a file that a member can then attach.
func (d *Discord) Upload(name, contentType string, data []byte) (file File) {
	d.hub.Update(func() {
		d.options.Reader.Given(name + " " + string(data))
		file = d.store(File{Name: name, ContentType: contentType, Data: data})
	})
	return file
}

func (d *Discord) store(file File) File {
	now := time.Now()
	file.ID, file.Size = d.timedID(), len(file.Data)
	file.URL = fmt.Sprintf("%s/attachments/%s/%s?ex=%x&is=%x&hm=%s&",
		d.origin, file.ID, url.PathEscape(file.Name), now.Add(linkLifetime).Unix(), now.Unix(), signature)
	d.uploads[file.ID] = file.Data
	return file
}

func (f File) wire() hub.Object {
	attachment := hub.Object{"id": f.ID, "filename": f.Name, "size": f.Size, "url": f.URL, "proxy_url": f.URL}
	if f.ContentType != "" {
		attachment["content_type"] = f.ContentType
	}
	return attachment
}

func (d *Discord) serveFile(w http.ResponseWriter, r *http.Request) {
	var data []byte
	var found bool
	d.hub.View(func() { data, found = d.uploads[r.PathValue("id")] })
	if r.Header.Get("Authorization") != "" {
		d.violate("an attachment was fetched with an Authorization header")
	}
	if query := r.URL.Query(); !found || query.Get("hm") != signature || !query.Has("ex") || !query.Has("is") {
		d.violate("attachment %s is unknown, or was fetched without its signature", r.PathValue("id"))
		http.NotFound(w, r)
		return
	}
	_, _ = w.Write(data)
}
