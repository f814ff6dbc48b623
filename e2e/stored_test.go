package e2e_test

import (
	"strings"
	"testing"

	"segue/internal/sim/testkit"
)

func TestAnUnreadableDJRoleOpensNothingAndIsKeptUntilItIsSet(t *testing.T) {
	r, redis := startOnRedis(t)
	r.Queue("A", "B")
	r.Bot.Stop()
	client, key := redis.Client(), "segue:guild:{"+r.Guild.ID+"}"
	testkit.Must(client.HSet(t.Context(), key, "settings", `{"dj_role":["5","6"],"announce":"thread","idle_minutes":9,"theme":"dark"}`).Result())
	stored := func(member string) bool {
		return strings.Contains(client.HGet(t.Context(), key, "settings").Val(), member)
	}

	r.Start()
	r.Refused(r.Ada.Type("/volume 20"), "DJ role")
	r.Manage("/settings fair true")
	equal(t, []bool{stored(`"dj_role":["5","6"]`), stored(`"announce":"thread"`), stored(`"idle_minutes":9`)}, []bool{true, true, true})
	r.Manage("/settings dj")
	r.Do("/volume 20")
	equal(t, []bool{stored("dj_role"), stored(`"announce":"thread"`), stored(`"theme":"dark"`)}, []bool{false, true, true})
}
