// Package voicesim is Discord's voice server, as much of it as a real Lavalink
// needs: the gateway over TLS, UDP discovery and transport encryption. It
// records the packets that listeners would get.
//
// Unlike Discord it does not demand DAVE, the end-to-end encryption, and tells
// every client to do without.
//
// Everything exported is safe for concurrent use.
package voicesim

import (
	"crypto/tls"
	"fmt"
	"net"
	"net/http"
	"slices"
	"time"

	"segue/internal/sim/internal/hub"
)

// recordLimit keeps the latest twenty minutes of each guild's audio.
const recordLimit = 60_000

// Silence is the Opus frame that a node sends when its audio runs dry.
var Silence = []byte{0xF8, 0xFF, 0xFE}

// Packet is one Opus frame that a guild's listeners were sent.
type Packet struct {
	// Index counts the guild's packets from zero.
	Index int
	// At is when the packet arrived.
	At time.Time
	// Channel is the voice channel in which it was heard.
	Channel string
	// SSRC tells one voice connection from the next. Sequence and Timestamp are RTP's.
	SSRC      uint32
	Sequence  uint16
	Timestamp uint32
	Opus      []byte
}

// Server is every voice server of one simulated Discord.
type Server struct {
	// Endpoints holds two addresses, so that a call can move to another server.
	Endpoints []string

	hub   *hub.Hub
	botID string
	media *net.UDPConn

	sessions map[uint32]*session // by SSRC
	lastSSRC uint32
	packets  map[string][]Packet // by guild
	blocked  bool
}

// New starts the servers on loopback. Only the user botID may connect.
func New(h *hub.Hub, botID string) (*Server, error) {
	media, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
	if err != nil {
		return nil, fmt.Errorf("start the voice server: %w", err)
	}
	s := &Server{hub: h, botID: botID, media: media, sessions: map[uint32]*session{}, packets: map[string][]Packet{}}
	h.Go(s.receive, func() { _ = media.Close() })
	for range 2 {
		gateway, err := h.ServeTLS(http.HandlerFunc(s.serveGateway), &tls.Config{Certificates: []tls.Certificate{certificate()}})
		if err != nil {
			return nil, fmt.Errorf("start the voice server: %w", err)
		}
		s.Endpoints = append(s.Endpoints, gateway.Addr)
	}
	return s, nil
}

// Packets returns a guild's packets from an index on, oldest first.
func (s *Server) Packets(guild string, from int) []Packet {
	return hub.Read(s.hub, func() []Packet {
		packets := s.packets[guild]
		if len(packets) == 0 {
			return nil
		}
		return slices.Clone(packets[min(max(0, from-packets[0].Index), len(packets)):])
	})
}

// Count returns the index that a guild's next packet will have.
func (s *Server) Count(guild string) int {
	return hub.Read(s.hub, func() int { return s.count(guild) })
}

func (s *Server) count(guild string) int {
	packets := s.packets[guild]
	if len(packets) == 0 {
		return 0
	}
	return packets[len(packets)-1].Index + 1
}

// BlockUDP drops every datagram, as a firewall would, or stops doing so.
func (s *Server) BlockUDP(blocked bool) { s.hub.Update(func() { s.blocked = blocked }) }

func (s *Server) violate(format string, args ...any) { s.hub.Violate("Discord voice", format, args...) }
