package localnode

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os/exec"
	"time"

	"github.com/cenkalti/backoff/v5"

	"segue/internal/lavalink"
	"segue/internal/process/wait"
)

const (
	// startTimeout allows for Java on a small, busy computer.
	startTimeout = 5 * time.Minute
	pollInterval = 100 * time.Millisecond
	// checksInPatience is how many checks in a row a node must fail. Counting
	// them, and not the time, spares the node of a computer that was asleep.
	checksInPatience = 12
)

// launch starts the node on its port, and waits until it answers.
func (n *Node) launch(ctx context.Context) error {
	if !n.state.portIsFree() {
		return ErrPortTaken
	}
	if err := cmp.Or(n.writeSettings(), n.emptyTempFolder()); err != nil {
		return err
	}
	log, logStart, err := n.openLog()
	if err != nil {
		return err
	}
	defer log.Close()
	command := exec.Command(n.command[0], n.command[1:]...)
	// Its output goes straight to the file. A pipe would break with this process.
	command.Dir, command.Env, command.Stdout, command.Stderr = n.options.Folder, n.launchEnv(), log, log
	n.process, err = startProcess(command)
	if err != nil {
		return fmt.Errorf("start Java: %w", err)
	}
	n.state.PID, n.state.Settings = n.process.pid, n.fingerprint()
	err = n.saveState()
	if err == nil {
		err = n.awaitReady(ctx, startTimeout)
	}
	if err == nil {
		return nil
	}
	if err := cmp.Or(n.stop(), ctx.Err()); err != nil {
		return err
	}
	if !n.state.portIsFree() {
		return ErrPortTaken
	}
	return fmt.Errorf("cannot start Lavalink: %w%s: see %s", err, n.lastWords(logStart), n.path(logFile))
}

func (n *Node) awaitReady(ctx context.Context, limit time.Duration) error {
	client := lavalink.NewClient(n.Address())
	defer client.Close()
	ctx, cancel := context.WithTimeoutCause(ctx, limit, fmt.Errorf("it did not answer within %v", limit))
	defer cancel()
	for {
		n.trimLog()
		if _, err := client.Version(ctx); err == nil {
			return nil
		}
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-n.process.exited:
			return n.process.outcome
		case <-time.After(pollInterval):
		}
	}
}

// Keep starts the node again whenever it dies or hangs, and returns only with
// ctx's error or [ErrPortTaken]. It does not stop the node.
func (n *Node) Keep(ctx context.Context, log *slog.Logger) error {
	pauses := backoff.NewExponentialBackOff()
	pauses.InitialInterval, pauses.MaxInterval = 200*time.Millisecond, 30*time.Second
	for {
		began := time.Now()
		fault := n.watch(ctx)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		log.Warn("Lavalink is down; starting it again", "cause", fault, "log", n.path(logFile))
		if time.Since(began) > time.Minute {
			pauses.Reset()
		}
		for fault != nil {
			fault = n.restart(ctx, pauses.NextBackOff())
			switch {
			case ctx.Err() != nil:
				return ctx.Err()
			case errors.Is(fault, ErrPortTaken):
				return fault
			case fault != nil:
				log.Error("Lavalink is still down; trying again", "error", fault)
			}
		}
		log.Info("Lavalink is up again")
	}
}

func (n *Node) restart(ctx context.Context, pause time.Duration) error {
	if err := cmp.Or(n.stop(), wait.For(ctx, pause)); err != nil {
		return err
	}
	if err := n.prepare(ctx); err != nil { // a node that was taken over has not had this yet
		return err
	}
	return n.launch(ctx)
}

// watch returns what became of the node, or ctx's error.
func (n *Node) watch(ctx context.Context) error {
	client := lavalink.NewClient(n.Address())
	defer client.Close()
	interval := n.options.Patience / checksInPatience
	checks, trims := time.NewTicker(interval), time.NewTicker(time.Second)
	defer checks.Stop()
	defer trims.Stop()
	for failures := 0; failures < checksInPatience; {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-n.process.exited:
			return n.process.outcome
		case <-trims.C:
			n.trimLog()
		case <-checks.C:
			if answers(ctx, client, interval) {
				failures = 0
			} else {
				failures++
			}
		}
	}
	return fmt.Errorf("it has not answered for %v", n.options.Patience)
}

func answers(ctx context.Context, client *lavalink.Client, limit time.Duration) bool {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	_, err := client.Version(ctx)
	return err == nil
}
