// Relay is the least that a Go program can do about a track's end: it reads the
// event, and asks for the next track. It has no queue, store or Discord, and so
// shows what the machine and the simulated node cost by themselves.
//
// Its arguments are an encoded track, and the guilds in which to play it.
package main

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"os"
	"runtime"
	"strings"

	"github.com/gorilla/websocket"
)

func main() {
	runtime.GOMAXPROCS(1) // as Segue is under this load
	log.Fatal(relay(os.Getenv("LAVALINK_URL"), os.Getenv("LAVALINK_PASSWORD"), os.Args[1], os.Args[2:]))
}

func relay(node, password, track string, guilds []string) error {
	header := http.Header{"Authorization": {password}, "User-Id": {"1"}, "Client-Name": {"relay/1"}}
	socket, _, err := websocket.DefaultDialer.Dial("ws"+strings.TrimPrefix(node, "http")+"/v4/websocket", header) //nolint:bodyclose // the dialer has closed it
	if err != nil {
		return err
	}
	body := fmt.Sprintf(`{"track":{"encoded":%q}}`, track)
	var players string
	play := func(guilds ...string) {
		for _, guild := range guilds {
			if err := patch(players+guild, password, body); err != nil {
				log.Fatal(err)
			}
		}
	}
	for {
		var frame struct{ Op, Type, SessionID, GuildID string }
		switch err := socket.ReadJSON(&frame); {
		case err != nil:
			return err
		case frame.Op == "ready":
			players = node + "/v4/sessions/" + frame.SessionID + "/players/"
			go play(guilds...)
		case frame.Type == "TrackEndEvent":
			go play(frame.GuildID)
		}
	}
}

func patch(address, password, body string) error {
	request, err := http.NewRequest(http.MethodPatch, address, strings.NewReader(body))
	if err != nil {
		return err
	}
	request.Header = http.Header{"Authorization": {password}, "Content-Type": {"application/json"}}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	_, err = io.Copy(io.Discard, response.Body)
	return err
}
