package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"time"
)

// healthCommand exists for the container image, which has no other program to probe with.
func healthCommand() command {
	return command{
		name: "health", usage: "exit with 0 if the bot on this machine answers /healthz",
		examples: []string{"health --http-addr 127.0.0.1:8080"},
		needs:    settings{"SEGUE_HTTP_ADDR"}, action: func(c *call) error { return probe(c.ctx, c.config.HTTPAddr) },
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
		return fmt.Errorf("no bot answers at SEGUE_HTTP_ADDR: %w", errors.Unwrap(err))
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("/healthz answered %s", response.Status)
	}
	return nil
}
