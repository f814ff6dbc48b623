package probe

import "github.com/google/go-cmp/cmp"

// Equal fails the test, without ending it, unless the values are equal.
func Equal[V any](t T, what string, got, want V) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}
