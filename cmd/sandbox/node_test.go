package main

import (
	"strings"
	"testing"

	"segue/deploy"
	"segue/internal/sim/mirrorsim"
	"segue/internal/sim/rig"
)

func TestANodeThatCannotBeHadIsExplained(t *testing.T) {
	forged := mirrorsim.New(t)
	forged.Put(deploy.Pinned().Server.URL(), []byte("not the server"))
	for setting, want := range map[string]string{
		"SEGUE_LAVALINK_JAR=":                       "sandbox: cannot download Lavalink",
		"SEGUE_LAVALINK_JAR=gone.jar":               "sandbox: SEGUE_LAVALINK_JAR: there is no file",
		"SEGUE_DOWNLOAD_URL=" + forged.URL.String(): "checksum",
	} {
		command := sandboxIn(t, t.TempDir(), "--sound")
		command.Env = append(command.Env, setting)
		sandbox := rig.Launch(t, command)
		if status, log := sandbox.Exit(), sandbox.Log(); status != 1 || !strings.Contains(log, want) || strings.Contains(log, "Starting Lavalink") {
			t.Errorf("with %s it ended with status %d, and printed:\n%s", setting, status, log)
		}
	}
}
