package engine_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"segue/internal/sim/testkit"
)

// pureImports can do no I/O and keep no lock, apart from the names in impureNames.
var pureImports = []string{
	"bytes", "cmp", "encoding/base64", "encoding/json", "errors", "fmt", "maps", "slices", "strconv", "strings", "time",
	"segue/queue",
}

var impureNames = map[string][]string{
	"time":  {"Now", "Since", "Until", "Sleep", "After", "AfterFunc", "Tick", "NewTimer", "NewTicker", "Local", "LoadLocation"},
	"fmt":   {"Print", "Printf", "Println", "Scan", "Scanf", "Scanln"},
	"queue": {"NewEntry"}, // its id is random
}

// impurities lists what a source file has that would let time, chance or the outside in.
func impurities(name string, source any) (found []string) {
	file := testkit.Must(parser.ParseFile(token.NewFileSet(), name, source, 0))
	ast.Inspect(file, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ImportSpec:
			path := testkit.Must(strconv.Unquote(n.Path.Value))
			if n.Name != nil || !slices.Contains(pureImports, path) && !strings.HasPrefix(path, "segue/internal/engine/") {
				found = append(found, "an import of "+path)
			}
		case *ast.GoStmt:
			found = append(found, "a goroutine")
		case *ast.ChanType, *ast.SelectStmt:
			found = append(found, "a channel")
		case *ast.SelectorExpr:
			if owner, isName := n.X.(*ast.Ident); isName && slices.Contains(impureNames[owner.Name], n.Sel.Name) {
				found = append(found, owner.Name+"."+n.Sel.Name)
			}
		}
		return true
	})
	return found
}

func TestTheEngineHasNoClockGoroutineLockOrIO(t *testing.T) {
	checked := 0
	err := filepath.WalkDir(".", func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go") && !strings.HasPrefix(path, "enginetest") {
			checked++
			for _, impurity := range impurities(path, nil) {
				t.Errorf("%s has %s", path, impurity)
			}
		}
		return err
	})
	if err != nil || checked == 0 {
		t.Fatalf("%d files were checked: %v", checked, err)
	}
}

func TestImpuritiesAreFound(t *testing.T) {
	got := impurities("x.go", `package x; import ("sync"; "time"); func f(chan int) { go time.Sleep(1) }`)
	if want := []string{"an import of sync", "a channel", "a goroutine", "time.Sleep"}; !slices.Equal(got, want) {
		t.Errorf("found %q, not %q", got, want)
	}
}
