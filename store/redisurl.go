package store

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/url"
	"strconv"
	"strings"
	"sync"

	"github.com/redis/go-redis/v9"
	"github.com/redis/go-redis/v9/logging"
	"github.com/redis/go-redis/v9/maintnotifications"
)

// The client logs each failed dial to standard error by itself. Callers report
// the errors that it returns, once.
var silenceRedis = sync.OnceFunc(logging.Disable)

func openRedis(address string) (*redisBackend, error) {
	silenceRedis()
	options, topology, err := parseRedisURL(address)
	if err != nil {
		return nil, fmt.Errorf("REDIS_URL: %w", err)
	}
	options.ContextTimeoutEnabled = true
	options.ReadTimeout, options.WriteTimeout = -1, -1 // each call's context has its own limit
	options.DialTimeout, options.DialerRetries = redisTimeout, 1
	options.MaxRetries = 1 // enough to get past a pooled connection that has died
	options.MaintNotificationsConfig = &maintnotifications.Config{Mode: maintnotifications.ModeDisabled}

	opened := &redisBackend{where: strings.TrimSpace("Redis "+topology) + " at " + strings.Join(options.Addrs, ",")}
	if options.DB != 0 {
		opened.where += "/" + strconv.Itoa(options.DB)
	}
	switch topology {
	case "cluster":
		opened.client = redis.NewClusterClient(options.Cluster())
	case "sentinel":
		opened.client = redis.NewFailoverClient(options.Failover())
	default:
		opened.client = redis.NewClient(options.Simple())
	}
	return opened, nil
}

// parseRedisURL reads these forms, each also with rediss for TLS:
//
//	redis://[user:password@]host[:port][/db]
//	redis+sentinel://[user:password@]host[:port],…/master[/db][?sentinel_password=…]
//	redis+cluster://[user:password@]host[:port],…
//
// Its errors never quote the address, which may hold a password.
func parseRedisURL(address string) (options *redis.UniversalOptions, topology string, err error) {
	scheme, rest, _ := strings.Cut(address, "://")
	transport, topology, _ := strings.Cut(strings.ToLower(scheme), "+")
	port, known := map[string]string{"": "6379", "cluster": "6379", "sentinel": "26379"}[topology]
	if !known || transport != "redis" && transport != "rediss" {
		return nil, "", errors.New("it must start with redis://, rediss://, redis+sentinel:// or redis+cluster://")
	}

	// net/url takes one host, so it gets everything but the list of them.
	start := strings.LastIndex(rest, "@") + 1
	end := start + strings.IndexAny(rest[start:]+"/", "/?")
	parsed, err := url.Parse("redis://" + rest[:start] + "hosts" + rest[end:])
	if err != nil || parsed.Host != "hosts" {
		return nil, "", errors.New("it is not a URL; percent-encode any / ? # or % in the password")
	}
	options = &redis.UniversalOptions{Username: parsed.User.Username()}
	options.Password, _ = parsed.User.Password()
	if transport == "rediss" {
		options.TLSConfig = &tls.Config{MinVersion: tls.VersionTLS12}
	}
	options.Addrs, err = parseHosts(rest[start:end], port)
	if err != nil {
		return nil, "", err
	}
	if topology == "" && len(options.Addrs) > 1 {
		return nil, "", errors.New("several hosts need redis+sentinel:// or redis+cluster://")
	}

	database := strings.Trim(parsed.Path, "/")
	if topology == "sentinel" {
		options.MasterName, database, _ = strings.Cut(database, "/")
		if options.MasterName == "" {
			return nil, "", errors.New("name the master after the hosts, as in redis+sentinel://host:26379/mymaster")
		}
		options.SentinelUsername = parsed.Query().Get("sentinel_username")
		options.SentinelPassword = parsed.Query().Get("sentinel_password")
	}
	options.DB, err = strconv.Atoi(cmp.Or(database, "0"))
	if err != nil || options.DB < 0 {
		return nil, "", errors.New("the path must be a database number, such as /0")
	}
	return options, topology, nil
}

func parseHosts(list, defaultPort string) ([]string, error) {
	var addresses []string
	for item := range strings.SplitSeq(list, ",") {
		parsed, err := url.Parse("//" + strings.TrimSpace(item))
		if err != nil || parsed.Hostname() == "" {
			return nil, errors.New("each host must be a name or an address, with an optional port number")
		}
		addresses = append(addresses, net.JoinHostPort(parsed.Hostname(), cmp.Or(parsed.Port(), defaultPort)))
	}
	return addresses, nil
}
