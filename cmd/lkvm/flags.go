package main

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"lkvm/internal/console"
	"lkvm/internal/meter"
	"lkvm/internal/run"
)

// machineFlags choose what evaluates a program. An empty one was not given.
type machineFlags struct {
	Machine  run.Machine  `group:"machine" enum:",${machines}" default:"" placeholder:"NAME" help:"vm (tuned; the default), kam (the paper's transitions, counted), mam, efficient-mam, micro, searching, or substitution."`
	Strategy run.Strategy `group:"machine" enum:",${strategies}" default:"" placeholder:"name|need" help:"Evaluate an argument at each use (name, the default), or once (need, the default with --io, --print number and --print bool)."`
	To       run.Target   `group:"machine" enum:",${targets}" default:"" placeholder:"whnf|nf" help:"Stop at weak head normal form (the default), or go on to normal form."`
	engineFlag
}

type engineFlag struct {
	Engine run.Engine `group:"machine" enum:",${engines}" default:"" placeholder:"interp|native" help:"Interpret the vm's instructions (the default), or translate them to amd64 code."`
}

func (f machineFlags) config() run.Config {
	return run.Config{Machine: f.Machine, Strategy: f.Strategy, Target: f.To, Engine: f.Engine}
}

// limitFlags bound a run. A nil or zero one was not given.
type limitFlags struct {
	MaxSteps  *stepCount `group:"limits" placeholder:"N" help:"Stop just before beta step N+1."`
	MaxMemory byteSize   `group:"limits" placeholder:"SIZE" help:"Bound heap, stack and read-back together (default 4GiB)."`
	Timeout   timeLimit  `group:"limits" placeholder:"DURATION" help:"Stop after this long, such as 500ms, 10s or 2m."`
}

func (f limitFlags) limits() meter.Limits {
	return meter.Limits{MaxSteps: (*uint64)(f.MaxSteps), MaxMemory: int64(f.MaxMemory)}
}

// context starts the clock of --timeout.
func (f limitFlags) context(parent context.Context) (context.Context, context.CancelFunc) {
	if f.Timeout == 0 {
		return context.WithCancel(parent)
	}
	return context.WithTimeout(parent, time.Duration(f.Timeout))
}

// stopped returns the error for a run that ended so after beta steps: nil if it is done.
func (f limitFlags) stopped(status meter.Status, beta uint64) error {
	steps := console.Plural(beta, "beta step")
	switch status {
	case meter.Interrupted:
		return exitf(exitInterrupted, "interrupted after %s", steps)
	case meter.MaxSteps:
		return exitf(exitLimit, "stopped by --max-steps after %s", steps)
	case meter.Timeout:
		return exitf(exitLimit, "stopped by --timeout %v after %s", time.Duration(f.Timeout), steps)
	case meter.MaxMemory:
		return exitf(exitLimit, "stopped by --max-memory %s after %s: the run needs more memory, or grows for ever",
			console.Bytes(uint64(meter.Memory(f.limits()))), steps)
	}
	return nil
}

type stepCount uint64

func (n *stepCount) UnmarshalText(text []byte) error {
	value, err := console.ParseCount(string(text))
	*n = stepCount(value)
	return err
}

type byteSize int64

func (n *byteSize) UnmarshalText(text []byte) error {
	value, err := console.ParseBytes(string(text))
	*n = byteSize(value)
	return err
}

type timeLimit time.Duration

func (d *timeLimit) UnmarshalText(text []byte) error {
	withUnit, _ := time.ParseDuration(string(text))
	seconds, _ := time.ParseDuration(string(text) + "s")
	if last := len(text) - 1; last >= 0 && text[last] > '9' {
		seconds = 0
	}
	if *d = timeLimit(cmp.Or(withUnit, seconds)); *d <= 0 {
		return fmt.Errorf("%q is not a positive duration such as 500ms, 10s or 2m", text)
	}
	return nil
}
