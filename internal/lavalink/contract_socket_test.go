package lavalink_test

import (
	"encoding/json"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/gorilla/websocket"

	"segue/internal/lavalink"
	"segue/internal/sim/discordsim"
)

// message is anything that a node sends on its socket.
type message struct {
	Op string `json:"op"`
	lavalink.Event
	lavalink.Stats
	Resumed   bool   `json:"resumed"`
	SessionID string `json:"sessionId"`
}

// String is such as "TrackEnd finished 1", where 1 is the play's id.
func (m message) String() string {
	words := []string{strings.TrimSuffix(string(m.Type), "Event")}
	switch {
	case m.Op != "event":
		return m.Op
	case m.Type == lavalink.WebSocketClosed:
		words = append(words, strconv.Itoa(m.Code))
	case m.Track != nil:
		words = append(words, m.Reason, m.Track.UserData.Play)
	}
	return strings.Join(strings.Fields(strings.Join(words, " ")), " ")
}

// session is a bare socket, which unlike [lavalink.Node] does nothing unasked.
type session struct {
	*contract
	routes    lavalink.Session
	socket    *websocket.Conn
	handshake http.Header
	ready     message
}

func (c *contract) socketHeader() http.Header {
	return http.Header{"Authorization": {c.client.Password}, "User-Id": {discordsim.BotID}, "Client-Name": {"contract"}}
}

func (c *contract) dial(url string, header http.Header) (socket *websocket.Conn, answered answer) {
	c.Helper()
	socket, response, err := websocket.DefaultDialer.DialContext(c.Context(), url, header)
	if response == nil {
		c.Fatal(err)
	}
	_ = response.Body.Close()
	if err == nil {
		c.Cleanup(func() { _ = socket.Close() })
	}
	return socket, answer{status: response.StatusCode, header: response.Header}
}

func (c *contract) socketURL() string {
	return "ws" + strings.TrimPrefix(c.client.URL, "http") + "/v4/websocket"
}

// open starts a session, or asks to resume the one with an id.
func (c *contract) open(id string) *session {
	c.Helper()
	header := c.socketHeader()
	if id != "" {
		header.Set("Session-Id", id)
	}
	socket, answered := c.dial(c.socketURL(), header)
	if socket == nil {
		c.Fatalf("the socket was refused with %d", answered.status)
	}
	s := &session{contract: c, socket: socket, handshake: answered.header}
	s.ready = s.await("ready")
	s.routes = c.client.Session(s.ready.SessionID)
	return s
}

// connected opens a session whose player is in the guild's voice channel.
func (c *contract) connected() (*session, lavalink.Voice) {
	c.Helper()
	s, voice := c.open(""), c.join()
	s.connect(voice)
	s.await("playerUpdate") // the voice server has accepted it
	return s, voice
}

func (s *session) connect(voice lavalink.Voice) {
	s.Helper()
	s.equal("the answer to voice credentials", s.sendVoice(voice).status, http.StatusOK)
}

// sendVoice has more patience than the client, as a JVM's first TLS handshake is slow on a busy machine.
func (s *session) sendVoice(voice lavalink.Voice) answer {
	s.Helper()
	body, _ := json.Marshal(lavalink.Update{Voice: &voice})
	return s.patch(string(body))
}

