package catalog

import (
	"net/url"

	"segue/internal/sources/library"
)

// Location is where one library is.
type Location struct {
	Kind library.Kind
	// Folder is a folder's absolute path.
	Folder string
	// Server is a server's http or https address, with the user and the password or key.
	Server *url.URL
}

// String is for the host's own terminal. It holds no password.
func (l Location) String() string {
	if l.Server == nil {
		return l.Folder
	}
	return string(l.Kind) + "+" + l.Server.Scheme + "://" + l.Server.Host + l.Server.Path
}
