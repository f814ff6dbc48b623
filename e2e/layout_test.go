package e2e_test

import (
	"os"
	"os/exec"
	"path"
	"regexp"
	"strings"
	"testing"

	"segue/internal/sim/testkit"
)

// This also keeps the simulators and test helpers, which have no row, out of the program.
func TestImportsFollowTheArchitecturesTable(t *testing.T) {
	rows := map[string]int{}
	_, table, _ := strings.Cut(string(testkit.Must(os.ReadFile("../docs/architecture.md"))), "| Package |")
	table, _, _ = strings.Cut(table, "\n\n")
	for number, row := range strings.Split(table, "\n")[2:] {
		for _, name := range regexp.MustCompile("`(.+?)`").FindAllStringSubmatch(strings.Split(row, "|")[1], -1) {
			rows["segue/"+name[1]] = number + 1
		}
	}
	// A package that the table does not name shares the row of the nearest parent that it does.
	family := func(name string) string {
		for strings.Count(name, "/") > 1 && rows[name] == 0 {
			name = path.Dir(name)
		}
		return name
	}

	listing := testkit.Must(exec.Command("go", "list", "-deps", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "segue/cmd/segue").Output())
	for line := range strings.Lines(string(listing)) {
		packages := strings.Fields(line)
		importer := family(packages[0])
		for _, name := range packages[1:] {
			imported := family(name)
			if strings.HasPrefix(name, "segue/") && imported != importer && (rows[imported] == 0 || rows[imported] >= rows[importer]) {
				t.Errorf("%s imports %s", packages[0], name)
			}
		}
	}
}
