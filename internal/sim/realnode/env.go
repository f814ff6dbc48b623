package realnode

import (
	"bytes"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"

	"segue/internal/sim/voicesim"
)

// Env returns the environment that keeps a Lavalink process from reaching any
// music site, and has it trust the simulated voice servers and no others. It
// writes the trust store into a folder.
func Env(folder string) ([]string, error) { return envWith("keytool", folder) }

func envWith(keytoolPath, folder string) ([]string, error) {
	const password = "simulated" // the format demands one
	trustStore := filepath.Join(folder, "voice.p12")
	keytool := exec.Command(keytoolPath, "-importcert", "-noprompt", "-keystore", trustStore, "-storepass", password)
	keytool.Stdin = bytes.NewReader(voicesim.Certificate())
	if output, err := keytool.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("make a trust store with Java's keytool: %w: %s", err, output)
	}
	java := []string{
		`-Djavax.net.ssl.trustStore="` + trustStore + `"`, "-Djavax.net.ssl.trustStorePassword=" + password,
		// These halve the time to start, which is most of what a short-lived node costs.
		"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC",
	}
	env := []string{"JAVA_TOOL_OPTIONS=" + strings.Join(java, " "), "SENTRY_DSN=", "LAVALINK_SERVER_SOURCES_HTTP=true"}
	for _, source := range []string{"YOUTUBE", "SOUNDCLOUD", "BANDCAMP", "TWITCH", "VIMEO", "NICO", "LOCAL"} {
		env = append(env, "LAVALINK_SERVER_SOURCES_"+source+"=false")
	}
	return env, nil
}

// keytoolOf returns the keytool that came with a java, or else that of PATH.
func keytoolOf(java string) string {
	path, err := exec.LookPath(java)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err == nil {
		path, err = exec.LookPath(filepath.Join(filepath.Dir(path), "keytool"))
	}
	if err != nil {
		return "keytool"
	}
	return path
}
