package config

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func loadLibraries(t *testing.T, value string) (*Config, error) {
	return Load(func(name string) bool { return name == "SEGUE_LIBRARY" }, Pairs([]string{"SEGUE_LIBRARY=" + value, "SEGUE_DATA_DIR=" + t.TempDir()}))
}

func TestLibrariesAsPeopleWriteThem(t *testing.T) {
	for value, want := range map[string][]string{
		"/music":                           {"/music"},
		` "/my music/" , /more,`:           {"/my music", "/more"},
		"/music/Crosby, Stills,/other":     {"/music/Crosby, Stills", "/other"},
		"subsonic+https://ada:pw@host":     {"subsonic+https://host ada pw"},
		"Jellyfin+HTTP://ada:k@h:8096/jf/": {"jellyfin+http://h:8096/jf ada k"},
		"subsonic+http://ada:a%40b@host":   {"subsonic+http://host ada a@b"},
		"subsonic+http://ada:p@s,s#w/d?50%@[::1]:4533,/music,jellyfin+http://a:b@c": {
			"subsonic+http://[::1]:4533 ada p@s,s#w/d?50%", "/music", "jellyfin+http://c a b",
		},
	} {
		loaded, err := loadLibraries(t, value)
		if err != nil {
			t.Errorf("%s: %v", value, err)
			continue
		}
		var got []string
		for _, location := range loaded.Libraries {
			described := location.String()
			if location.Server != nil {
				password, _ := location.Server.User.Password()
				described += " " + location.Server.User.Username() + " " + password
			}
			got = append(got, described)
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", value, diff)
		}
	}
}

func TestAWrongLibraryIsRefusedWithoutItsPassword(t *testing.T) {
	for value, cause := range map[string]string{
		"https://ada:hunter2@host":              "library 1: it is not a kind that Segue reads",
		"/music,navidrome://ada:hunter2@host":   "library 2: it is not a kind that Segue reads",
		"ada:hunter2@host":                      "not a kind",
		"subsonic+https://host":                 "needs a login and a host",
		"subsonic+https://ada:hunter2":          "needs a login and a host",
		"jellyfin+https://hunter2@host":         "both a user and a key",
		"subsonic+http://ada:hunter2@host:port": "needs a login and a host",
		"/music,/music/":                        "library 2 is listed twice",
		`D:\Music`:                              "Windows path",
	} {
		_, err := loadLibraries(t, value)
		if said := fmt.Sprint(err); !strings.Contains(said, cause) || strings.Contains(said, "hunter2") {
			t.Errorf("%s: %v", value, err)
		}
	}
}
