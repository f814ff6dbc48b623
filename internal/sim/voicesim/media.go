package voicesim

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"encoding/binary"
	"errors"
	"net/netip"
	"time"

	"github.com/pion/rtp"

	"segue/internal/sim/internal/hub"
)

const (
	encryptionMode  = "aead_aes256_gcm_rtpsize"
	opusPayloadType = 120
	// counterSize is the length of the nonce at a packet's end. Zeros pad it to the cipher's.
	counterSize = 4

	discoverySize     = 74
	discoveryRequest  = 1
	discoveryResponse = 2
)

// session is one identify's stream of audio. It outlasts a socket that is resumed.
type session struct {
	guild       string
	credentials hub.Credentials
	ssrc        uint32
	connection  *connection
	cipher      cipher.AEAD // nil until a protocol is selected
}

func (s *session) setKey(key [32]byte) {
	block, _ := aes.NewCipher(key[:]) // neither call can fail with this size of key
	s.cipher, _ = cipher.NewGCM(block)
}

func (s *session) decrypt(header, sealed []byte) ([]byte, error) {
	if s.cipher == nil || len(sealed) < counterSize {
		return nil, errors.New("no key was agreed, or it has no nonce")
	}
	split := len(sealed) - counterSize
	nonce := make([]byte, s.cipher.NonceSize())
	copy(nonce, sealed[split:])
	return s.cipher.Open(nil, nonce, sealed[:split], header)
}

func (s *Server) receive() {
	buffer := make([]byte, 2048)
	for {
		size, from, err := s.media.ReadFromUDPAddrPort(buffer)
		if err != nil {
			return
		}
		datagram, arrived := buffer[:size], time.Now()
		s.hub.View(func() { // not Update: fifty wakings a second would tell waiters little
			switch {
			case s.blocked:
			case size == discoverySize && binary.BigEndian.Uint16(datagram) == discoveryRequest:
				s.discover(datagram, from)
			default:
				s.record(datagram, arrived)
			}
		})
	}
}

// discover tells a client the address from which it is seen.
func (s *Server) discover(request []byte, from netip.AddrPort) {
	if s.sessions[binary.BigEndian.Uint32(request[4:])] == nil {
		return
	}
	response := bytes.Clone(request)
	binary.BigEndian.PutUint16(response, discoveryResponse)
	clear(response[8:])
	copy(response[8:], from.Addr().Unmap().String())
	binary.BigEndian.PutUint16(response[72:], from.Port())
	_, _ = s.media.WriteToUDPAddrPort(response, from) // the client asks again
}

func (s *Server) record(datagram []byte, arrived time.Time) {
	var header rtp.Header
	headerSize, err := header.Unmarshal(datagram)
	if err != nil || header.Version != 2 || header.PayloadType != opusPayloadType {
		s.violate("a datagram that is not Opus in RTP")
		return
	}
	// A node's queue goes on sending for a moment after its connection has ended.
	sender := s.sessions[header.SSRC]
	if sender == nil || !s.hub.Voice.Carries(sender.guild, sender.connection) {
		return
	}
	opus, err := sender.decrypt(datagram[:headerSize], datagram[headerSize:])
	if err != nil {
		s.violate("a packet that cannot be decrypted: %v", err)
		return
	}
	s.packets[sender.guild] = hub.AppendBounded(s.packets[sender.guild], Packet{
		Index: s.count(sender.guild), At: arrived, Channel: sender.credentials.ChannelID,
		SSRC: header.SSRC, Sequence: header.SequenceNumber, Timestamp: header.Timestamp, Opus: opus,
	}, recordLimit)
}
