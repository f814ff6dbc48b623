package guard_test

import (
	"context"
	_ "embed"
	"errors"
	"net/netip"
	"net/url"
	"strings"
	"testing"

	"segue/internal/sources/guard"
)

//go:embed testdata/cases.txt
var cases string

func TestTheCasesSharedWithThePlugin(t *testing.T) {
	verdicts := map[string]error{"allowed": nil, "private": guard.ErrPrivateLink, "unknown": guard.ErrUnknownHost}
	for line := range strings.Lines(cases) {
		if line == "\n" || line[0] == '#' {
			continue
		}
		columns := strings.Split(line, "|")
		lookup := func(context.Context, string, string) (addresses []netip.Addr, _ error) {
			for address := range strings.FieldsSeq(columns[2]) {
				addresses = append(addresses, netip.MustParseAddr(address))
			}
			return addresses, nil
		}
		rules := guard.Guard{AllowHosts: strings.Fields(columns[3]), DirectLinks: true, Lookup: lookup}
		got := rules.Check(t.Context(), &url.URL{Scheme: "http", Host: strings.TrimSpace(columns[1])})
		if want, known := verdicts[strings.TrimSpace(columns[0])]; !known || !errors.Is(got, want) {
			t.Errorf("got %v for: %s", got, line)
		}
	}
}
