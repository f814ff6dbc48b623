package locale_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"segue/internal/locale"
)

// speakingCode parses the packages that name messages.
func speakingCode(t *testing.T) (*token.FileSet, []*ast.File) {
	positions := token.NewFileSet()
	var files []*ast.File
	for _, folder := range []string{"../../bot", "../../commands", "../text", "../web"} {
		err := filepath.WalkDir(folder, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || !strings.HasSuffix(name, ".go") || strings.HasSuffix(name, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(positions, name, nil, parser.SkipObjectResolution)
			files = append(files, file)
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return positions, files
}

func literal(node ast.Node) string {
	if constant, ok := node.(*ast.BasicLit); ok && constant.Kind == token.STRING {
		text, _ := strconv.Unquote(constant.Value)
		return text
	}
	return ""
}

// An id is named whole, or by a prefix with a dot at its end, to which the code adds a value.
func TestTheCodeNamesEveryMessageAndNoOther(t *testing.T) {
	english := messagesOf(t, locale.English)
	unused, sections := maps.Clone(english), map[string]bool{}
	for id := range english {
		section, _, _ := strings.Cut(id, ".")
		sections[section] = true
	}
	// The dashboard's own tests hold its scripts to the messages of "page".
	maps.DeleteFunc(unused, func(id string, _ forms) bool {
		return strings.HasPrefix(id, "catalogue.") || strings.HasPrefix(id, "page.")
	})
	positions, files := speakingCode(t)
	idOrPrefix := regexp.MustCompile(`^([a-z]+)\.[a-z0-9_.]*$`)
	for _, file := range files {
		for node := range ast.Preorder(file) {
			match := idOrPrefix.FindStringSubmatch(literal(node))
			if match == nil || !sections[match[1]] {
				continue
			}
			names := func(id string) bool {
				return id == match[0] || strings.HasSuffix(match[0], ".") && strings.HasPrefix(id, match[0])
			}
			maps.DeleteFunc(unused, func(id string, _ forms) bool { return names(id) })
			if !slices.ContainsFunc(slices.Collect(maps.Keys(english)), names) {
				t.Errorf("%s: there is no message %s", positions.Position(node.Pos()), match[0])
			}
		}
	}
	for id := range unused {
		t.Errorf("nothing says %s", id)
	}
}

func TestEachMessageIsGivenItsValues(t *testing.T) {
	english, value := messagesOf(t, locale.English), regexp.MustCompile(`\{\{\.(\w+)\}\}`)
	positions, files := speakingCode(t)
	checked := 0
	for _, file := range files {
		for node := range ast.Preorder(file) {
			call, isCall := node.(*ast.CallExpr)
			if !isCall || len(call.Args) == 0 || english[literal(call.Args[0])] == nil {
				continue
			}
			if method, ok := call.Fun.(*ast.SelectorExpr); !ok || !strings.EqualFold(method.Sel.Name, "say") {
				continue
			}
			message, given, needed := english[literal(call.Args[0])], map[string]bool{}, map[string]bool{}
			for pair := range slices.Chunk(call.Args[1:], 2) {
				given[literal(pair[0])] = len(pair) == 2
			}
			for _, match := range value.FindAllStringSubmatch(message["other"], -1) {
				needed[match[1]] = true
			}
			if len(message) > 1 {
				needed["count"] = true
			}
			if !maps.Equal(given, needed) {
				t.Errorf("%s: the message is given %v, and needs %v", positions.Position(call.Pos()), given, needed)
			}
			checked++
		}
	}
	if checked < 100 {
		t.Fatalf("found only %d calls", checked)
	}
}
