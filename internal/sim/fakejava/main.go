// Fakejava stands in for java in tests of segue up. Given a jar, it listens
// where application.yml says, demands the password there, and passes each request
// on to the simulated node in FAKE_JAVA_NODE, a URL with that node's password.
//
// It appends its process id, arguments and environment to starts.jsonl. A file
// named fail makes it print that file and exit, and with FAKE_JAVA_NEVER_READY set
// it never listens. GET /print?bytes=N makes it print, and after GET /hang it
// neither answers nor heeds SIGTERM.
package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"os"
	"os/signal"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"go.yaml.in/yaml/v3"

	"segue/internal/sim/testkit"
)

// lifetime keeps a test that was killed from leaving this behind for good.
const lifetime = 10 * time.Minute

func main() {
	if slices.Contains(os.Args, "-version") {
		fmt.Fprintf(os.Stderr, "openjdk version %q 2025-10-21\n", cmp.Or(os.Getenv("FAKE_JAVA_VERSION"), "21.0.9"))
		return
	}
	starts := testkit.Must(os.OpenFile("starts.jsonl", os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600))
	if err := json.NewEncoder(starts).Encode(map[string]any{"PID": os.Getpid(), "Args": os.Args, "Env": os.Environ()}); err != nil {
		log.Fatal(err)
	}
	if output, err := os.ReadFile("fail"); err == nil {
		fmt.Print(string(output))
		os.Exit(1)
	}
	var settings struct {
		Server   struct{ Address, Port string }
		Lavalink struct{ Server struct{ Password string } }
	}
	if err := yaml.Unmarshal(testkit.Must(os.ReadFile("application.yml")), &settings); err != nil {
		log.Fatal(err)
	}
	time.AfterFunc(lifetime, func() { log.Fatal("nobody stopped this node") })
	if os.Getenv("FAKE_JAVA_NEVER_READY") != "" {
		time.Sleep(lifetime)
	}
	log.Fatal(http.ListenAndServe(net.JoinHostPort(settings.Server.Address, settings.Server.Port), relay(settings.Lavalink.Server.Password)))
}

func relay(password string) http.HandlerFunc {
	node := testkit.Must(url.Parse(os.Getenv("FAKE_JAVA_NODE")))
	proxy := &httputil.ReverseProxy{Rewrite: func(request *httputil.ProxyRequest) {
		request.SetURL(node)
		nodePassword, _ := node.User.Password()
		request.Out.Header.Set("Authorization", nodePassword)
	}}
	var hung atomic.Bool
	return func(w http.ResponseWriter, r *http.Request) {
		switch {
		case hung.Load():
			<-r.Context().Done()
		case r.Header.Get("Authorization") != password:
			w.WriteHeader(http.StatusForbidden)
		case r.URL.Path == "/print":
			fmt.Println(strings.Repeat("x", testkit.Must(strconv.Atoi(r.FormValue("bytes")))))
		case r.URL.Path == "/hang":
			signal.Ignore(syscall.SIGTERM)
			hung.Store(true)
		default:
			proxy.ServeHTTP(w, r)
		}
	}
}
