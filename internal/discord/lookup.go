package discord

import (
	"cmp"
	"context"
	"net/http"
	"slices"

	"segue/queue"
)

// Role is a role as people know it.
type Role struct {
	ID       queue.RoleID `json:"id"`
	Name     string       `json:"name"`
	Position int          `json:"position"`
}

// Roles returns a guild's roles as Discord has them now, highest first.
func (c *Client) Roles(ctx context.Context, guild queue.GuildID) (roles []Role, err error) {
	err = c.do(ctx, http.MethodGet, "/guilds/"+string(guild)+"/roles", nil, &roles)
	slices.SortFunc(roles, func(a, b Role) int { return cmp.Or(cmp.Compare(b.Position, a.Position), compareIDs(a.ID, b.ID)) })
	return roles, err
}

func compareIDs[ID ~string](a, b ID) int {
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}

// Member returns a guild's member as Discord has them now.
func (c *Client) Member(ctx context.Context, guild queue.GuildID, user queue.UserID) (member Member, err error) {
	err = c.do(ctx, http.MethodGet, "/guilds/"+string(guild)+"/members/"+string(user), nil, &member)
	return member, err
}
