package java

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"segue/internal/cli/download"
)

// platform is a system and a processor, by Adoptium's names for them.
type platform struct {
	OS           string `json:"os"`
	Architecture string `json:"architecture"`
}

func thisPlatform() platform {
	system := runtime.GOOS
	// musl's loader alone proves nothing: Debian has a package with it.
	if shell, _ := os.ReadFile("/bin/sh"); strings.Contains(string(shell), "/ld-musl-") {
		system = "musl"
	}
	return platformOf(system, runtime.GOARCH)
}

func platformOf(system, processor string) platform {
	if system == "windows" && processor == "arm64" {
		processor = "amd64" // Lavalink's libraries for Windows are x86-64, which Windows emulates
	}
	return platform{
		OS:           cmp.Or(map[string]string{"darwin": "mac", "musl": "alpine-linux"}[system], system),
		Architecture: cmp.Or(map[string]string{"amd64": "x64", "arm64": "aarch64", "386": "x86"}[processor], processor),
	}
}

// archive is a runtime as Adoptium describes it.
type archive struct {
	Link         string `json:"link"`
	Checksum     string `json:"checksum"`
	ChecksumLink string `json:"checksum_link"`
}

// download puts Eclipse Temurin in the folder, and returns the path of its java.
func (f Finder) download(ctx context.Context, wanted platform) (string, error) {
	program, err := f.install(ctx, wanted)
	if _, failed := errors.AsType[*download.ChecksumError](err); err == nil || failed || ctx.Err() != nil {
		return program, err
	}
	return "", fmt.Errorf("there is no Java %d or later here, and none could be downloaded (%w): check the network, or install Java", Oldest, err)
}

func (f Finder) install(ctx context.Context, wanted platform) (string, error) {
	found, err := f.latest(ctx, wanted)
	if err != nil {
		return "", err
	}
	file := download.File{Label: fmt.Sprint("Java ", downloaded), URL: found.Link, SHA256: found.Checksum, Path: f.Folder + ".archive"}
	if err := f.Client.Fetch(ctx, file); err != nil {
		return "", err
	}
	defer os.Remove(file.Path)

	// The runtime gets its place only once it is whole.
	draft := f.Folder + ".new"
	defer os.RemoveAll(draft)
	if err := cmp.Or(os.RemoveAll(draft), unpack(file.Path, draft)); err != nil {
		return "", fmt.Errorf("unpack %s: %w", found.Link, err)
	}
	if len(programsIn(draft)) == 0 {
		return "", fmt.Errorf("%s holds no java", found.Link)
	}
	if err := cmp.Or(os.RemoveAll(f.Folder), os.Rename(draft, f.Folder)); err != nil {
		return "", err
	}
	program := programsIn(f.Folder)[0]
	if version, err := f.version(ctx, program); err != nil || version < Oldest {
		return "", fmt.Errorf("%s does not run on this system: %w", program, cmp.Or(err, errors.New("it names no suitable version")))
	}
	return filepath.Abs(program)
}

func (f Finder) latest(ctx context.Context, wanted platform) (archive, error) {
	address := fmt.Sprintf("https://api.adoptium.net/v3/assets/latest/%d/hotspot?os=%s&architecture=%s&image_type=jre",
		downloaded, wanted.OS, wanted.Architecture)
	content, err := f.Client.Read(ctx, address)
	if err != nil {
		return archive{}, err
	}
	var assets []struct {
		Binary struct {
			platform
			ImageType string `json:"image_type"`
			Package   archive
		}
	}
	if err := json.Unmarshal(content, &assets); err != nil {
		return archive{}, fmt.Errorf("%s is no list of runtimes: %w", address, err)
	}
	for _, asset := range assets {
		// A mirror of plain files gives the same list whatever the query.
		binary := asset.Binary
		if binary.platform != wanted && binary.platform != (platform{}) || cmp.Or(binary.ImageType, "jre") != "jre" {
			continue
		}
		found := binary.Package
		if found.Checksum == "" {
			found.Checksum, err = f.Client.Checksum(ctx, cmp.Or(found.ChecksumLink, found.Link+".sha256.txt"))
		}
		return found, err
	}
	return archive{}, fmt.Errorf("no runtime is published for %s on %s", wanted.OS, wanted.Architecture)
}
