package rig

import (
	"os/exec"
	"strings"
	"syscall"
)

// Supervise starts any command that runs a bot, such as segue up, and does not
// wait for it. Unless its environment names another, the bot has the rig's address.
func (r *Rig) Supervise(command *exec.Cmd) *Process {
	r.T.Helper()
	bot := Launch(r.T, command)
	bot.URL = "http://" + r.addr
	for _, setting := range command.Env {
		if address, ok := strings.CutPrefix(setting, "SEGUE_HTTP_ADDR="); ok {
			bot.URL = "http://" + address
		}
	}
	r.T.Cleanup(func() {
		if r.T.Failed() {
			bot.Signal(syscall.SIGCONT) // the test may have failed with the bot frozen
		}
		if bot.Running() { // also after a failure, since a killed bot would leave its node
			bot.Stop()
		}
	})
	r.Bot, r.bots = bot, append(r.bots, bot)
	return bot
}
