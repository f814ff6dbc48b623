package access

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"segue/internal/sim/testkit"
	"segue/store"
)

// withGrants runs a test on a clock that only sleeping moves.
func withGrants(t *testing.T, test func(t *testing.T, grants *Grants, folder string)) {
	synctest.Test(t, func(t *testing.T) {
		folder := t.TempDir()
		opened := testkit.Must(store.Open(t.Context(), store.Options{DataDir: folder}))
		defer opened.Close()
		test(t, NewGrants(opened), folder)
	})
}

func signIn(t *testing.T, grants *Grants) (link, session string) {
	link = testkit.Must(grants.NewLink(t.Context(), "1", "5"))
	session, _, err := grants.Redeem(t.Context(), link)
	if err != nil {
		t.Fatal(err)
	}
	return link, session
}

func TestTokensExpire(t *testing.T) {
	withGrants(t, func(t *testing.T, grants *Grants, _ string) {
		ctx, began := t.Context(), time.Now()
		links := []string{testkit.Must(grants.NewLink(ctx, "1", "5")), testkit.Must(grants.NewLink(ctx, "1", "5"))}
		_, session := signIn(t, grants)
		overlay := testkit.Must(grants.NewOverlay(ctx, "1", "5"))
		for _, token := range []struct {
			lifetime time.Duration
			use      func() (Caller, error)
		}{
			{LinkLifetime, func() (caller Caller, err error) {
				_, caller, err = grants.Redeem(ctx, links[0])
				links = links[1:]
				return caller, err
			}},
			{SessionLifetime, func() (Caller, error) { return grants.Session(ctx, session) }},
			{overlayLifetime, func() (Caller, error) { return grants.Overlay(ctx, overlay) }},
		} {
			time.Sleep(time.Until(began.Add(token.lifetime - time.Second)))
			if caller, err := token.use(); err != nil || caller.Guild != "1" || caller.User != "5" {
				t.Fatalf("just within %v: %+v, %v", token.lifetime, caller, err)
			}
			time.Sleep(2 * time.Second)
			if _, err := token.use(); !errors.Is(err, ErrUnknown) {
				t.Fatalf("just after %v: %v", token.lifetime, err)
			}
		}
	})
}

func TestALinkFromAHostWhoseClockIsBehindWorks(t *testing.T) {
	withGrants(t, func(t *testing.T, grants *Grants, _ string) {
		made := newGrant("1", "5", "token", LinkLifetime-time.Hour)
		if err := grants.store.Put(t.Context(), linkRecord("token"), made, LinkLifetime); err != nil {
			t.Fatal(err)
		}
		if _, caller, err := grants.Redeem(t.Context(), "token"); err != nil || caller.User != "5" {
			t.Fatalf("%+v, %v", caller, err)
		}
	})
}

func TestATokenServesOnlyItsOwnPurpose(t *testing.T) {
	withGrants(t, func(t *testing.T, grants *Grants, _ string) {
		ctx := t.Context()
		_, session := signIn(t, grants)
		link, overlay := testkit.Must(grants.NewLink(ctx, "1", "5")), testkit.Must(grants.NewOverlay(ctx, "1", "5"))
		testkit.Must(grants.NewOverlay(ctx, "2", "5"))
		for _, token := range []string{link, overlay, ""} {
			if _, err := grants.Session(ctx, token); !errors.Is(err, ErrUnknown) {
				t.Errorf("as a session, %q gives %v", token, err)
			}
		}
		for _, token := range []string{link, session, "2" + overlay[1:], "1.5.", "1.6.", "}.{.x"} {
			if _, err := grants.Overlay(ctx, token); !errors.Is(err, ErrUnknown) {
				t.Errorf("as an overlay link, %q gives %v", token, err)
			}
		}
		if _, _, err := grants.Redeem(ctx, session); !errors.Is(err, ErrUnknown) {
			t.Errorf("as a link, a session gives %v", err)
		}
	})
}

func TestASignOutReachesOtherProcesses(t *testing.T) {
	withGrants(t, func(t *testing.T, grants *Grants, _ string) {
		_, session := signIn(t, grants)
		other := NewGrants(grants.store)
		if err := other.Revoke(t.Context(), testkit.Must(other.Session(t.Context(), session)).Credential); err != nil {
			t.Fatal(err)
		}
		time.Sleep(recheckAfter)
		if _, err := grants.Session(t.Context(), session); !errors.Is(err, ErrUnknown) {
			t.Fatalf("the session gives %v", err)
		}
	})
}

func TestASessionOutlivesTheStore(t *testing.T) {
	withGrants(t, func(t *testing.T, grants *Grants, _ string) {
		_, session := signIn(t, grants)
		grants.store.Close()
		time.Sleep(time.Hour)
		if _, err := grants.Session(t.Context(), session); err != nil {
			t.Errorf("a session in use gives %v", err)
		}
		if _, err := grants.Session(t.Context(), "unseen"); !errors.Is(err, store.ErrUnavailable) {
			t.Errorf("a session that cannot be looked up gives %v", err)
		}
	})
}

func TestOnlyDigestsAreStored(t *testing.T) {
	withGrants(t, func(t *testing.T, grants *Grants, folder string) {
		link, session := signIn(t, grants)
		overlay := testkit.Must(grants.NewOverlay(t.Context(), "1", ""))
		var stored strings.Builder
		for _, name := range testkit.Must(filepath.Glob(filepath.Join(folder, "*"))) {
			stored.Write(testkit.Must(os.ReadFile(name)))
		}
		for _, token := range []string{link, session, overlay} {
			if strings.Contains(stored.String(), token) || !strings.Contains(stored.String(), digestOf(token)) {
				t.Errorf("the store should hold the digest of %q, and not the token", token)
			}
		}
	})
}
