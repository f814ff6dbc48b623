package redistest

import (
	"fmt"
	"strings"
	"testing"

	"segue/internal/sim/testkit"
)

// Sentinel is a master and its replica under one sentinel.
type Sentinel struct {
	URL             string
	Master, Replica *Server
}

// StartSentinel returns once a failover would succeed.
func StartSentinel(t testing.TB) Sentinel {
	t.Helper()
	master := Start(t, "repl-diskless-sync-delay 0")
	replica := Start(t, "replicaof 127.0.0.1 "+port(master.Addr))
	replicaClient := replica.Client()
	testkit.Until(t, "the replica is in step", func() bool {
		return strings.Contains(replicaClient.Info(t.Context(), "replication").Val(), "master_link_status:up")
	})
	sentinel := start(t, []string{"--sentinel"}, []string{
		"sentinel monitor main 127.0.0.1 " + port(master.Addr) + " 1",
		"sentinel down-after-milliseconds main 2000",
		"sentinel failover-timeout main 5000",
	})
	sentinelClient := sentinel.Client()
	testkit.Until(t, "the sentinel knows the replica", func() bool {
		replicas := sentinelClient.Do(t.Context(), "sentinel", "replicas", "main").Val()
		return strings.Contains(fmt.Sprint(replicas), "master-link-status:ok")
	})
	return Sentinel{URL: "redis+sentinel://" + sentinel.Addr + "/main", Master: master, Replica: replica}
}

// StartCluster starts three masters that share the slots, and returns their URL.
func StartCluster(t testing.TB) string {
	t.Helper()
	const masters, slots = 3, 16384
	var servers []*Server
	var addresses []string
	for i := range masters {
		bus := port(testkit.FreeAddr(t))
		server := Start(t, "cluster-enabled yes", "cluster-port "+bus)
		commands := map[*Server][]any{server: {"cluster", "addslotsrange", i * slots / masters, (i+1)*slots/masters - 1}}
		for _, earlier := range servers {
			commands[earlier] = []any{"cluster", "meet", "127.0.0.1", port(server.Addr), bus}
		}
		for target, command := range commands {
			if err := target.Client().Do(t.Context(), command...).Err(); err != nil {
				t.Fatal(err)
			}
		}
		servers, addresses = append(servers, server), append(addresses, server.Addr)
	}
	for _, server := range servers {
		client := server.Client()
		testkit.Until(t, "the cluster is whole", func() bool {
			return strings.Contains(client.ClusterInfo(t.Context()).Val(), "cluster_state:ok")
		})
	}
	return "redis+cluster://" + strings.Join(addresses, ",")
}
