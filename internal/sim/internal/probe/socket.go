package probe

import (
	"crypto/tls"
	"crypto/x509"
	"net/http"
	"time"

	"github.com/gorilla/websocket"

	"segue/internal/sim/internal/hub"
	"segue/internal/sim/voicesim"
)

// Socket is the client's end of a WebSocket.
type Socket struct {
	Conn *websocket.Conn

	probe *Probe
}

// dialer trusts the voice servers.
var dialer = func() *websocket.Dialer {
	certificate, err := x509.ParseCertificate(voicesim.Certificate())
	if err != nil {
		panic(err)
	}
	roots := x509.NewCertPool()
	roots.AddCert(certificate)
	return &websocket.Dialer{TLSClientConfig: &tls.Config{RootCAs: roots}}
}()

// Dial opens a WebSocket.
func (p *Probe) Dial(url string, header http.Header) *Socket {
	p.t.Helper()
	conn, response, err := dialer.Dial(url, header)
	p.Must(err)
	_ = response.Body.Close()
	p.t.Cleanup(func() { _ = conn.Close() })
	return &Socket{conn, p}
}

// Send writes a frame.
func (s *Socket) Send(frame any) {
	s.probe.t.Helper()
	s.probe.Must(s.Conn.WriteMessage(websocket.TextMessage, encode(frame)))
}

// Read returns the next frame.
func (s *Socket) Read() (Doc, error) {
	_ = s.Conn.SetReadDeadline(time.Now().Add(patience))
	_, data, err := s.Conn.ReadMessage()
	return parse(data), err
}

// Next returns the next frame, which must come.
func (s *Socket) Next() Doc {
	s.probe.t.Helper()
	frame, err := s.Read()
	s.probe.Must(err)
	return frame
}

// Await skips frames until one has the value at the path.
func (s *Socket) Await(path, value string) Doc {
	s.probe.t.Helper()
	for {
		if frame := s.Next(); frame.Get(path) == value {
			return frame
		}
	}
}

// CloseCode skips frames until the connection ends, and returns its code or zero.
func (s *Socket) CloseCode() int {
	for {
		if _, err := s.Read(); err != nil {
			return hub.CloseCode(err)
		}
	}
}

// Close closes with a code and waits for the answer.
func (s *Socket) Close(code int) {
	s.probe.t.Helper()
	s.probe.Must(s.Conn.WriteMessage(websocket.CloseMessage, websocket.FormatCloseMessage(code, "")))
	s.CloseCode()
}
