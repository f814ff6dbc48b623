package discordsim

import (
	"fmt"
	"hash/crc32"
	"maps"
	"math"
	"net/http"
	"strconv"
	"time"

	"segue/internal/sim/internal/hub"
)

const (
	injectedRetryAfter = 100 * time.Millisecond
	sweepInterval      = 10 * time.Second
)

// rate is so many requests in a window. The zero value is no limit.
type rate struct {
	requests int
	window   time.Duration
}

// Discord publishes only the global rate. The others are as commonly observed.
var (
	globalRate  = rate{50, time.Second}
	messageRate = rate{5, 5 * time.Second}
	webhookRate = rate{5, 2 * time.Second}
	otherRate   = rate{5, time.Second}
	// oldEditRate is for a channel's messages of over an hour. No header tells of it.
	oldEditRate = rate{3, 20 * time.Second}
	// accountRate is for the routes that every command-line call may use, from
	// processes that cannot know of each other.
	accountRate = rate{1000, time.Second}
)

// window is a bucket's use since the first request after its last reset.
type window struct {
	resets time.Time
	used   int
}

func (w *window) take(r rate, now time.Time) bool {
	if !now.Before(w.resets) {
		*w = window{resets: now.Add(r.window)}
	}
	w.used++
	return w.used <= r.requests
}

type limiter struct {
	global  window
	buckets map[string]*window
	swept   time.Time
}

// admit counts a request and describes its bucket in the response's headers.
func (l *limiter) admit(r *request, rt route) *apiError {
	now := time.Now()
	if rt.access == botToken && !l.global.take(globalRate, now) {
		r.reply.Set("X-RateLimit-Global", "true")
		return rateLimited(r.reply, "global", l.global.resets.Sub(now))
	}
	if rt.rate == (rate{}) {
		return nil
	}
	if now.Sub(l.swept) > sweepInterval {
		l.swept = now
		maps.DeleteFunc(l.buckets, func(_ string, w *window) bool { return now.After(w.resets) })
	}
	bucket := l.bucket(rt.pattern + r.PathValue("channel") + r.PathValue("guild") + r.PathValue("token"))
	admitted := bucket.take(rt.rate, now)
	wait := bucket.resets.Sub(now)
	r.reply.Set("X-RateLimit-Bucket", fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(rt.pattern))))
	r.reply.Set("X-RateLimit-Limit", strconv.Itoa(rt.rate.requests))
	r.reply.Set("X-RateLimit-Remaining", strconv.Itoa(max(0, rt.rate.requests-bucket.used)))
	r.reply.Set("X-RateLimit-Reset", fmt.Sprintf("%.3f", float64(bucket.resets.UnixMilli()+1)/1000))
	r.reply.Set("X-RateLimit-Reset-After", fmt.Sprintf("%.3f", seconds(wait)))
	if !admitted {
		return rateLimited(r.reply, "user", wait)
	}
	return nil
}

func (l *limiter) bucket(key string) *window {
	if l.buckets[key] == nil {
		l.buckets[key] = &window{}
	}
	return l.buckets[key]
}

// admitEdit counts an edit, if it is to an old message.
func (l *limiter) admitEdit(r *request, m *Message) *apiError {
	if time.Since(timeOf(m.ID)) < time.Hour {
		return nil
	}
	bucket := l.bucket("old edits in " + m.ChannelID)
	if bucket.take(oldEditRate, time.Now()) {
		return nil
	}
	refusal := rateLimited(r.reply, "shared", time.Until(bucket.resets))
	refusal.code, refusal.message, refusal.blame = 30046, "Too many edits to messages older than 1 hour", ifRepeated
	return refusal
}

// seconds rounds up to a millisecond, so that waiting as told is always enough.
func seconds(wait time.Duration) float64 { return math.Ceil(wait.Seconds()*1000) / 1000 }

func rateLimited(header http.Header, scope string, wait time.Duration) *apiError {
	header.Set("X-RateLimit-Scope", scope)
	setRetryAfter(header, wait)
	return &apiError{
		status: http.StatusTooManyRequests, message: "You are being rate limited.",
		extra: hub.Object{"retry_after": seconds(wait), "global": scope == "global"}, detail: scope + " limit",
	}
}

func setRetryAfter(header http.Header, wait time.Duration) {
	header.Set("Retry-After", strconv.Itoa(int(math.Ceil(wait.Seconds()))))
}
