// Package wait sleeps in a way that shutdown can cut short.
package wait

import (
	"context"
	"time"
)

// For returns after a time, or with ctx's error as soon as that ends.
func For(ctx context.Context, duration time.Duration) error {
	if duration > 0 {
		select {
		case <-time.After(duration):
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}
