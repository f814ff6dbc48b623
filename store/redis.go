package store

import (
	"context"
	"fmt"
	"iter"
	"strings"
	"sync"
	"time"

	"github.com/redis/go-redis/v9"
)

const (
	redisPrefix   = "segue:"
	activeKey     = redisPrefix + "active"
	noticeChannel = redisPrefix + "changes"
	redisTimeout  = 2 * time.Second
)

// redisBackend keeps each document in a hash.
type redisBackend struct {
	client redis.UniversalClient
	where  string
}

func (r *redisBackend) String() string { return r.where }
func (r *redisBackend) close() error   { return r.client.Close() }

func (r *redisBackend) read(ctx context.Context, extra time.Duration, key string, fields ...string) (fieldMap, error) {
	ctx, cancel := context.WithTimeout(ctx, redisTimeout+extra)
	defer cancel()
	found, err := r.readHash(ctx, redisPrefix+key, fields)
	if redis.HasErrorPrefix(err, "WRONGTYPE") {
		return fieldMap{foreignField: "moved to the key's name plus :damaged and the time"}, nil
	}
	return found, unavailable(r, err)
}

func (r *redisBackend) readHash(ctx context.Context, key string, fields []string) (fieldMap, error) {
	if len(fields) == 0 {
		return r.client.HGetAll(ctx, key).Result()
	}
	values, err := r.client.HMGet(ctx, key, fields...).Result()
	found := fieldMap{}
	for i, value := range values {
		if text, ok := value.(string); ok {
			found[fields[i]] = text
		}
	}
	return found, err
}

// writeScript applies a change. Lua's unpack has a limited stack, hence the batches.
var writeScript = redis.NewScript(`
local key, expect, replace, lifetime, channel, notice = KEYS[1], ARGV[1], ARGV[2], ARGV[3], ARGV[4], ARGV[5]
local lastRemoved = 6 + tonumber(ARGV[6])

local kind = redis.call('TYPE', key).ok
if kind ~= 'hash' and kind ~= 'none' then
  redis.call('RENAME', key, key .. ':damaged:' .. redis.call('TIME')[1])
end
if expect ~= '*' and (redis.call('HGET', key, 'stamp') or '') ~= expect then
  return 0
end

local function batched(command, first, last)
  for i = first, last, 1000 do
    redis.call(command, key, unpack(ARGV, i, math.min(i + 999, last)))
  end
end
if replace == '1' then redis.call('DEL', key) end
batched('HDEL', 7, lastRemoved)
batched('HSET', lastRemoved + 1, #ARGV)

if lifetime == '0' then redis.call('PERSIST', key) else redis.call('PEXPIRE', key, lifetime) end
if notice ~= '' then redis.call('PUBLISH', channel, notice) end
return 1
`)

func (r *redisBackend) write(ctx context.Context, c change) error {
	const allowancePerByte = 4 * time.Microsecond // a link of 2 Mbit/s
	size := 0
	args := make([]any, 0, 6+len(c.remove)+2*len(c.set))
	args = append(args, c.expect, c.replace, c.lifetime.Milliseconds(), noticeChannel, c.notice, len(c.remove))
	for _, field := range c.remove {
		args = append(args, field)
	}
	for field, value := range c.set {
		args, size = append(args, field, value), size+len(field)+len(value)
	}
	ctx, cancel := context.WithTimeout(ctx, redisTimeout+time.Duration(size)*allowancePerByte)
	defer cancel()
	written, err := writeScript.Run(ctx, r.client, []string{redisPrefix + c.key}, args...).Bool()
	if err == nil && !written {
		return ErrConflict
	}
	return unavailable(r, err)
}

func (r *redisBackend) keys(ctx context.Context, prefix string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		servers, err := r.servers(ctx)
		for _, server := range servers {
			for cursor, first := uint64(0), true; err == nil && (first || cursor != 0); first = false {
				var page []string
				page, cursor, err = scan(ctx, server, cursor, redisPrefix+prefix+"*")
				for _, key := range page {
					if !yield(strings.TrimPrefix(key, redisPrefix), nil) {
						return
					}
				}
			}
		}
		if err != nil {
			yield("", unavailable(r, err))
		}
	}
}

