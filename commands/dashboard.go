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
	// Not a link button, which Discord refuses for some addresses. The brackets keep a preview away.
	return say(text.DashboardLink, text.Minutes(int(valid/time.Minute)), "<"+link+">"), err
}
