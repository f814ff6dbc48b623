package discordsim

import (
	"encoding/json"
	"strings"
	"time"
)

const (
	intentGuilds         = 1 << 0
	intentVoiceStates    = 1 << 7
	intentMessages       = 1 << 9
	intentMessageContent = 1 << 15
	privilegedIntents    = 1<<1 | 1<<8 | intentMessageContent
	knownIntents         = 1<<17 - 1 | 1<<20 | 1<<21 | 1<<24 | 1<<25

	maxGuildsPerShard = 2500
	// pacingSlack forgives the share of the identify interval that scheduling
	// can take from a client that kept to it.
	pacingSlack = 20
)

// login is the data of an identify or a resume.
type login struct {
	Token      string         `json:"token"`
	Intents    *int           `json:"intents"`
	Shard      []int          `json:"shard"`
	Properties map[string]any `json:"properties"`
	SessionID  string         `json:"session_id"`
	Sequence   int            `json:"seq"`
}

func (d *Discord) acceptsToken(token string) bool { return token == d.Token && !d.tokenReset }

func (c *conn) logIn(op int, data json.RawMessage) {
	d := c.discord
	if op == opIdentify {
		d.counters.Identifies++
	}
	var l login
	switch {
	case json.Unmarshal(data, &l) != nil:
		c.refuse(closeDecodeError, "malformed op %d", op)
	case c.session != nil:
		c.refuse(closeAlreadyIdentified, "op %d on a connection that has a session", op)
	case !d.acceptsToken(strings.TrimPrefix(l.Token, "Bot ")):
		c.refuse(closeBadToken, "wrong token")
	case op == opResume && d.faults.resumeClose != 0:
		c.close(d.faults.resumeClose)
	case op == opResume:
		c.resume(l)
	case d.faults.identifyClose != 0:
		c.close(d.faults.identifyClose)
	default:
		c.identify(l)
	}
}

func (c *conn) identify(l login) {
	if l.Shard == nil {
		l.Shard = []int{0, 1}
	}
	switch {
	case l.Properties == nil:
		c.refuse(closeDecodeError, "identify without properties")
	case l.Intents == nil || *l.Intents&^knownIntents != 0:
		c.refuse(closeBadIntents, "missing or unknown intents")
	case *l.Intents&intentMessageContent != 0 && c.discord.contentRevoked:
		c.close(closeForbiddenIntents) // the client could not have known
	case *l.Intents&privilegedIntents&^c.discord.grantedIntents() != 0:
		c.refuse(closeForbiddenIntents, "privileged intents in %d", *l.Intents)
	case len(l.Shard) != 2 || l.Shard[0] < 0 || l.Shard[0] >= l.Shard[1]:
		c.refuse(closeBadShard, "shard %v", l.Shard)
	default:
		s := &session{discord: c.discord, shard: l.Shard[0], shards: l.Shard[1], intents: *l.Intents}
		if guilds := s.guilds(); len(guilds) > maxGuildsPerShard {
			c.refuse(closeShardingRequired, "%d guilds on shard %v", len(guilds), l.Shard)
		} else if c.spendIdentify(s.shard) && !c.interceptLogin() {
			s.start(c, guilds)
		}
	}
}

// spendIdentify enforces the pacing and the daily budget.
func (c *conn) spendIdentify(shard int) bool {
	d := c.discord
	if d.identifiesLeft <= 0 {
		d.tokenReset = true
		c.refuse(closeBadToken, "the daily identify budget is spent, which resets the token")
		return false
	}
	d.identifiesLeft--
	bucket, interval := shard%d.options.MaxConcurrency, d.options.IdentifyInterval
	if since := time.Since(d.lastIdentify[bucket]); since < interval-interval/pacingSlack {
		d.violate("shard %d identified %v after the last identify in its bucket", shard, since.Round(time.Millisecond))
		c.sendOp(opInvalidSession, false)
		return false
	}
	d.lastIdentify[bucket] = time.Now()
	return true
}

func (c *conn) resume(l login) {
	d := c.discord
	if c.address != resumeAddress && !c.invalidated {
		d.violate("resume was not sent to READY's resume_gateway_url")
	}
	switch s := d.sessions[l.SessionID]; {
	case c.interceptLogin():
	case s == nil || l.Sequence < s.sequence-len(s.replay):
		c.sendOp(opInvalidSession, false)
	case l.Sequence > s.sequence:
		s.destroy()
		c.refuse(closeBadSequence, "resume from sequence %d of %d", l.Sequence, s.sequence)
	default:
		s.resume(c, l.Sequence)
	}
}
