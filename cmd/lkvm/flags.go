package main

import (
	"context"
	"time"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// machineFlags choose what evaluates a program. An empty one was not given.
type machineFlags struct {
	Machine run.Machine `group:"machine" choices:"machines" placeholder:"NAME" help:"{choices}. By default, the first that does what the other flags ask."`
	strategyFlags
	engineFlag
}

// strategyFlags choose the steps that are taken, whatever takes them.
type strategyFlags struct {
	Strategy run.Strategy `group:"machine" choices:"strategies" placeholder:"NAME" help:"{choices}: evaluate an argument at each use, at its first use, before the call, or to normal form before the call."`
	To       run.Target   `group:"machine" choices:"targets" placeholder:"FORM" help:"{choices}: stop at weak head normal form, at head normal form, or at normal form."`
}

type engineFlag struct {
	Engine run.Engine `group:"machine" choices:"engines" placeholder:"NAME" help:"{choices}: use native code where it pays (the default), never, or always."`
}

func (f machineFlags) config() run.Config {
	return run.Config{Machine: f.Machine, Strategy: f.Strategy, Target: f.To, Engine: f.Engine}
}

// limitFlags bound a run. A nil or zero one was not given.
type limitFlags struct {
	MaxSteps  *stepCount `group:"limits" placeholder:"N" help:"Stop just before beta step N+1."`
	MaxMemory byteSize   `group:"limits" placeholder:"SIZE" help:"Bound the load, and then heap, stack and read-back together (default 4GiB, or what the system allows)."`
	Timeout   timeLimit  `group:"limits" placeholder:"DURATION" help:"Stop after this long, such as 500ms, 10s or 2m."`
}

func (f limitFlags) limits() meter.Limits {
	return meter.Limits{MaxSteps: (*uint64)(f.MaxSteps), MaxMemory: int64(f.MaxMemory)}
}

// context starts the clock of --timeout.
func (f limitFlags) context(parent context.Context) (context.Context, context.CancelFunc) {
	return run.Within(parent, time.Duration(f.Timeout))
}

// stopped returns the error for a run that ended so after beta steps: nil if it is done.
func (f limitFlags) stopped(status meter.Status, beta uint64) error {
	if status == meter.Done {
		return nil
	}
	return f.stop(status, beta)
}

func (f limitFlags) stop(status meter.Status, beta uint64) *run.Stop {
	limits := f.limits()
	limits.MaxMemory = run.Memory(limits)
	return &run.Stop{Status: status, Beta: beta, Limits: limits, Timeout: time.Duration(f.Timeout)}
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
	value, err := console.ParseDuration(string(text))
	*d = timeLimit(value)
	return err
}
