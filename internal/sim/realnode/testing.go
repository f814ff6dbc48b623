package realnode

import (
	"os"
	"os/exec"
	"testing"
)

// JarVariable is the environment variable that names a server jar for tests.
const JarVariable = "SEGUE_TEST_LAVALINK_JAR"

// Jar returns the jar that [JarVariable] names, and skips the test if it names
// none. With a jar named, the lack of any other program is a failure.
func Jar(t testing.TB) string {
	t.Helper()
	jar := os.Getenv(JarVariable)
	if jar == "" {
		t.Skip("this test needs a real Lavalink: set " + JarVariable + " to its jar")
	}
	for _, program := range []string{"java", "keytool", "ffmpeg"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Fatalf("%s is set, but: %v", JarVariable, err)
		}
	}
	return jar
}
