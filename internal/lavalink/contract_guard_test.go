package lavalink_test

import (
	"net/http"
	"testing"
)

func TestContractTheGuardTakesOnlySoundRules(t *testing.T) {
	const route = "PUT /v4/segue/guard/contract"
	onBothWithPlugin(t, func(c *contract) {
		// Other tests share the node, so the rules that it takes allow their files.
		const sound = `{"allowHosts":["127.0.0.1"],"mediaHost":"127.0.0.1:1","mediaPath":"/media/","seconds":1,"later":true}`
		c.equal("the status for sound rules", c.request(route, sound).status, http.StatusNoContent)
		anonymous := c.requestWith(http.Header{"Content-Type": {"application/json"}}, route, sound)
		c.equal("the status with no password", anonymous.status, http.StatusUnauthorized)
		for _, body := range []string{
			``, `[]`, `{}`, `{"seconds":3601}`, `{"seconds":1,"allowHosts":"a"}`, `{"seconds":1,"allowHosts":[null]}`,
			`{"seconds":1,"mediaHost":"a:80"}`, `{"seconds":1,"mediaHost":"a:80","mediaPath":"/media"}`,
		} {
			c.equal("the status for "+body, c.request(route, body).status, http.StatusBadRequest)
		}
	})
}
