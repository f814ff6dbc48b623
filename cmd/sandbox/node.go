package main

import (
	"context"
	"io"
	"os"

	"segue/deploy"
	"segue/internal/cli/download"
	"segue/internal/cli/localnode"
	"segue/internal/process/config"
	"segue/internal/sim/realnode"
)

// startNode starts a Lavalink from the files that segue up would use, and tells of its progress.
func startNode(ctx context.Context, progress io.Writer) (*realnode.Node, error) {
	settings, err := config.Load(func(name string) bool { return name == "SEGUE_LAVALINK_JAR" || name == "SEGUE_DOWNLOAD_URL" }, os.Getenv)
	if err != nil {
		return nil, err
	}
	folder, err := config.NodeDir(os.Getenv)
	if err != nil {
		return nil, err
	}
	client := download.NewClient(settings.Mirror, progress)
	java, jar, err := localnode.Programs(ctx, localnode.Options{Folder: folder, Versions: deploy.Pinned(), Jar: settings.LavalinkJar, Client: client})
	if err != nil {
		return nil, err
	}
	client.Tell("Starting Lavalink, which takes some seconds")
	return realnode.Start(ctx, realnode.Options{Java: java, Jar: jar, Settings: []byte(deploy.ApplicationYML), Plugin: true})
}
