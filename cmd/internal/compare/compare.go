// Package compare runs one term in many ways. For one strategy it checks that
// the machines agree, and holds their counts against the paper's bounds. For
// all strategies it shows what each makes of the term.
package compare

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// The limits on each run where Options sets none. They are low because some of
// the machines are unreasonable, and some strategies never end.
const (
	DefaultMemory  = 256 << 20
	DefaultTimeout = 2 * time.Second
)

// All, as a strategy, compares the strategies with each other.
const All run.Strategy = "all"

// Options configure a comparison. The limits hold for each run on its own.
type Options struct {
	// An empty Strategy or Target follows the other, as in exec. With All, an
	// empty Target is every one.
	Strategy run.Strategy
	Target   run.Target
	Limits   meter.Limits
	Timeout  time.Duration
	Spell    run.Speller // words the limit that stopped a run
	Width    int         // that the table should fit, or 0
	JSON     bool        // the report is to be written as JSON, which has more of each result
	// Progress, if not nil, is called many times a second.
	Progress func(m run.Machine, beta uint64)
}

// A Report is the outcome of a comparison.
type Report interface {
	// WriteText writes the table, what it means, and the verdict.
	WriteText(io.Writer) error
	// WriteJSON writes a line for each run.
	WriteJSON(io.Writer) error
	// Finished reports whether some run came to its end.
	Finished() bool
	// Faults lists the disagreements and the broken bounds. There should be none.
	Faults() []string
}

// Run evaluates p, which has been verified, in each way in turn. If ctx ends,
// the report has the runs so far.
func Run(ctx context.Context, p *asm.Program, o Options) (Report, error) {
	o.Timeout = cmp.Or(o.Timeout, DefaultTimeout)
	o.Limits.MaxMemory = cmp.Or(o.Limits.MaxMemory, min(DefaultMemory, run.Memory(o.Limits)))
	o.Limits.MaxMemory = run.Memory(o.Limits)
	if o.Strategy == All {
		return compareStrategies(ctx, p, o)
	}
	return compareMachines(ctx, p, o)
}

func (o Options) exec(ctx context.Context, p *asm.Program, way run.Way) (run.Result, error) {
	ctx, cancel := context.WithTimeout(ctx, o.Timeout)
	defer cancel()
	config := run.Config{Machine: way.Machine, Strategy: way.Strategy, Target: way.Target, Limits: o.Limits}
	if o.Progress != nil {
		config.Progress = func(beta uint64) { o.Progress(way.Machine, beta) }
	}
	result, err := run.Exec(ctx, p, config)
	if err != nil {
		return result, fmt.Errorf("%s: %w", way.Machine, err)
	}
	// The next run is not to pay for this one's garbage, in time or in memory.
	if result.Heap.PeakBytes > 1<<20 {
		debug.FreeOSMemory()
	}
	return result, nil
}

// limit returns the setting, with its value, that gives a run a status.
func (o Options) limit(status meter.Status) string {
	switch status {
	case meter.MaxSteps:
		return o.Spell.Choice("max-steps", fmt.Sprint(meter.Steps(o.Limits)))
	case meter.MaxMemory:
		return o.Spell.Choice("max-memory", console.Bytes(uint64(o.Limits.MaxMemory)))
	case meter.Timeout:
		return o.Spell.Choice("timeout", o.Timeout.String())
	default:
		return "an interrupt"
	}
}
