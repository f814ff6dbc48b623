package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"

	"github.com/urfave/cli/v2"
)

// healthCommand exists for the container image, which has no other program to probe with.
func healthCommand() *cli.Command {
	needs := settings{"SEGUE_HTTP_ADDR"}
	return &cli.Command{
		Name:        "health",
		Usage:       "exit with 0 if the bot on this machine answers /healthz",
		Description: "Example:\n\n  segue health --http-addr 127.0.0.1:8080",
		Flags:       needs.flags(),
		Action: func(c *cli.Context) error {
			loaded, err := needs.load(c)
			if err != nil {
				return err
			}
			return probe(c.Context, loaded.HTTPAddr)
		},
	}
}

func probe(ctx context.Context, address string) error {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return errors.New("SEGUE_HTTP_ADDR is off, so there is nothing to ask")
	}
	if net.ParseIP(host).IsUnspecified() {
		host = ""
	}
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+net.JoinHostPort(cmp.Or(host, "127.0.0.1"), port)+"/healthz", nil)
	if err != nil {
		return err
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("/healthz answered %s", response.Status)
	}
	return nil
}
