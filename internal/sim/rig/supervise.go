package rig

import "os/exec"

// Supervise is [Rig.Launch] for any command that runs a bot on the rig's address, such as segue up.
func (r *Rig) Supervise(command *exec.Cmd) *Process {
	r.T.Helper()
	bot := Launch(r.T, command)
	bot.URL = "http://" + r.addr
	r.T.Cleanup(func() {
		if bot.Running() { // also after a failure, since a killed bot would leave its node
			bot.Stop()
		}
	})
	r.Bot, r.bots = bot, append(r.bots, bot)
	return bot
}
