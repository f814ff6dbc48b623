package subsonic_test

import (
	"net/url"
	"testing"

	"segue/internal/sim/librarytest"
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
