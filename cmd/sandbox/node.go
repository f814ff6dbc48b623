package main

import (
	"context"
	"fmt"
	"io"
	"os"

	"segue/internal/sim/realnode"
)

// startNode starts a Lavalink, and tells of its progress.
func startNode(ctx context.Context, progress io.Writer) (*realnode.Node, error) {
	jar := os.Getenv("SEGUE_LAVALINK_JAR")
	if jar == "" {
		return nil, fmt.Errorf("set SEGUE_LAVALINK_JAR to a Lavalink server's jar")
	}
	_, _ = fmt.Fprintln(progress, "Starting Lavalink, which takes some seconds…")
	// Local files need no long buffer, and a filter or the volume is heard only after it.
	return realnode.Start(ctx, realnode.Options{Jar: jar, Env: []string{"LAVALINK_SERVER_FRAMEBUFFERDURATIONMS=400"}})
}
