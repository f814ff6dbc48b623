package config

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"segue/internal/lavalink"
	"segue/internal/sim/testkit"
)

func fromFile(t *testing.T, name, content string) (*Config, error) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := DotEnv(filepath.Join(folder, ".env"))
	if err != nil {
		return nil, err
	}
	return Load(All, Pairs([]string{"SEGUE_DATA_DIR=" + folder}), file)
}

func TestDotEnvAsPeopleSaveIt(t *testing.T) {
	const clean = "DISCORD_TOKEN=abc.def-g_h\nSEGUE_SEARCH=scsearch\n"
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		return testkit.Must(unicode.UTF16(order, mark).NewEncoder().String(crlf))
	}
	for name, content := range map[string]string{
		"clean":              clean,
		"BOM and CRLF":       "\ufeff" + crlf,
		"UTF-16":             utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16, big-endian": utf16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16, no mark":    utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"Windows-1252":       "# caf\xe9\n" + clean,
		"a comment in GBK":   "# \xc9\xe8\xd6\xc3\xce\xc4\xbc\xfe\n" + clean,
		"lower case":         strings.ToLower(clean),
		"quotes and spaces":  "  DISCORD_TOKEN = \"abc.def-g_h\"  \n\nexport SEGUE_SEARCH='scsearch' # why\nREDIS_URL=\nLAVALINK_URL=",
		"Bot prefix":         "DISCORD_TOKEN=\" Bot abc.def-g_h \"\nSEGUE_SEARCH=scsearch",
		"curly quotes":       "DISCORD_TOKEN=“abc.def-g_h”\nSEGUE_SEARCH=scsearch",
		"echo in cmd.exe":    "'DISCORD_TOKEN=abc.def-g_h' \r\n\"SEGUE_SEARCH=scsearch\"\r\n",
	} {
		for _, file := range []string{".env", ".env.txt"} {
			got, err := fromFile(t, file, content)
			if err != nil || got.Token != "abc.def-g_h" || got.Input.Search[0] != "scsearch" || got.Nodes[0].URL != "http://localhost:2333" {
				t.Errorf("%s in %s gave %+v, %v", name, file, got, err)
			}
		}
	}
}

func TestDollarSignsAndBackslashesStay(t *testing.T) {
	for _, line := range []string{`pa$SWORD${X}\n\`, `"pa$SWORD${X}\n\"`, `'pa$SWORD${X}\n\'`} {
		got := testkit.Must(fromFile(t, ".env", "DISCORD_TOKEN=t\nLAVALINK_PASSWORD="+line))
		if password := got.Nodes[0].Password; password != `pa$SWORD${X}\n\` {
			t.Errorf("%s gave %s", line, password)
		}
	}
}

func TestABrokenLineIsNamedAndNotQuoted(t *testing.T) {
	for _, line := range []string{`LAVALINK_PASSWORD="secret`, "secret.pasted-alone", "secret", "LAVALINK_PASSWORD=secret\xef\xe0\xf0\xee\xeb\xfc"} {
		if _, err := fromFile(t, ".env", "DISCORD_TOKEN=t\n"+line); err == nil || !strings.Contains(err.Error(), "line 2") || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s gave %v", line, err)
		}
	}
}

func TestAFolderIsNoDotEnvAndAHugeFileIsRefused(t *testing.T) {
	if _, err := DotEnv(t.TempDir()); err != nil {
		t.Errorf("a folder gave %v", err)
	}
	if _, err := fromFile(t, ".env", strings.Repeat("#\n", 1<<20)); err == nil || !strings.Contains(err.Error(), "larger than 1 MB") {
		t.Errorf("a huge file gave %v", err)
	}
}

func TestATildeIsTheHomeFolder(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	got := testkit.Must(Load(All, Pairs([]string{"DISCORD_TOKEN=t", "SEGUE_DATA_DIR=~/music"})))
	if got.Store.DataDir != filepath.Join(home, "music") {
		t.Errorf("the folder is %s", got.Store.DataDir)
	}
}

func TestValuesAndPrecedence(t *testing.T) {
	got := testkit.Must(Load(All,
		Pairs([]string{"DISCORD_TOKEN=first", "SEGUE_SHARD_COUNT=", "SEGUE_HTTP_ADDR=off"}),
		Pairs([]string{
			"DISCORD_TOKEN=second", "SEGUE_SHARD_COUNT=9", "SEGUE_SHARD_IDS=8, 0-3,2", "SEGUE_DATA_DIR=data", "DISCORD_API_URL=http://proxy/api/v10/",
			"LAVALINK_URL=http://a:1/, https://:p%40ss@b", "LAVALINK_PASSWORD=shared",
		})))
	want := []any{"first", []int{0, 1, 2, 3, 8}, "", "http://proxy/api", []lavalink.Address{{URL: "http://a:1", Password: "shared"}, {URL: "https://b", Password: "p@ss"}}}
	if diff := cmp.Diff(want, []any{got.Token, got.ShardIDs, got.HTTPAddr, got.DiscordAPI, got.Nodes}); diff != "" {
		t.Error(diff)
	}
}

func TestABadSettingIsNamed(t *testing.T) {
	for _, pair := range []string{
		"DISCORD_TOKEN=", "DISCORD_TOKEN=secret token", "DISCORD_API_URL=discord", "LAVALINK_URL=ws://:secret@a", "LAVALINK_URL=http://a,http://a",
		"LAVALINK_URL=http://secret@a", "LAVALINK_URL=http://:secret#1@a", "LAVALINK_URL=http://a:65536",
		"SEGUE_SEARCH=youtube", "SEGUE_ALLOW_HOSTS=http://nas/music", "SEGUE_DIRECT_LINKS=maybe", "SEGUE_SHARD_COUNT=0", "SEGUE_SHARD_IDS=4",
		"SEGUE_SHARD_IDS=2-1", "SEGUE_HTTP_ADDR=8080", "SEGUE_PUBLIC_URL=https://a/music", "SEGUE_API_KEYS=secret", "SEGUE_LOG_LEVEL=loud", "SEGUE_LOG_FORMAT=xml",
	} {
		name, _, _ := strings.Cut(pair, "=")
		_, err := Load(All, Pairs([]string{"DISCORD_TOKEN=t", "SEGUE_SHARD_COUNT=4", "SEGUE_DATA_DIR=data", pair}))
		if err == nil || !strings.HasPrefix(err.Error(), name+": ") || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s gave %v", pair, err)
		}
	}
}

func TestTheDocsListEverySetting(t *testing.T) {
	manual := string(testkit.Must(os.ReadFile("../../../docs/settings.md")))
	for _, setting := range Settings() {
		row := "| `" + setting.Name + "` | `--" + setting.Flag() + "` | "
		if setting.Default != "" {
			row += "`" + setting.Default + "` |"
		}
		if !strings.Contains(manual, row) {
			t.Errorf("docs/settings.md lacks %s", row)
		}
	}
}
