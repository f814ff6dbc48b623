// Package deploy holds the Lavalink node's settings and the versions of its
// parts, which segue up and Compose share.
package deploy

import (
	"cmp"
	_ "embed" // for the two files below
	"net/url"
	"strings"

	"go.yaml.in/yaml/v3"
)

// ApplicationYML is the node's configuration, without its address and password.
//
//go:embed lavalink/application.yml
var ApplicationYML string

//go:embed lavalink/versions.yml
var versionsYML []byte

// checksums replaces pinned checksums in a program that is linked with
// -ldflags "-X segue/deploy.checksums=server=…&lavasrc-plugin=…", for a mirror
// of jars that were built from source. No setting can change a checksum.
var checksums string

// Versions lists what a node is made of.
type Versions struct {
	Server Server
	// Plugins has each plugin after the one that it needs.
	Plugins []Plugin
}

// Pinned returns the versions that this release of Segue runs.
func Pinned() Versions {
	var pinned Versions
	if err := yaml.Unmarshal(versionsYML, &pinned); err != nil {
		panic("deploy/lavalink/versions.yml: " + err.Error())
	}
	linked, _ := url.ParseQuery(checksums) // what cannot be read replaces nothing
	pinned.Server.SHA256 = cmp.Or(linked.Get("server"), pinned.Server.SHA256)
	for i, plugin := range pinned.Plugins {
		pinned.Plugins[i].SHA256 = cmp.Or(linked.Get(plugin.Name), plugin.SHA256)
	}
	return pinned
}

// Server is a release of Lavalink.
type Server struct {
	Version string
	SHA256  string
}

// URL returns where the server's jar is published. That jar has the native
// libraries of every platform, musl's among them.
func (s Server) URL() string {
	return "https://github.com/lavalink-devs/Lavalink/releases/download/" + s.Version + "/Lavalink.jar"
}

// Plugin is one version of a plugin in Lavalink's Maven repository.
type Plugin struct {
	Name    string `json:"name"`
	Group   string `json:"group"`
	Version string `json:"version"`
	// Follows marks a snapshot, whose version is a commit, and names the last release before it.
	Follows string `json:"follows,omitempty"`
	// SHA256 is empty if the repository's own checksum has to do.
	SHA256 string `json:"sha256"`
	// Needs names a plugin without which this one keeps the node from starting.
	Needs string `json:"-"`
	// Gives says what listeners lack without the plugin.
	Gives string `json:"-"`
}

// File returns the name of the plugin's jar.
func (p Plugin) File() string { return p.Name + "-" + p.Version + ".jar" }

// URL returns where the plugin's jar is published.
func (p Plugin) URL() string { return p.folder() + "/" + p.Version + "/" + p.File() }

// MetadataURL returns the repository's list of the plugin's versions.
func (p Plugin) MetadataURL() string { return p.folder() + "/maven-metadata.xml" }

func (p Plugin) folder() string {
	repository := "releases"
	if p.Follows != "" {
		repository = "snapshots"
	}
	return "https://maven.lavalink.dev/" + repository + "/" + strings.ReplaceAll(p.Group, ".", "/") + "/" + p.Name
}
