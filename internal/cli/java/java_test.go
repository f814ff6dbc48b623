//go:build unix

package java

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"segue/internal/cli/download"
	"segue/internal/sim/mirrorsim"
	"segue/internal/sim/testkit"
)

const link = "https://github.com/adoptium/jre"

func script(version string) []byte {
	return fmt.Appendf(nil, "#!/bin/sh\necho 'Picked up JAVA_TOOL_OPTIONS: -Dx=version \"99\"' >&2\necho 'openjdk version \"%s\" 2025-10-21' >&2\n", version)
}

func setUp(t *testing.T) (Finder, *mirrorsim.Mirror) {
	t.Setenv("PATH", "")
	t.Setenv("JAVA_HOME", "")
	mirror := mirrorsim.New(t)
	return Finder{Folder: filepath.Join(t.TempDir(), "java [1]"), Client: download.NewClient(mirror.URL, io.Discard)}, mirror
}

func install(t *testing.T, program []byte) (home string) {
	home = t.TempDir()
	if err := errors.Join(os.Mkdir(home+"/bin", 0o755), os.WriteFile(home+"/bin/java", program, 0o755)); err != nil {
		t.Fatal(err)
	}
	return home
}

func TestTheFirstSuitableJavaIsTaken(t *testing.T) {
	broken := []byte("#!/bin/sh\necho 'Unable to locate a Java Runtime.'\nexit 1\n")
	for want, test := range map[string]struct{ home, path []byte }{
		"JAVA_HOME":  {script("17.0.15"), script("21")},
		"PATH":       {script("1.8.0_402"), script("25-ea")},
		"a download": {script("16.0.2"), broken},
	} {
		t.Run(want, func(t *testing.T) {
			finder, mirror := setUp(t)
			mirror.PutJava(script("21.0.9"))
			folders := map[string]string{"JAVA_HOME": install(t, test.home), "PATH": install(t, test.path), "a download": finder.Folder}
			t.Setenv("JAVA_HOME", folders["JAVA_HOME"])
			t.Setenv("PATH", folders["PATH"]+"/bin")
			for range 2 {
				if found, err := finder.Find(t.Context()); err != nil || !strings.HasPrefix(found, folders[want]) {
					t.Fatalf("found %q: %v", found, err)
				}
				mirror.Close()
			}
		})
	}
}

func tarGz(headers ...tar.Header) []byte {
	var packed bytes.Buffer
	compressed := gzip.NewWriter(&packed)
	archive := tar.NewWriter(compressed)
	for _, header := range headers {
		content := script("21")
		if header.Mode = 0o555; header.Typeflag != 0 {
			content = nil
		}
		header.Size = int64(len(content))
		_ = archive.WriteHeader(&header)
		testkit.Must(archive.Write(content))
	}
	_, _ = archive.Close(), compressed.Close()
	return packed.Bytes()
}

func zipped(name string) []byte {
	var packed bytes.Buffer
	archive, header := zip.NewWriter(&packed), &zip.FileHeader{Name: name}
	header.SetMode(0o755)
	testkit.Must(archive.Create("jre/"))
	testkit.Must(testkit.Must(archive.CreateHeader(header)).Write(script("21")))
	_ = archive.Close()
	return packed.Bytes()
}

func TestEachPlatformGetsItsOwnArchive(t *testing.T) {
	linux := tarGz(
		tar.Header{Name: "jre/", Typeflag: tar.TypeDir}, tar.Header{Name: "jre/lib/real"},
		tar.Header{Name: "jre/lib/hard", Typeflag: tar.TypeLink, Linkname: "jre/lib/real"},
		tar.Header{Name: "jre/bin/java", Typeflag: tar.TypeSymlink, Linkname: "../lib/hard"},
	)
	tests := []struct {
		system, processor string
		listedAs          platform
		archive           []byte
		program           string
	}{
		{"linux", "arm64", platform{"linux", "aarch64"}, linux, "jre/bin/java"},
		{"musl", "amd64", platform{"alpine-linux", "x64"}, tarGz(tar.Header{Name: "musl/bin/java"}), "musl/bin/java"},
		{"darwin", "arm64", platform{"mac", "aarch64"}, tarGz(tar.Header{Name: "./jre/Contents/Home/bin/java"}), "jre/Contents/Home/bin/java"},
		{"windows", "arm64", platform{"windows", "x64"}, zipped("jre/bin/java.exe"), "jre/bin/java.exe"},
	}
	finder, mirror := setUp(t)
	assets := []string{`{"binary": {"os": "linux", "architecture": "aarch64", "image_type": "jdk"}}`}
	for _, test := range tests {
		address := link + test.system
		mirror.Put(address+".txt", []byte(mirror.Put(address, test.archive)+"  jre\n"))
		assets = append(assets, fmt.Sprintf(
			`{"binary": {"os": %q, "architecture": %q, "image_type": "jre", "package": {"link": %q, "checksum": null, "checksum_link": %q}}}`,
			test.listedAs.OS, test.listedAs.Architecture, address, address+".txt"))
	}
	mirror.Put(mirrorsim.JavaList, []byte("["+strings.Join(assets, ",")+"]"))
	for _, test := range tests {
		if found, err := finder.download(t.Context(), platformOf(test.system, test.processor)); found != filepath.Join(finder.Folder, test.program) {
			t.Errorf("%s got %q: %v", test.system, found, err)
		}
	}
	if _, err := finder.download(t.Context(), platformOf("freebsd", "amd64")); err == nil || !strings.Contains(err.Error(), "for freebsd on x64") {
		t.Errorf("got %v", err)
	}
}

func TestABadRuntimeLeavesNothingBehind(t *testing.T) {
	for cause, archive := range map[string][]byte{
		"not a valid zip":         []byte("this is no archive at all"),
		"holds no java":           tarGz(tar.Header{Name: "jre/README"}),
		"path escapes":            tarGz(tar.Header{Name: "../outside"}),
		"escapes from parent":     zipped("../outside"),
		"jre/up":                  tarGz(tar.Header{Name: "jre/up", Typeflag: tar.TypeSymlink, Linkname: "../.."}, tar.Header{Name: "jre/up/outside"}),
		"sha256.txt answered 404": nil,
	} {
		t.Run(cause, func(t *testing.T) {
			finder, mirror := setUp(t)
			checksum := mirror.Put(link, archive)
			if archive == nil {
				checksum = ""
			}
			mirror.Put(mirrorsim.JavaList, fmt.Appendf(nil, `[{"binary": {"package": {"link": %q, "checksum": %q}}}]`, link, checksum))
			if _, err := finder.Find(t.Context()); err == nil || !strings.Contains(err.Error(), cause) || !strings.HasSuffix(err.Error(), "install Java") {
				t.Errorf("got %v", err)
			}
			if left := testkit.Must(os.ReadDir(filepath.Dir(finder.Folder))); len(left) > 0 {
				t.Errorf("it left %v", left)
			}
		})
	}
}
