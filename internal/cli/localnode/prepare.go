package localnode

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"segue/internal/cli/download"
	"segue/internal/cli/java"
	"segue/internal/cli/plugins"
)

// tempFolder takes the place of the system's. Lavalink unpacks its decoders under
// a fixed name there, and plays nothing if another user's node made that folder.
const tempFolder = "tmp"

// prepare fetches what is missing and checks the rest, once in a process's life.
func (n *Node) prepare(ctx context.Context) error {
	if n.command != nil {
		return nil
	}
	program, jar, err := n.programs(ctx)
	if err != nil {
		return err
	}
	if n.options.Jar == "" {
		n.removeServersBut(filepath.Base(jar))
	}
	folder := plugins.Folder{Path: n.path("plugins"), Client: n.options.Client, Pinned: n.options.Versions.Plugins}
	if err := folder.InstallOwn(); err != nil {
		return err
	}
	install := folder.Install
	if n.options.Update {
		install = folder.Update
	}
	if _, err := install(ctx); err != nil {
		return err
	}
	// A node that has run out of memory is of more use dead, since it is then started again.
	n.command = []string{
		program, "-Xmx" + n.heap, "-XX:+ExitOnOutOfMemoryError", "-Djava.io.tmpdir=" + n.path(tempFolder),
		marker(n.options.Folder), "-jar", jar,
	}
	return nil
}

// emptyTempFolder is needed at each start, which unpacks another copy of the decoders.
func (n *Node) emptyTempFolder() error {
	_ = os.RemoveAll(n.path(tempFolder)) // what stays is only in the way
	return os.MkdirAll(n.path(tempFolder), 0o700)
}

// Programs returns the paths of Java and of the server's jar, and downloads
// what is missing. It leaves alone any node that runs in the folder.
func Programs(ctx context.Context, options Options) (program, jar string, err error) {
	return (&Node{options: options}).programs(ctx)
}

func (n *Node) programs(ctx context.Context) (program, jar string, err error) {
	jar, err = n.serverJar(ctx)
	if err != nil {
		return "", "", err
	}
	program, err = java.Finder{Folder: n.path("java"), Client: n.options.Client, Env: n.env}.Find(ctx)
	return program, jar, err
}

func (n *Node) serverJar(ctx context.Context) (string, error) {
	if jar := n.options.Jar; jar != "" {
		if info, err := os.Stat(jar); err != nil || info.IsDir() {
			return "", fmt.Errorf("SEGUE_LAVALINK_JAR: there is no file %s: correct it, or unset it to have Lavalink downloaded", jar)
		}
		return jar, nil
	}
	server := n.options.Versions.Server
	name := "Lavalink-" + server.Version + ".jar"
	file := download.File{Label: "Lavalink " + server.Version, URL: server.URL(), SHA256: server.SHA256, Path: n.path(name)}
	err := n.options.Client.Fetch(ctx, file)
	if _, failed := errors.AsType[*download.ChecksumError](err); failed {
		return "", err
	}
	if err != nil {
		return "", fmt.Errorf("cannot download %s (%w): check the network and SEGUE_DOWNLOAD_URL, or name a jar in SEGUE_LAVALINK_JAR", file.Label, err)
	}
	return file.Path, nil
}

// removeServersBut frees the space of the servers that earlier releases of Segue ran.
func (n *Node) removeServersBut(keep string) {
	files, _ := os.ReadDir(n.options.Folder)
	for _, file := range files {
		if name := file.Name(); strings.HasPrefix(name, "Lavalink-") && name != keep {
			_ = os.Remove(n.path(name)) // it is only in the way
		}
	}
}
