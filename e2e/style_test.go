package e2e_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"segue/internal/sim/testkit"
)

// A header may introduce a value for its condition to test. Anything else there,
// as in `if g.place(); ...` or `if n++; ...`, is work that a reader overlooks.
func TestNoWorkHidesInAHeader(t *testing.T) {
	files, checked := token.NewFileSet(), 0
	err := fs.WalkDir(os.DirFS(".."), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case name == "internal/sim" || entry.IsDir() && entry.Name() == "testdata" || name == ".git" && entry.IsDir():
			return fs.SkipDir
		case !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		checked++
		file := testkit.Must(parser.ParseFile(files, filepath.Join("..", name), nil, parser.SkipObjectResolution))
		for node := range ast.Preorder(file) {
			if init := initOf(node); init != nil && !isPlainAssignment(init) {
				t.Errorf("%s: give this statement a line of its own", files.Position(init.Pos()))
			}
		}
		return nil
	})
	if err != nil || checked == 0 {
		t.Fatalf("checked %d files: %v", checked, err)
	}
}

func initOf(node ast.Node) ast.Stmt {
	switch node := node.(type) {
	case *ast.IfStmt:
		return node.Init
	case *ast.SwitchStmt:
		return node.Init
	case *ast.TypeSwitchStmt:
		return node.Init
	case *ast.ForStmt:
		return node.Init
	}
	return nil
}

func isPlainAssignment(statement ast.Stmt) bool {
	assignment, ok := statement.(*ast.AssignStmt)
	return ok && (assignment.Tok == token.DEFINE || assignment.Tok == token.ASSIGN)
}
