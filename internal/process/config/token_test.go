package config

import (
	"os"
	"path/filepath"
	"testing"

	"segue/internal/sim/testkit"
)

func TestSavingATokenKeepsTheRestOfTheFile(t *testing.T) {
	for before, want := range map[string]string{
		"":                                     "DISCORD_TOKEN=t.k$n\n",
		"A=1":                                  "A=1\nDISCORD_TOKEN=t.k$n\n",
		"#DISCORD_TOKEN=old\nA=1\n":            "#DISCORD_TOKEN=old\nA=1\nDISCORD_TOKEN=t.k$n\n",
		"export discord_token = ''\r\nA=1\r\n": "DISCORD_TOKEN=t.k$n\r\nA=1\r\n",
		"\"DISCORD_TOKEN=\"\n":                 "DISCORD_TOKEN=t.k$n\n",
		"\xff\xfeA\x00=\x00\xe9\x00":           "A=é\nDISCORD_TOKEN=t.k$n\n",
		"# \xef\xf0\xe8\xe2\xe5\xf2\r\n":       "# \xef\xf0\xe8\xe2\xe5\xf2\r\nDISCORD_TOKEN=t.k$n\r\n",
	} {
		path := filepath.Join(t.TempDir(), ".env")
		if err := os.WriteFile(path, []byte(before), 0o644); err != nil {
			t.Fatal(err)
		}
		testkit.Must(SaveToken(path, "t.k$n"))
		if after := string(testkit.Must(os.ReadFile(path))); after != want || testkit.Must(DotEnv(path))("DISCORD_TOKEN") != "t.k$n" {
			t.Errorf("%q became %q", before, after)
		}
	}
}

func TestATokenIsSavedWhereItWillBeRead(t *testing.T) {
	for name, test := range map[string]struct {
		prepare func(path string) error
		want    string
	}{
		"no file":   {func(string) error { return nil }, ".env"},
		"Notepad's": {func(path string) error { return os.WriteFile(path+".txt", nil, 0o600) }, ".env.txt"},
		"a folder":  {func(path string) error { return os.Mkdir(path, 0o700) }, ".env.txt"},
	} {
		path := filepath.Join(t.TempDir(), ".env")
		if err := test.prepare(path); err != nil {
			t.Fatal(err)
		}
		if saved := testkit.Must(SaveToken(path, "token")); filepath.Base(saved) != test.want || testkit.Must(DotEnv(path))("DISCORD_TOKEN") != "token" {
			t.Errorf("with %s, it is in %s", name, saved)
		}
	}
}
