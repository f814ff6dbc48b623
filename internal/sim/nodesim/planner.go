package nodesim

import (
	"net/http"
	"net/netip"
	"slices"
	"time"

	"segue/internal/sim/internal/hub"
)

var plannerDisabled = refuse(http.StatusInternalServerError, "Can't access disabled route planner")

// plannerUnused is how a rotating planner's status fails until it has picked an address.
var plannerUnused = excuse(http.StatusInternalServerError,
	`java.lang.NullPointerException: the return value of "RotatingIpRoutePlanner.getCurrentAddress()" is null`)

// FailingAddresses lists the addresses that the route planner still avoids.
func (n *Node) FailingAddresses() []string {
	return hub.Read(n.hub, func() []string { return slices.Clone(n.failing) })
}

func (n *Node) plannerStatus(*request) response {
	if !n.options.RoutePlanner {
		return noContent
	}
	if len(n.options.FailingAddresses) == 0 {
		return plannerUnused
	}
	failing := []hub.Object{}
	for _, address := range n.failing {
		// Java prints an address that has no host name after a slash.
		failing = append(failing, hub.Object{
			"failingAddress":   "/" + address,
			"failingTimestamp": n.started.UnixMilli(),
			"failingTime":      n.started.UTC().Format(time.UnixDate),
		})
	}
	return ok(hub.Object{"class": "RotatingIpRoutePlanner", "details": hub.Object{
		"ipBlock":          hub.Object{"type": "Inet6Address", "size": "18446744073709551616"},
		"failingAddresses": failing,
		"rotateIndex":      "1",
		"ipIndex":          "1",
		"currentAddress":   "/2001:db8:0:0:0:0:0:1",
	}})
}

func (n *Node) freeAddress(r *request) response {
	if !n.options.RoutePlanner {
		return plannerDisabled
	}
	address := valueOr(field[string](parseObject(r.body), "address"), "")
	if _, err := netip.ParseAddr(address); err != nil {
		return refuse(http.StatusBadRequest, "Invalid address: "+address)
	}
	n.failing = slices.DeleteFunc(n.failing, func(failing string) bool { return failing == address })
	return noContent
}

func (n *Node) freeAll(*request) response {
	if !n.options.RoutePlanner {
		return plannerDisabled
	}
	n.failing = nil
	return noContent
}
