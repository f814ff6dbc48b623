package config

import (
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/discord"
	"segue/internal/sim/testkit"
)

func loadPair(pair string) (*Config, error) {
	return Load(All, Pairs([]string{"DISCORD_TOKEN=t", "SEGUE_DATA_DIR=data", pair}))
}

func TestTheAllowlist(t *testing.T) {
	for value, want := range map[string]discord.Allowlist{
		"": nil, "All": nil,
		"81384788765712384, 1209170657280000000,": {"81384788765712384", "1209170657280000000"},
	} {
		if got := testkit.Must(loadPair("SEGUE_GUILDS=" + value)).Guilds; !slices.Equal(got, want) {
			t.Errorf("%q gave %v", value, got)
		}
	}
}

func TestTheTimeUntilErasure(t *testing.T) {
	const day = 24 * time.Hour
	for value, want := range map[string]time.Duration{"": 30 * day, "Never": 0, "8w": 56 * day, "1d12h": 36 * time.Hour, "6m": 6 * time.Minute} {
		got := testkit.Must(loadPair("SEGUE_ERASE_AFTER=" + value))
		if got.EraseAfter != want || (got.ErasureCaution() != "") != (value == "6m") {
			t.Errorf("%q gave %v, and the caution %q", value, got.EraseAfter, got.ErasureCaution())
		}
	}
}

func TestAMistakeThatCouldCostAServerIsRefused(t *testing.T) {
	for name, values := range map[string][]string{
		"SEGUE_GUILDS": {
			",", "My Server", "1209170657280", "12091706572800000O0", "1209170657280000000;81384788765712384", "1.20917E+18",
			"12091706572800000001", "9999999999999999999", "all,1209170657280000000", "https://discord.gg/abc", strings.Repeat("secret", 12),
		},
		"SEGUE_ERASE_AFTER": {"0", "0d", "30", "-1d", "30 days", "1y", "6M", "off", "5ms", "99999999999d"},
	} {
		for _, value := range values {
			_, err := loadPair(name + "=" + value)
			if err == nil || !strings.HasPrefix(err.Error(), name+": ") || strings.Contains(err.Error(), "secret") {
				t.Errorf("%s=%s gave %v", name, value, err)
			}
		}
	}
}
