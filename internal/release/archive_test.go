package release

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io/fs"
	"testing"
	"time"

	"segue/internal/sim/testkit"
)

// The tests of cmd/release compile only for the machine that they run on, so
// this archive gets a stand-in for the program.
func TestWindowsGetsAZipWithAnExe(t *testing.T) {
	e := edition{source: testkit.Must(findCheckout(t.Context())), version: "v1.2.0", date: time.Date(2026, 1, 2, 3, 4, 6, 0, time.UTC)}
	name, content, err := e.archive(Target{"windows", "amd64"}, []byte("program"), []byte("terms"))
	if name != "segue_1.2.0_windows_amd64.zip" || err != nil {
		t.Fatalf("got %s, %v", name, err)
	}
	archive := testkit.Must(zip.NewReader(bytes.NewReader(content), int64(len(content))))
	for name, want := range map[string][]byte{
		"segue.exe": []byte("program"), "THIRD-PARTY.txt": []byte("terms"), "docs/setup.md": testkit.Must(e.source.read("docs/setup.md")),
	} {
		if got, err := fs.ReadFile(archive, "segue_1.2.0_windows_amd64/"+name); !bytes.Equal(got, want) {
			t.Errorf("%s holds %.40q, %v", name, got, err)
		}
	}
	for _, entry := range archive.File {
		if !entry.Modified.Equal(e.date) {
			t.Errorf("%s is dated %s", entry.Name, entry.Modified)
		}
	}
}

func TestParseTargets(t *testing.T) {
	for list, want := range map[string]string{
		"linux/arm64":             "[linux/arm64]",
		"windows, darwin":         "[darwin/amd64 darwin/arm64 windows/amd64]",
		"linux/arm64,linux,linux": "[linux/amd64 linux/arm64]",
	} {
		if got, err := ParseTargets(list); fmt.Sprint(got) != want {
			t.Errorf("%q gave %v, %v; want %s", list, got, err, want)
		}
	}
}
