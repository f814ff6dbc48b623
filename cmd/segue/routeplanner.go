package main

import "strings"

const plannerOff = "%s has its route planner off: lavalink.server.ratelimit in application.yml turns it on"

func routePlannerCommand() command {
	return command{
		name: "routeplanner", usage: "look after a node's rotation of outgoing addresses",
		examples: []string{"routeplanner status"},
		subcommands: []command{{
			name: "status", usage: "show the planner, and the addresses that it avoids",
			examples: []string{"routeplanner status --node lavalink-2:2333"},
			needs:    nodeSettings, flags: listing(nodeFlag()), action: showPlanners,
		}, {
			name: "free", usage: "let the planner use failing addresses again",
			examples: []string{"routeplanner free --address 2001:db8::1", "routeplanner free --all"},
			needs:    nodeSettings, required: []string{"address|all"}, action: freeAddresses,
			flags: changing(nodeFlag(), textFlag("address", "the `IP` address to free"), switchFlag("all", "free every address")),
		}},
	}
}

// bareAddress drops the host name, mostly empty, that Java writes before a slash.
func bareAddress(address string) string { return address[strings.LastIndex(address, "/")+1:] }
