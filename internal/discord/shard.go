package discord

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/cenkalti/backoff/v5"
	"github.com/gorilla/websocket"
	"golang.org/x/sync/errgroup"

	"segue/internal/fastjson"
	"segue/internal/process/wait"
)

// The gateway's opcodes.
const (
	opDispatch       = 0
	opHeartbeat      = 1
	opIdentify       = 2
	opVoiceState     = 4
	opResume         = 6
	opReconnect      = 7
	opInvalidSession = 9
	opHello          = 10
	opHeartbeatACK   = 11
	opChannelInfo    = 43
)

const (
	// handshakeTimeout bounds the dial and the wait for Hello, before which there are no heartbeats.
	handshakeTimeout = 30 * time.Second
	// sessionTimeout bounds the wait for READY or RESUMED. It is long, because a new
	// identify would only queue behind the last, and a missed ACK finds a dead socket.
	sessionTimeout = 10 * time.Minute
	answerWindow   = 3 * time.Second
	// resumeTries is how often a session is tried at its own address.
	resumeTries = 3
)

var (
	errReconnect      = errors.New("asked to reconnect")
	errInvalidSession = errors.New("the session was invalidated")
)

type session struct {
	ID        string
	Sequence  int64
	ResumeURL string
	// ReadsMessages says that it has the intents for that, which are fixed at its start.
	ReadsMessages bool
}

type inbound struct {
	Op       int             `json:"op"`
	Data     json.RawMessage `json:"d"`
	Sequence int64           `json:"s"`
	Name     string          `json:"t"`
}

// shard keeps one gateway session going over successive connections.
type shard struct {
	id      int
	options *GatewayOptions
	handle  func(Event)
	log     *slog.Logger
	outbox  *outbox
	// readsMessages is the gateway's, and says what a new session asks for.
	readsMessages *atomic.Bool

	helloTimeout time.Duration
	// session belongs to the reading goroutine.
	session session
}

// connection is what a socket's reader and writer share.
type connection struct {
	*websocket.Conn
	sequence atomic.Int64
	acked    atomic.Bool
	// established says that the session has started or resumed.
	established atomic.Bool
	beatNow     chan struct{}
}

func (s *shard) run(ctx context.Context) error {
	pause := backoff.NewExponentialBackOff()
	pause.InitialInterval, pause.MaxInterval = 250*time.Millisecond, 15*time.Second
	for failures := 0; ; {
		began := time.Now()
		established, err := s.connect(ctx, failures)
		s.options.Cache.setConnected(s.id, false)
		if closed, ok := errors.AsType[*websocket.CloseError](err); ok {
			switch {
			case closed.Code == closeDisallowedIntents && s.session.ReadsMessages:
				s.giveUpMessages()
			case fatalCloses[closed.Code] != "":
				return &FatalError{closed.Code}
			case closed.Code == 4007 || closed.Code == 4009,
				closed.Code >= 4000 && !established && failures >= resumeTries: // such as 4003, in place of op 9
				s.session = session{}
			}
		}
		if errors.Is(err, ErrBadToken) {
			return err
		}
		if ctx.Err() != nil {
			return nil //nolint:nilerr // the error is that of the requested close
		}
		s.log.Info("reconnecting to Discord", "reason", err, "resuming", s.session.ID != "")
		failures++
		if established {
			failures = 0
			pause.Reset()
		}
		// Events wait while we do, so a connection that was healthy is replaced at once.
		if !established || time.Since(began) < time.Second {
			_ = wait.For(ctx, pause.NextBackOff())
		}
	}
}

// connect serves one socket until it fails, and says whether it had a session.
func (s *shard) connect(ctx context.Context, failures int) (established bool, err error) {
	address, identified := s.options.URL, func() {}
	if s.session.ID == "" {
		identified, err = s.options.Admit(ctx, s.id)
		if err != nil {
			return false, err
		}
		s.session.ReadsMessages = s.readsMessages.Load()
	} else if s.session.ResumeURL != "" && failures < resumeTries {
		address = s.session.ResumeURL
	}
	conn, interval, err := s.open(ctx, address)
	identified()
	if err != nil {
		return false, err
	}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return s.read(conn) })
	writeErr := conn.write(ctx, interval, s.outbox)
	err = group.Wait()
	if errors.Is(writeErr, errMissedACK) { // the reader has only seen the hang-up that followed
		err = writeErr
	}
	return conn.established.Load(), err
}

// open dials, awaits Hello, and identifies or resumes.
func (s *shard) open(ctx context.Context, address string) (conn *connection, heartbeat time.Duration, err error) {
	target, err := url.Parse(address)
	if err != nil {
		return nil, 0, err
	}
	target.RawQuery = "v=" + apiVersion + "&encoding=json"
	dialer := websocket.Dialer{HandshakeTimeout: handshakeTimeout, Proxy: http.ProxyFromEnvironment}
	socket, _, err := dialer.DialContext(ctx, target.String(), http.Header{"User-Agent": {userAgent}}) //nolint:bodyclose // the dialer has closed it
	if err != nil {
		return nil, 0, err
	}
	conn = &connection{Conn: socket, beatNow: make(chan struct{}, 1)}
	conn.sequence.Store(s.session.Sequence)
	defer context.AfterFunc(ctx, conn.hangUp)()

	heartbeat, err = conn.awaitHello(s.helloTimeout)
	if err == nil {
		_ = conn.SetReadDeadline(time.Now().Add(sessionTimeout))
		err = conn.send(s.greeting())
	}
	if err != nil {
		conn.hangUp()
	}
	return conn, heartbeat, err
}

