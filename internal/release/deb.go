package release

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/goreleaser/nfpm/v2"
	"github.com/goreleaser/nfpm/v2/deb"
	"github.com/goreleaser/nfpm/v2/files"
)

const (
	docFolder   = "/usr/share/doc/segue/"
	description = `self-hosted Discord music bot
Segue keeps the song, the position and the queue through restarts and crashes.
One program holds the bot, a web dashboard, an HTTP API and an admin tool.

This package runs it as a systemd service. At its first start the service
downloads Lavalink, the audio server, and runs that too.`
)

// installed says where each file of the folder packaging goes.
var installed = []struct {
	source, path string
	mode         fs.FileMode
}{
	{"segue.service", "/usr/lib/systemd/system/segue.service", 0o644},
	{"segue.env", "/etc/segue/segue.env", 0o640},
	{"segue-admin", "/usr/sbin/segue-admin", 0o755},
	{"segue.sysusers", "/usr/lib/sysusers.d/segue.conf", 0o644},
	{"segue.tmpfiles", "/usr/lib/tmpfiles.d/segue.conf", 0o644},
	{"segue.1", "/usr/share/man/man1/segue.1.gz", 0o644},
	{"segue-admin.8", "/usr/share/man/man8/segue-admin.8.gz", 0o644},
	{"lintian-overrides", "/usr/share/lintian/overrides/segue", 0o644},
}

// deb returns a Linux target's Debian package.
func (e edition) deb(target Target, program, licenses []byte) ([]byte, error) {
	payload, err := e.debFiles(program, licenses)
	if err != nil {
		return nil, err
	}
	staging, err := os.MkdirTemp("", "segue-deb")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(staging)
	info := e.debInfo(target)
	for i, f := range payload {
		staged := filepath.Join(staging, strconv.Itoa(i)) // nfpm reads only from disk
		if err := os.WriteFile(staged, f.content, 0o600); err != nil {
			return nil, err
		}
		content := &files.Content{Source: staged, Destination: f.name, FileInfo: &files.ContentFileInfo{Mode: f.mode, MTime: e.date}}
		if strings.HasPrefix(f.name, "/etc/") {
			content.Type = files.TypeConfig
		}
		info.Contents = append(info.Contents, content)
	}
	var archive bytes.Buffer
	err = deb.Default.Package(nfpm.WithDefaults(info), &archive)
	return archive.Bytes(), err
}

func (e edition) debInfo(target Target) *nfpm.Info {
	script := func(name string) string { return filepath.Join(string(e.source), "packaging", name) }
	return &nfpm.Info{
		Name: "segue", Version: e.version.debian(), VersionSchema: "none", Arch: target.Arch,
		Section: "sound", Maintainer: e.maintainer, Description: description, MTime: e.date, DisableGlobbing: true,
		Overridables: nfpm.Overridables{
			Depends: []string{"ca-certificates", "systemd"},
			// Without one, `segue up` downloads a runtime, which then gets no security updates.
			Recommends: []string{"default-jre-headless (>= 2:1.17) | java17-runtime-headless"},
			Scripts:    nfpm.Scripts{PostInstall: script("postinst"), PreRemove: script("prerm"), PostRemove: script("postrm")},
			Contents: files.Contents{
				// Segue reads .env in its working folder; admins look for a file that ls shows.
				{Type: files.TypeSymlink, Source: "segue.env", Destination: "/etc/segue/.env", FileInfo: &files.ContentFileInfo{Mode: 0o777, MTime: e.date}},
			},
		},
	}
}

func (e edition) debFiles(program, licenses []byte) ([]file, error) {
	payload, err := e.source.manual()
	if err != nil {
		return nil, err
	}
	for i := range payload {
		payload[i].name = docFolder + payload[i].name
	}
	// Debian demands a changelog. The history itself is in git.
	changelog := fmt.Sprintf("segue (%s) unstable; urgency=medium\n\n  * Release %s.\n\n -- %s  %s\n",
		e.version.debian(), e.version, e.maintainer, e.date.Format(time.RFC1123Z))
	payload = append(payload,
		file{"/usr/bin/segue", 0o755, program},
		file{docFolder + "copyright", 0o644, licenses},
		file{docFolder + "changelog.gz", 0o644, gzipped([]byte(changelog))},
	)
	for _, item := range installed {
		content, err := e.source.read("packaging/" + item.source)
		if err != nil {
			return nil, err
		}
		if strings.HasSuffix(item.path, ".gz") {
			content = gzipped(content)
		}
		payload = append(payload, file{item.path, item.mode, content})
	}
	return payload, nil
}

// gzipped compresses as Debian's policy asks. Nothing here can fail: the level
// is valid, and the writer is memory.
func gzipped(content []byte) []byte {
	var compressed bytes.Buffer
	compressor, _ := gzip.NewWriterLevel(&compressed, gzip.BestCompression)
	_, _ = compressor.Write(content)
	_ = compressor.Close()
	return compressed.Bytes()
}
