package subsonic_test

import (
	"net/url"
	"testing"

	"segue/internal/sim/librarytest"
	"segue/internal/sim/subsonicsim"
	"segue/internal/sim/supysonic"
	"segue/internal/sources/library/subsonic"
)

func open(address *url.URL, user, password string) *subsonic.Library {
	withLogin := *address
	withLogin.User = url.UserPassword(user, password)
	return subsonic.New(&withLogin)
}

func TestContractOnSupysonic(t *testing.T) {
	collection := librarytest.Write(t, 2)
	server := supysonic.Start(t, collection)
	librarytest.Run(t, open(server.URL, supysonic.User, supysonic.Password), collection,
		librarytest.Traits{Converts: true, NoGains: true, NoISRC: true, NoLRC: true})
}

func TestContractOnMocks(t *testing.T) {
	collection := librarytest.InMemory()
	for name, server := range mocks {
		t.Run(name, func(t *testing.T) {
			librarytest.Run(t, subsonic.New(server(t, collection).URL), collection, librarytest.Traits{Converts: true})
		})
	}
}

var mocks = map[string]func(testing.TB, *librarytest.Collection) *subsonicsim.Server{
	"Navidrome": subsonicsim.Navidrome, "gonic": subsonicsim.Gonic,
}
