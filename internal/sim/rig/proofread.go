package rig

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"segue/internal/sim/testkit"
)

// Unruly returns a name that doubles when it is escaped, and is then too long for a message.
// A number tells it from others.
func Unruly(number int) string { return strings.Repeat("*_`|~[<@", 128) + strconv.Itoa(number) }

var unfilled = regexp.MustCompile(`\{\{|<nil>|%!|^\s*$`)

// Proofread fails the test if a text is empty, or has a value that was not filled in.
func Proofread(t testing.TB, what, text string) {
	t.Helper()
	if unfilled.MatchString(text) {
		t.Errorf("%s is not filled in: %.300q", what, text)
	}
}

// Values reads the constants of a string type from a package's source, so that a test covers those added later too.
func Values[T ~string](t testing.TB, folder, typeName string) (values []T) {
	t.Helper()
	for _, spec := range constants(t, folder, typeName) {
		values = append(values, T(testkit.Must(strconv.Unquote(spec.Values[0].(*ast.BasicLit).Value))))
	}
	return values
}

// Count is [Values] for a type whose constants are numbered by iota.
func Count(t testing.TB, folder, typeName string) int {
	t.Helper()
	return len(constants(t, folder, typeName))
}

func constants(t testing.TB, folder, typeName string) (specs []*ast.ValueSpec) {
	t.Helper()
	for _, name := range testkit.Must(filepath.Glob(filepath.Join(folder, "*.go"))) {
		for _, declaration := range testkit.Must(parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution)).Decls {
			if block, ok := declaration.(*ast.GenDecl); ok && block.Tok == token.CONST {
				specs = append(specs, ofType(block, typeName)...)
			}
		}
	}
	if len(specs) == 0 {
		t.Fatalf("%s has no constants of type %s", folder, typeName)
	}
	return specs
}

func ofType(block *ast.GenDecl, typeName string) (specs []*ast.ValueSpec) {
	matches := false
	for _, each := range block.Specs {
		spec := each.(*ast.ValueSpec)
		if spec.Values != nil { // one without repeats the type of the one before
			name, _ := spec.Type.(*ast.Ident)
			matches = name != nil && name.Name == typeName
		}
		if matches {
			specs = append(specs, spec)
		}
	}
	return specs
}
