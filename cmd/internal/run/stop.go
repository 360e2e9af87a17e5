package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"lkvm/cmd/internal/console"
	"lkvm/compiler"
	"lkvm/internal/meter"
	"lkvm/term"
)

// A Stop says that a limit or Ctrl-C ended a run.
type Stop struct {
	Status  meter.Status // not Done
	Beta    uint64
	Limits  meter.Limits
	Timeout time.Duration
	Spell   Speller
	// Loading says that the limit came before the run, while its program was loaded.
	Loading bool
	// Shrinking says the same of a program that was loaded, and is not to be run.
	Shrinking bool
	// Printing, if not nil, is the error with which printing the result met the limit.
	Printing error
}

func (s *Stop) Error() string {
	when := "after " + console.Plural(s.Beta, "beta step")
	if s.Loading {
		when = "while loading the program"
	} else if s.Shrinking {
		when = "while shrinking the program"
	} else if s.Printing != nil {
		when += ", while printing the result"
	}
	switch s.Status {
	case meter.Interrupted:
		return "interrupted " + when
	case meter.MaxSteps:
		if s.Beta == meter.MostSteps {
			return fmt.Sprintf("stopped %s, the most that %s allows", when, s.Spell.Name("max-steps"))
		}
		return fmt.Sprintf("stopped by %s %s", s.Spell.Name("max-steps"), when)
	case meter.Timeout:
		return fmt.Sprintf("stopped by %s %s", s.Spell.Choice("timeout", s.Timeout.String()), when)
	default:
		return s.outOfMemory(when)
	}
}

func (s *Stop) outOfMemory(when string) string {
	limit := s.Spell.Choice("max-memory", console.Bytes(uint64(meter.Memory(s.Limits))))
	if s.Printing != nil {
		return fmt.Sprintf("cannot print the result within %s (%v); %s and %s need far less",
			limit, s.Printing, s.Spell.Choice("print", "shared"), s.Spell.Choice("print", "size"))
	}
	message := fmt.Sprintf("stopped by %s %s", limit, when)
	if !s.Loading && !s.Shrinking {
		message += ": the run needs more memory, or grows for ever"
	}
	if bound := boundBehind(meter.Memory(s.Limits)); bound != "" {
		message += "; " + bound + " allows no more"
	}
	return message
}

// StatusOf returns the limit that err stands for, or "" if it is no limit.
func StatusOf(err error) meter.Status {
	if err == nil {
		return ""
	}
	if stop, ok := errors.AsType[*Stop](err); ok {
		return stop.Status
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return meter.Timeout
	case errors.Is(err, context.Canceled):
		return meter.Interrupted
	case errors.Is(err, term.ErrTooLarge), errors.Is(err, compiler.ErrMemory):
		return meter.MaxMemory
	}
	return ""
}

// Within returns a context that ends after timeout, where zero is no limit.
func Within(parent context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	if timeout == 0 {
		return parent, func() {}
	}
	ctx, cancel := context.WithTimeout(parent, timeout)
	if runtime.GOARCH == "wasm" {
		ctx = yielding{ctx}
	}
	return ctx, cancel
}

// A yielding context lets its timer fire when it is polled. In WebAssembly nothing preempts a goroutine that computes.
type yielding struct{ context.Context }

func (y yielding) Err() error {
	runtime.Gosched()
	return y.Context.Err()
}

// Outcome returns the error of a run, given that of printing its result: a
// [*Stop] if either met a limit, and nil if both are complete.
func (r *Result) Outcome(timeout time.Duration, printing error) error {
	if r.Status != meter.Done && errors.Is(printing, ErrNoValue) {
		printing = nil // the term reached is not the result
	} else if r.Status == meter.MaxMemory && r.Config.Print == BLC && r.Bits != nil { // the machine writes that text itself
		printing = fmt.Errorf("in BLC, it has %s bits or more: %w", console.BigCount(r.Bits), term.ErrTooLarge)
	}
	status := StatusOf(printing)
	if status == "" && (printing != nil || r.Status == meter.Done) {
		return printing
	}
	return &Stop{Status: cmp.Or(status, r.Status), Beta: r.Transitions.Beta, Limits: r.Config.Limits, Timeout: timeout, Spell: r.Config.Spell, Printing: printing}
}
