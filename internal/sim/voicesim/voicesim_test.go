package voicesim_test

import (
	"crypto/aes"
	"crypto/cipher"
	"encoding/binary"
	"fmt"
	"maps"
	"net"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pion/rtp"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
	"segue/internal/sim/testkit"
)

type object = probe.Object

// call is a bot in a voice channel, with the credentials that Discord gave it.
type call struct {
	*probe.Probe
	t     *testing.T
	guild *discordsim.Guild
	voice object
}

func join(t *testing.T) *call {
	t.Parallel()
	p := probe.New(t, sim.Options{Voice: true})
	c := &call{Probe: p, t: t, guild: p.Discord.AddGuild("Test")}
	c.voice = p.LogIn(0, 1).Join(c.guild, c.guild.Voice)
	return c
}

// open sends op 0 or op 7, with some of the credentials replaced.
func (c *call) open(op int, replaced object) *probe.Socket {
	voice := maps.Clone(c.voice)
	maps.Copy(voice, replaced)
	socket := c.Dial(fmt.Sprintf("wss://%s/?v=8", voice["endpoint"]), nil)
	socket.Await("op", "8")
	socket.Send(object{"op": op, "d": object{
		"server_id": c.guild.ID, "user_id": discordsim.BotID, "session_id": voice["sessionId"], "token": voice["token"],
	}})
	return socket
}

// sender is a client that has completed the handshake.
type sender struct {
	*probe.Socket
	udp    net.Conn
	header rtp.Header
	cipher cipher.AEAD
}

func (c *call) connect() *sender {
	s := &sender{Socket: c.open(0, nil)}
	ready := s.Await("op", "2")
	s.header = rtp.Header{Version: 2, PayloadType: 120, SSRC: uint32(testkit.Must(strconv.Atoi(ready.Get("d.ssrc"))))}
	s.udp = testkit.Must(net.Dial("udp", net.JoinHostPort(ready.Get("d.ip"), ready.Get("d.port"))))
	c.t.Cleanup(func() { _ = s.udp.Close() })
	probe.Equal(c.t, "the address discovered", s.discover(), s.udp.LocalAddr().String())

	s.Send(object{"op": 1, "d": object{"protocol": "udp", "data": object{"mode": ready.Get("d.modes.0")}}})
	description := s.Await("op", "4")
	key := make([]byte, 32)
	for i := range key {
		key[i] = byte(testkit.Must(strconv.Atoi(description.Get(fmt.Sprint("d.secret_key.", i)))))
	}
	s.cipher = testkit.Must(cipher.NewGCM(testkit.Must(aes.NewCipher(key))))
	return s
}

func (s *sender) discover() string {
	datagram := make([]byte, 74)
	copy(datagram, []byte{0, 1, 0, 70})
	binary.BigEndian.PutUint32(datagram[4:], s.header.SSRC)
	testkit.Must(s.udp.Write(datagram))
	_ = s.udp.SetReadDeadline(time.Now().Add(testkit.Patience))
	testkit.Must(s.udp.Read(datagram))
	host, _, _ := strings.Cut(string(datagram[8:]), "\x00")
	return fmt.Sprint(host, ":", binary.BigEndian.Uint16(datagram[72:]))
}

// say returns once the server has dealt with the packet, which it does before it answers a discovery.
func (s *sender) say(frame string) {
	s.header.SequenceNumber++
	header, nonce := testkit.Must(s.header.Marshal()), make([]byte, 12)
	nonce[0] = byte(s.header.SequenceNumber)
	testkit.Must(s.udp.Write(append(append(header, s.cipher.Seal(nil, nonce, []byte(frame), header)...), nonce[:4]...)))
	s.discover()
}

func (c *call) heard(frames ...string) {
	c.t.Helper()
	var heard []string
	for _, packet := range c.Voice.Packets(c.guild.ID, 0) {
		heard = append(heard, string(packet.Opus))
	}
	probe.Equal(c.t, "the frames heard", heard, frames)
}

func TestPacketsAreDecryptedAndRecorded(t *testing.T) {
	c := join(t)
	s, before := c.connect(), time.Now()
	s.say("one")
	s.say("two")
	c.heard("one", "two")
	packet := c.Voice.Packets(c.guild.ID, 1)[0]
	probe.Equal(t, "the second packet", []any{packet.Index, packet.Sequence, packet.Channel, packet.At.After(before)}, []any{1, uint16(2), c.guild.Voice.ID, true})
	s.Send(object{"op": 3, "d": object{"t": 42}})
	probe.Equal(t, "the heartbeat's nonce", s.Await("op", "6").Get("d.t"), "42")
}

func TestWrongCredentialsGetTheirCloseCodes(t *testing.T) {
	c := join(t)
	probe.Equal(t, "a wrong token", c.open(0, object{"token": "wrong"}).CloseCode(), 4004)
	probe.Equal(t, "a wrong session", c.open(0, object{"sessionId": "wrong"}).CloseCode(), 4006)
	probe.Equal(t, "another server", c.open(0, object{"endpoint": c.Voice.Endpoints[1]}).CloseCode(), 4011)
	probe.Equal(t, "nothing to resume", c.open(7, nil).CloseCode(), 4006)
}

func TestProtocolErrorsAreViolations(t *testing.T) {
	c := join(t)
	for code, frame := range map[int]any{
		4001: object{"op": 99},
		4002: "not JSON",
		4005: object{"op": 0},
		4012: object{"op": 1, "d": object{"protocol": "webrtc"}},
		4016: object{"op": 1, "d": object{"protocol": "udp", "data": object{"mode": "xsalsa20_poly1305"}}},
	} {
		socket := c.open(0, nil)
		socket.Send(frame)
		probe.Equal(t, "the close code", socket.CloseCode(), code)
		c.Violated(strconv.Itoa(code))
	}
	s := c.connect()
	s.cipher = testkit.Must(cipher.NewGCM(testkit.Must(aes.NewCipher(make([]byte, 32)))))
	s.say("under another key")
	c.Violated("cannot be decrypted")
	c.heard()
}

func TestOnlyTheCurrentCallIsHeard(t *testing.T) {
	c := join(t)
	s := c.connect()
	c.guild.Bot.SetMuted(true)
	s.say("muted")
	c.guild.Bot.SetMuted(false)
	s.say("heard")
	c.guild.NewVoiceServer()
	probe.Equal(t, "the close code", s.CloseCode(), 4022)
	s.say("too late")
	c.heard("heard")
}

func TestASessionCanBeResumed(t *testing.T) {
	c := join(t)
	s := c.connect()
	c.guild.CloseVoice(4000)
	s.CloseCode()
	s.say("while closed")
	c.open(7, nil).Await("op", "9")
	s.say("resumed")
	c.heard("resumed")
}
