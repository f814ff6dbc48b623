package realnode

import (
	"os"
	"path/filepath"
	"testing"
)

func TestANodeUnpacksItsLibrariesInItsOwnFolder(t *testing.T) {
	node, err := Start(t.Context(), Options{Jar: Jar(t)})
	if err != nil {
		t.Fatal(err)
	}
	defer node.Close()
	if unpacked, err := os.ReadDir(filepath.Join(node.folder, "lava-jni-natives")); len(unpacked) == 0 {
		t.Errorf("it unpacked nothing there: %v", err)
	}
}