func (c *connection) awaitHello(timeout time.Duration) (time.Duration, error) {
	var hello struct {
		Op   int `json:"op"`
		Data struct {
			Interval float64 `json:"heartbeat_interval"`
		} `json:"d"`
	}
	_ = c.SetReadDeadline(time.Now().Add(timeout))
	if err := c.ReadJSON(&hello); err != nil {
		return 0, err
	}
	if hello.Op != opHello || hello.Data.Interval < 1 {
		return 0, fmt.Errorf("got op %d in place of Hello", hello.Op)
	}
	return time.Duration(hello.Data.Interval * float64(time.Millisecond)), nil
}

func (s *shard) greeting() (op int, data map[string]any) {
	if s.session.ID != "" {
		return opResume, map[string]any{"token": s.options.Token, "session_id": s.session.ID, "seq": s.session.Sequence}
	}
	const listeningActivity = 2
	return opIdentify, map[string]any{
		"token":      s.options.Token,
		"intents":    s.intents(),
		"shard":      [2]int{s.id, s.options.Cache.shardCount},
		"properties": map[string]string{"os": runtime.GOOS, "browser": "Segue", "device": "Segue"},
		"presence": map[string]any{
			"status": "online", "afk": false, "since": nil,
			"activities": []any{map[string]any{"name": "/play", "type": listeningActivity}},
		},
	}
}

func (s *shard) read(conn *connection) error {
	for {
		_, message, err := conn.ReadMessage()
		if err != nil {
			return err
		}
		var frame inbound
		if err := fastjson.Unmarshal(message, &frame); err != nil {
			s.log.Warn("skipped a gateway frame that cannot be read", "error", err)
			continue
		}
		switch frame.Op {
		case opDispatch:
			s.session.Sequence = frame.Sequence
			conn.sequence.Store(frame.Sequence)
			err := s.dispatch(conn, &frame)
			if err != nil && frame.Name == "READY" {
				return fmt.Errorf("read READY: %w", err) // no other will come
			}
			if err != nil {
				s.log.Warn("skipped a gateway event that cannot be read", "event", frame.Name, "error", err)
			}
		case opHeartbeat:
			signal(conn.beatNow)
		case opHeartbeatACK:
			conn.acked.Store(true)
		case opReconnect:
			return errReconnect
		case opInvalidSession:
			if string(frame.Data) != "true" {
				s.session = session{}
			}
			return errInvalidSession
		}
	}
}

func (s *shard) dispatch(conn *connection, frame *inbound) error {
	switch frame.Name {
	case "READY":
		if err := s.begin(frame.Data); err != nil {
			return err
		}
		s.establish(conn, "connected to Discord")
	case "RESUMED":
		s.establish(conn, "resumed the Discord session")
	case "INTERACTION_CREATE":
		interaction := &Interaction{Deadline: time.Now().Add(answerWindow)}
		if err := json.Unmarshal(frame.Data, interaction); err != nil {
			return err
		}
		// Only a replayed one can be old. For others, our clock is the safer guide.
		due := interaction.Created().Add(answerWindow)
		if !conn.established.Load() && due.Before(interaction.Deadline) {
			interaction.Deadline = due
		}
		s.options.Cache.learnLocale(interaction.Guild, interaction.GuildLocale)
		s.handle(interaction)
	case "MESSAGE_CREATE":
		event, err := readMessage(frame.Data, s.options.Cache.self)
		if s.readsMessages.Load() { // another shard may have been refused the intent
			s.publish(event)
		}
		return err
	default:
		if update := cacheUpdates[frame.Name]; update != nil {
			event, err := update(s.options.Cache, frame.Data)
			s.publish(event)
			return err
		}
	}
	return nil
}

func (s *shard) publish(event Event) {
	switch event := event.(type) {
	case nil:
		return
	case LinkChanged:
		s.askForStatus(event)
	case Removed:
		defer s.handle(GuildChanged(event))
	}
	s.handle(event)
}

func (s *shard) begin(data json.RawMessage) error {
	var ready struct {
		SessionID string         `json:"session_id"`
		ResumeURL string         `json:"resume_gateway_url"`
		Guilds    []*cachedGuild `json:"guilds"`
	}
	if err := json.Unmarshal(data, &ready); err != nil {
		return err
	}
	s.session.ID, s.session.ResumeURL = ready.SessionID, ready.ResumeURL
	s.options.Cache.setShard(s.id, ready.Guilds)
	s.outbox.clear()
	return nil
}

func (s *shard) establish(conn *connection, news string) {
	_ = conn.SetReadDeadline(time.Time{})
	conn.established.Store(true)
	s.options.Cache.setConnected(s.id, true)
	s.askForMissingStatuses()
	signal(s.outbox.filled)
	s.log.Info(news)
	s.handle(ShardConnected{s.id, s.options.Cache.shardCount})
}

func signal(channel chan struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}
