package web

import "segue/internal/web/access"

type overlay struct {
	Active bool   `json:"active"`
	URL    string `json:"url,omitempty" doc:"Given once, when the link is made. What follows # is its token."`
}

func (c *call) ownOverlay() string { return access.OverlayCredential(c.guild, c.caller.User) }

func getOverlay(c *call, _ none) (overlay, error) {
	active, err := c.server.grants.Exists(c.ctx, c.ownOverlay())
	return overlay{Active: active}, err
}

func createOverlay(c *call, _ none) (overlay, error) {
	token, err := c.server.grants.NewOverlay(c.ctx, c.guild, c.caller.User)
	if err == nil {
		c.server.sockets.evict(c.ownOverlay())
	}
	return overlay{Active: true, URL: c.server.URL() + "/overlay#" + token}, err
}

func revokeOverlay(c *call, _ none) (none, error) { return none{}, c.revoke(c.ownOverlay()) }