func scan(ctx context.Context, server redis.Cmdable, cursor uint64, pattern string) ([]string, uint64, error) {
	ctx, cancel := context.WithTimeout(ctx, redisTimeout)
	defer cancel()
	return server.Scan(ctx, cursor, pattern, 1000).Result()
}

// servers returns each master of a cluster, or else the one server.
func (r *redisBackend) servers(ctx context.Context) ([]redis.Cmdable, error) {
	cluster, ok := r.client.(*redis.ClusterClient)
	if !ok {
		return []redis.Cmdable{r.client}, nil
	}
	ctx, cancel := context.WithTimeout(ctx, redisTimeout)
	defer cancel()
	var mu sync.Mutex
	var masters []redis.Cmdable
	err := cluster.ForEachMaster(ctx, func(_ context.Context, master *redis.Client) error {
		mu.Lock()
		defer mu.Unlock()
		masters = append(masters, master)
		return nil
	})
	return masters, err
}

func (r *redisBackend) activate(ctx context.Context, guild string) error {
	ctx, cancel := context.WithTimeout(ctx, redisTimeout)
	defer cancel()
	return unavailable(r, r.client.SAdd(ctx, activeKey, guild).Err())
}

func (r *redisBackend) deactivate(ctx context.Context, guild string) error {
	ctx, cancel := context.WithTimeout(ctx, redisTimeout)
	defer cancel()
	return unavailable(r, r.client.SRem(ctx, activeKey, guild).Err())
}

func (r *redisBackend) active(ctx context.Context) ([]string, error) {
	ctx, cancel := context.WithTimeout(ctx, redisTimeout)
	defer cancel()
	guilds, err := r.client.SMembers(ctx, activeKey).Result()
	return guilds, unavailable(r, err)
}

func (r *redisBackend) listen(ctx context.Context, notify func(string)) {
	subscription := r.client.Subscribe(ctx, noticeChannel)
	defer subscription.Close()
	// The client subscribes again after each lost connection, and says so here.
	messages := subscription.ChannelWithSubscriptions(redis.WithChannelHealthCheckInterval(time.Second))
	for {
		select {
		case <-ctx.Done():
			return
		case received, open := <-messages:
			if !open {
				return
			}
			if message, ok := received.(*redis.Message); ok {
				notify(message.Payload)
			} else {
				notify("")
			}
		}
	}
}

func (r *redisBackend) ping(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, redisTimeout)
	defer cancel()
	return unavailable(r, r.client.Ping(ctx).Err())
}

// risks reads INFO, which hosted services allow where they forbid CONFIG.
func (r *redisBackend) risks(ctx context.Context) ([]Risk, error) {
	servers, err := r.servers(ctx)
	if err != nil {
		return nil, unavailable(r, err)
	}
	ctx, cancel := context.WithTimeout(ctx, redisTimeout)
	defer cancel()
	var lossy, evicting []Risk
	for _, server := range servers {
		report, err := server.Info(ctx).Result()
		if err != nil {
			return nil, fmt.Errorf("read the settings of %s: %w", r, err)
		}
		info := map[string]string{}
		for line := range strings.Lines(report) {
			name, value, _ := strings.Cut(strings.TrimSpace(line), ":")
			info[name] = value
		}
		if info["aof_enabled"] == "0" {
			lossy = []Risk{{Setting: "appendonly", Value: "no", Want: "yes"}}
		}
		if policy := info["maxmemory_policy"]; strings.HasPrefix(policy, "allkeys") {
			evicting = []Risk{{Setting: "maxmemory-policy", Value: policy, Want: "noeviction"}}
		}
	}
	return append(lossy, evicting...), nil
}
