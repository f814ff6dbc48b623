package release

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenseName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)([-.][\w-]+)?(\.md|\.txt)?$`)

// licenses returns the terms of each module that is linked into the program.
// Most of them ask to be passed on with every copy.
func (c checkout) licenses(ctx context.Context, target Target) ([]byte, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}} {{.Dir}}{{"\n"}}{{end}}{{end}}`
	listing, err := c.run(ctx, target.env(), "go", "list", "-deps", "-f", format, mainPackage)
	if err != nil {
		return nil, err
	}
	text := bytes.NewBufferString("The program segue includes the software below, each part under its own terms.\n" +
		"It also includes Go's standard library, under the same terms as golang.org/x/sys.\n")
	for _, line := range slices.Compact(slices.Sorted(strings.SplitSeq(listing, "\n"))) {
		module, folder, _ := strings.Cut(line, " ")
		terms, err := termsIn(folder)
		if err != nil {
			return nil, fmt.Errorf("read the license of %s: %w", module, err)
		}
		fmt.Fprintf(text, "\n==== %s ====\n%s", module, terms)
	}
	return text.Bytes(), nil
}

func termsIn(folder string) ([]byte, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	var terms []byte
	for _, entry := range entries {
		if entry.IsDir() || filepath.Ext(entry.Name()) == ".go" || !licenseName.MatchString(entry.Name()) {
			continue
		}
		content, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		terms = fmt.Appendf(terms, "\n%s\n", bytes.TrimSpace(bytes.ReplaceAll(content, []byte("\r"), nil)))
	}
	if terms == nil {
		return nil, fmt.Errorf("%s has no LICENSE file", folder)
	}
	return terms, nil
}
