package realnode_test

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
	"segue/plugin"
)

// nodeWithout starts a node whose plugin lacks a class. Java meets that as it
// does a Lavalink whose classes differ: with an error where the class is first used.
func nodeWithout(t *testing.T, class string) *realnode.Node {
	t.Helper()
	var jar bytes.Buffer
	writer := zip.NewWriter(&jar)
	for _, file := range testkit.Must(zip.NewReader(bytes.NewReader(plugin.Jar), int64(len(plugin.Jar)))).File {
		if file.Name == "segue/player/"+class+".class" {
			continue
		}
		if err := writer.Copy(file); err != nil {
			t.Fatal(err)
		}
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, plugin.File()), jar.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return rig.StartRealNode(t, realnode.Options{Env: []string{"LAVALINK_PLUGINSDIR=" + folder}})
}

func TestAFaultInThePluginCostsTheFeatureAndNotTheMusic(t *testing.T) {
	t.Parallel()
	for when, class := range map[string]string{
		"as the node starts": "Players",
		"at a load":          "DeckBuffer",
		"as a track ends":    "VoiceLink",
	} {
		t.Run(when, func(t *testing.T) {
			t.Parallel()
			node := nodeWithout(t, class)
			a := rig.Start(t, rig.OnRealNodes(node)).Listen()
			first, last := a.Tone(1, 5, tone.MP3), a.Tone(3, 2, tone.MP3)
			a.Play(first, a.Tone(2, 2, tone.MP3), last)
			a.Reaches(first, 4)
			a.Reaches(last, 1)
			endsAfter(a, "1:0-4", "2:0-1", "3:0-1")
			if !strings.Contains(node.FullLog(), "NoClassDefFoundError: segue/player/"+class) {
				t.Error("the node's log does not name the fault")
			}
		})
	}
}
