package subsonic_test

import (
	"net/url"
	"testing"

	"segue/internal/sim/librarytest"
	"segue/internal/sim/subsonicsim"
	"segue/internal/sim/supysonic"
	"segue/internal/sim/testkit"
	"segue/internal/sources/library"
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

func TestAServersRecommendationsComeFirst(t *testing.T) {
	collection := librarytest.InMemory()
	for name, start := range mocks {
		server := start(t, collection)
		server.Recommend(collection.Song("Harbour Lights", "Undertow"), collection.Song("月光楽団", "東京の雨"))
		lib := subsonic.New(server.URL)
		seed := testkit.Must(lib.Songs(t.Context(), "undertow", library.Page{Limit: 1}))[0]
		if similar, err := lib.Similar(t.Context(), seed.ID, 1); err != nil || len(similar) != 1 || similar[0].Title != "東京の雨" {
			t.Errorf("%s: %+v, %v", name, similar, err)
		}
	}
}

var mocks = map[string]func(testing.TB, *librarytest.Collection) *subsonicsim.Server{
	"Navidrome": subsonicsim.Navidrome, "gonic": subsonicsim.Gonic,
}