// join enters the guild's voice channel as a bot does.
func (c *contract) join() lavalink.Voice {
	c.Helper()
	type object = map[string]any
	var location struct{ URL string }
	response, err := http.Get(c.world.Discord.APIURL + "/v10/gateway")
	c.must(err)
	defer response.Body.Close()
	c.must(json.NewDecoder(response.Body).Decode(&location))
	gateway, _ := c.dial(location.URL+"/?v=10&encoding=json", nil)
	c.must(gateway.SetReadDeadline(time.Now().Add(patience)))
	call := func(op int, data object, awaited string) object {
		c.must(gateway.WriteJSON(object{"op": op, "d": data}))
		for {
			var event struct {
				T string
				D object
			}
			c.must(gateway.ReadJSON(&event))
			if event.T == awaited {
				return event.D
			}
		}
	}
	const guildsAndVoiceStates = 129
	ready := call(2, object{"token": c.world.Discord.Token, "intents": guildsAndVoiceStates, "properties": object{}}, "READY")
	server := call(4, object{"guild_id": c.guild.ID, "channel_id": c.guild.Voice.ID, "self_mute": false, "self_deaf": true}, "VOICE_SERVER_UPDATE")
	return lavalink.Voice{
		Token: server["token"].(string), Endpoint: server["endpoint"].(string),
		SessionID: ready["session_id"].(string), ChannelID: c.guild.Voice.ID,
	}
}

func (s *session) read() (received message, err error) {
	_ = s.socket.SetReadDeadline(time.Now().Add(patience))
	err = s.socket.ReadJSON(&received)
	return received, err
}

// next returns the next message that is not the stats, which can come at any time.
func (s *session) next() (received message) {
	s.Helper()
	for received.Op == "" || received.Op == "stats" {
		var err error
		received, err = s.read()
		s.must(err)
	}
	return received
}

// await skips messages until one has the op.
func (s *session) await(op string) message {
	s.Helper()
	for {
		received, err := s.read()
		if err != nil {
			s.Fatalf("waiting for %s: %v", op, err)
		}
		if received.Op == op {
			return received
		}
	}
}

// expect checks the next events, and returns the last of them.
func (s *session) expect(events ...string) (last message) {
	s.Helper()
	for _, want := range events {
		last = s.await("event")
		if last.String() != want {
			s.Fatalf("got the event %q (exception: %v), want %q", last, last.Exception, want)
		}
	}
	return last
}

// close returns once the node has noticed.
func (s *session) close() {
	s.Helper()
	s.must(s.socket.WriteMessage(websocket.CloseMessage, websocket.FormatCloseMessage(websocket.CloseNormalClosure, "")))
	s.until("the session's routes are gone", func() bool {
		_, err := s.routes.Players(s.Context())
		return lavalink.StatusOf(err) == http.StatusNotFound
	})
}

func (s *session) update(update lavalink.Update) {
	s.Helper()
	s.must(s.routes.Update(s.Context(), s.guild.ID, update))
}

func (s *session) path() string { return "/v4/sessions/" + s.ready.SessionID }

// patch sends the player any JSON.
func (s *session) patch(body string) answer {
	s.Helper()
	return s.request("PATCH "+s.path()+"/players/"+s.guild.ID, body)
}

func (s *session) player() lavalink.Player {
	s.Helper()
	player, err := s.routes.Player(s.Context(), s.guild.ID)
	s.must(err)
	if player == nil {
		s.Fatal("there is no player")
	}
	return *player
}

func playing(encoded, id string) *lavalink.TrackUpdate {
	return &lavalink.TrackUpdate{Encoded: &encoded, UserData: lavalink.UserData{Play: id}}
}

// start plays a track on an idle player, with the id 1.
func (s *session) start(track lavalink.Track) {
	s.Helper()
	s.update(lavalink.Update{Track: playing(track.Encoded, "1")})
	s.expect("TrackStart 1")
}

// stop ends play 1. As that is the next event, it also shows that no other came first.
func (s *session) stop() {
	s.Helper()
	s.update(lavalink.Update{Track: &lavalink.TrackUpdate{}})
	s.expect("TrackEnd stopped 1")
}

// reach waits until the node reports a position beyond so many milliseconds, and returns it.
func (s *session) reach(least int64) (position int64) {
	s.Helper()
	s.until("the track has advanced", func() bool {
		player := s.player()
		if player.Track == nil {
			s.Fatalf("the track has ended: %v", s.await("event").Exception)
		}
		position = player.State.Position
		return position > least
	})
	return position
}
