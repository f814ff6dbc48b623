package nodesim

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"segue/internal/sim/internal/hub"
)

// PrivateAddress is how the guard of [SeguePlugin] words a refusal, for a failure that a test injects.
const PrivateAddress = "segue.plugin.guard.PrivateAddressException: 127.0.0.2, port 80, is private and is not in SEGUE_ALLOW_HOSTS"

// GuardRules are what one client has told the guard of [SeguePlugin]. The
// simulator keeps them and does not apply them, since it follows no link.
type GuardRules struct {
	AllowHosts           []string
	MediaHost, MediaPath string
	Life                 time.Duration
}

type grant struct {
	GuardRules
	sent time.Time
}

// GuardRules returns the rules that have not lapsed, by the names of their clients.
func (n *Node) GuardRules() map[string]GuardRules {
	return hub.Read(n.hub, func() map[string]GuardRules {
		rules := map[string]GuardRules{}
		for client, grant := range n.guards {
			if grant.sent.After(n.started) && time.Since(grant.sent) < grant.Life {
				rules[client] = grant.GuardRules
			}
		}
		return rules
	})
}

func (n *Node) putGuard(r *request) response {
	body := parseObject(r.body)
	hosts := valueOr(nullableField[[]*string](body, "allowHosts"), nil)
	host, path := nullableField[string](body, "mediaHost"), nullableField[string](body, "mediaPath")
	seconds := valueOr(field[int](body, "seconds"), 0)
	switch {
	case slices.Contains(hosts, nil):
		body.fail("allowHosts must hold only strings")
	case (host == nil) != (path == nil), path != nil && !strings.HasSuffix(*path, "/"):
		body.fail("mediaHost and mediaPath go together, and the path must end in a slash")
	case seconds < 1 || seconds > 3600:
		body.fail("seconds must be from 1 to 3600")
	}
	if err := body.err(); err != nil {
		return refuse(http.StatusBadRequest, err.Error())
	}
	rules := GuardRules{MediaHost: valueOr(host, ""), MediaPath: valueOr(path, ""), Life: time.Duration(seconds) * time.Second}
	for _, host := range hosts {
		rules.AllowHosts = append(rules.AllowHosts, *host)
	}
	if n.guards == nil {
		n.guards = map[string]grant{}
	}
	n.guards[r.PathValue("client")] = grant{rules, time.Now()}
	return noContent
}
