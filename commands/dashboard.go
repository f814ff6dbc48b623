package commands

import (
	"time"

	"segue/internal/text"
)

func dashboard(r *request) (answer, error) {
	signIn := r.router.options.SignIn
	if signIn == nil {
		return answer{}, text.ErrNoDashboard
	}
	link, valid, err := signIn(r.ctx, r.actor)
	if err != nil {
		return answer{}, err
	}
	// Not a link button, which Discord refuses for some addresses. The brackets keep a preview away.
	return plainly(r.own.Say("dashboard.link", "count", int(valid/time.Minute)), "<"+link+">"), nil
}
