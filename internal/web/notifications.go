package web

import (
	"segue/internal/web/access"
	"segue/internal/web/wire"
)

type notificationList struct {
	Notifications []wire.Notification `json:"notifications"`
}

func listNotifications(c *call, _ none) (notificationList, error) {
	if c.caller.Kind != access.Person {
		return notificationList{}, errNeedPerson
	}
	held, err := c.hub.Notifications(c.guild, c.caller.User, c.printer.Language).Wait(c.ctx)
	return notificationList{held}, err
}

type dismissal struct {
	ID string `json:"id,omitempty" doc:"The notification to dismiss. Without it, all are."`
}

func dismissNotifications(c *call, in dismissal) (none, error) {
	if c.caller.Kind != access.Person {
		return none{}, errNeedPerson
	}
	c.hub.Dismiss(c.guild, c.caller.User, in.ID)
	return none{}, nil
}
