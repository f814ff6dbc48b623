package e2e_test

import (
	"net/http"
	"slices"
	"time"

	"segue/internal/sim/nodesim"
)

// victim is what a fault strikes.
type victim string

const (
	theBot     victim = "the bot"
	aNode      victim = "a node"
	theRedis   victim = "Redis"
	theGateway victim = "the gateway"
	aVoice     victim = "a voice socket"
)

// target says which node and which guild are meant.
type target struct {
	node  *nodesim.Node
	crowd *crowd
}

// fault is one kind that TestChaos injects. Each has an effect whatever state its victim is in.
type fault struct {
	verb   string
	victim victim
	strike func(target)
	// end, if set, ends an outage that lasts until then.
	end func(target)
	// mended, for any other fault, is true by the time the bot has recovered, and may be sooner.
	mended func(target) bool
	// window is about how long that takes, or how long an outage lasts.
	window time.Duration
}

func (f fault) String() string { return f.verb + " " + string(f.victim) }

func (c *chaos) faults() []fault {
	const ms = time.Millisecond
	nodeConnected := func(at target) bool { return at.node.Connected() }
	gatewayConnected := func(target) bool { return c.Discord.Connected() }
	return []fault{
		{verb: "kill", victim: theBot, strike: c.killBot, mended: c.botIsReady, window: 300 * ms},
		{verb: "restart", victim: theBot, strike: c.restartBot, mended: c.botIsReady, window: 100 * ms},

		{verb: "kill", victim: aNode, strike: c.killNode, end: c.reviveNode, window: 600 * ms},
		{verb: "hang", victim: aNode, strike: c.hangNode, end: func(at target) { at.node.Unhang() }, window: 600 * ms},
		{verb: "drop the socket of", victim: aNode, strike: func(at target) { at.node.DropOneSocket() }, mended: nodeConnected, window: 100 * ms},
		{verb: "refuse a resume on", victim: aNode, strike: func(at target) { at.node.HalfOpenOneSocket() }, mended: nodeConnected, window: 100 * ms},

		{verb: "kill", victim: theRedis, strike: c.killRedis, end: c.reviveRedis, window: 600 * ms},
		{verb: "hang", victim: theRedis, strike: c.hangRedis, end: c.reviveRedis, window: 600 * ms},
		{verb: "empty", victim: theRedis, strike: c.emptyRedis, mended: c.allAreStored, window: 100 * ms},

		{verb: "drop", victim: theGateway, strike: func(target) { c.Discord.DropOneSocket() }, mended: gatewayConnected},
		{verb: "invalidate", victim: theGateway, strike: func(target) { c.Discord.InvalidateOneSession() }, mended: gatewayConnected, window: 20 * ms},
		{verb: "close", victim: aVoice, strike: c.closeVoice, mended: c.hasVoice},
	}
}

func (c *chaos) killBot(target) {
	c.Bot.Kill()
	c.replaceBot()
}

func (c *chaos) restartBot(target) {
	c.Until("the bot handles signals", func() bool { return c.Bot.Log() != "" })
	c.Bot.Stop()
	c.replaceBot()
}

func (c *chaos) replaceBot() {
	c.noteBotsEnd()
	c.Launch()
}

func (c *chaos) botIsReady(target) bool {
	status, _ := c.Bot.Get("/readyz")
	return status == http.StatusOK
}

// A node or a Redis that is already down is let up first, and struck again at once.

func (c *chaos) killNode(at target) {
	c.reviveNode(at)
	at.node.Kill()
	c.deadNodes[at.node] = true
}

func (c *chaos) hangNode(at target) {
	c.reviveNode(at)
	at.node.Unhang()
	at.node.Hang()
}

func (c *chaos) killRedis(target) {
	if !c.redis.Running() {
		c.redis.Restart()
	}
	c.redis.Kill()
}

func (c *chaos) hangRedis(at target) {
	c.reviveRedis(at)
	c.redis.Hang()
}

func (c *chaos) reviveNode(at target) {
	if c.deadNodes[at.node] {
		at.node.Restart()
		delete(c.deadNodes, at.node)
	}
}

func (c *chaos) reviveRedis(target) {
	if c.redis.Running() {
		c.redis.Unhang()
	} else {
		c.redis.Restart()
	}
}

func (c *chaos) emptyRedis(target) {
	c.noteEmptying(c.redis.Kill)
	c.redis.Wipe()
	c.redis.Restart()
}

func (c *chaos) allAreStored(target) bool {
	active, err := c.Store().Active(c.T.Context())
	return err == nil && len(active) == len(c.crowds)
}

func (c *chaos) closeVoice(at target) {
	const sessionInvalid = 4006
	if c.hasVoice(at) {
		at.crowd.Guild.CloseVoice(sessionInvalid)
	} else {
		c.RejectNextVoice(at.crowd.Guild.ID, sessionInvalid)
	}
}

func (c *chaos) hasVoice(at target) bool {
	return slices.ContainsFunc(c.Players(at.crowd.Guild.ID), func(player nodesim.Player) bool { return player.Connected })
}
