package metrics

import (
	"fmt"
	"log/slog"
	"runtime/debug"

	"segue/queue"
)

// Contain keeps a panic in a guild's work from ending the process. It is
// counted, logged and returned as an error.
func (m *Metrics) Contain(log *slog.Logger, guild queue.GuildID, work func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			m.Panics.Inc()
			log.Error("recovered from a panic", "guild", guild, "panic", cause, "stack", string(debug.Stack()))
			err = fmt.Errorf("panic: %v", cause)
		}
	}()
	work()
	return nil
}
