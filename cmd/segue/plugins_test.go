//go:build unix

package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"segue/deploy"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/plugin"
)

// This runs the entry point of the Dockerfile's node in a shell, with a java that lists its plugins.
func TestComposesNodeStartsWhateverTheRepositoryDoes(t *testing.T) {
	h := newHost(t, rig.Options{})
	pinned := deploy.Pinned()
	stage := regexp.MustCompile(`(?s)FROM ghcr.io/lavalink-devs/lavalink:(\S+) AS lavalink\n.*?ENTRYPOINT ([^\n]+)`).
		FindStringSubmatch(string(testkit.Must(os.ReadFile("../../Dockerfile"))))
	var entryPoint []string
	if err := json.Unmarshal([]byte(stage[2]), &entryPoint); err != nil || stage[1] != pinned.Server.Version {
		t.Fatalf("the image is %s, where segue up runs %s: %v", stage[1], pinned.Server.Version, err)
	}
	if err := os.WriteFile(filepath.Join(h.Folder, "java"), []byte("#!/bin/sh\necho started with plugins/*.jar\n"), 0o755); err != nil {
		t.Fatal(err)
	}
	expect := func(mirror string, jars int, text string) {
		t.Helper()
		command := exec.Command(entryPoint[0], entryPoint[1:]...)
		command.Dir = h.Folder
		command.Env = []string{"PATH=" + h.Folder + ":" + filepath.Dir(repinned()), "SEGUE_DOWNLOAD_URL=" + mirror}
		output, err := command.CombinedOutput()
		_, listed, started := strings.Cut(string(output), "started with")
		if err != nil || !started || !strings.Contains(listed, plugin.File()) ||
			strings.Count(listed, "-plugin-") != jars || !strings.Contains(string(output), text) {
			t.Errorf("it ended with %v:\n%s", err, output)
		}
	}
	down, up := "http://"+testkit.FreeAddr(t), h.mirror.URL.String()
	// The volume outlasts the image, and so holds the plugin of the release before.
	testkit.Must(0, os.Mkdir(filepath.Join(h.Folder, "plugins"), 0o700))
	testkit.Must(0, os.WriteFile(filepath.Join(h.Folder, "plugins", plugin.Name+"-0.9.0.jar"), jarOf("an older one"), 0o600))
	expect(down, 1, "Going without youtube-plugin")
	h.mirror.Put(pinned.Plugins[2].URL(), jarOf("a stranger"))
	expect(up, len(pinned.Plugins), "failed its checksum")
	h.mirror.PutPlugin(pinned.Plugins[2], jarOf(pinned.Plugins[2].Name))
	expect(up, len(pinned.Plugins)+1, "plugins has its 5 plugins.")
	expect(down, len(pinned.Plugins)+1, "plugins has its 5 plugins.")
}
