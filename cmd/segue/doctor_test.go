package main

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
)

func TestDoctorNamesTheRedisSettingsThatLoseQueues(t *testing.T) {
	t.Parallel()
	r := rig.New(t, rig.Options{RedisURL: redistest.Start(t, "appendonly no", "maxmemory-policy allkeys-lru").URL()})
	report := outputOf(t, r.Command("doctor"), nil)
	for _, want := range []string{"appendonly no: set it to yes", "maxmemory-policy allkeys-lru: set it to noeviction"} {
		if !strings.Contains(report, want) {
			t.Errorf("the report lacks %q:\n%s", want, report)
		}
	}
}

func TestDoctorRecognisesLavalink3(t *testing.T) {
	t.Parallel()
	routes := http.NewServeMux()
	routes.HandleFunc("/version", func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "3.7.13") })
	node := httptest.NewServer(routes)
	defer node.Close()
	report, err := rig.New(t, rig.Options{Embedded: true}).Command("doctor", "--lavalink-url", node.URL).Output()
	if err == nil || !strings.Contains(string(report), "it is 3.7.13, and Discord refuses voice") {
		t.Errorf("the error is %v, and the report:\n%s", err, report)
	}
}
