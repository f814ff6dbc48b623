package jellyfin_test

import (
	"testing"

	"segue/internal/sim/jellyfinsim"
	"segue/internal/sim/librarytest"
	"segue/internal/sources/library/jellyfin"
)

func TestContract(t *testing.T) {
	collection := librarytest.InMemory()
	librarytest.Run(t, jellyfin.New(jellyfinsim.Start(t, collection).URL), collection, librarytest.Traits{Converts: true, NoISRC: true})
}
