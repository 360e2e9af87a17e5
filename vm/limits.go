package vm

import (
	"context"
	"iter"
	"slices"
	"time"

	"lkvm/heap"
	"lkvm/internal/meter"
	"lkvm/term"
	"lkvm/vm/internal/state"
)

const (
	// fuelSlice is the most beta steps between two polls: a few milliseconds.
	fuelSlice = 1 << 20
	// pollEvery is the number of turns of a driver's loop between two polls.
	pollEvery = 1 << 12
	// freeCode is how many bytes of compiled blocks and of the optimiser's tables do not count against the memory limit.
	freeCode = 1 << 20
)

func (m *machine) beta() uint64 { return m.granted - uint64(m.Fuel) }

func (m *machine) stepsLeft() uint64 { return meter.Steps(m.options.Limits) - m.beta() }

func (m *machine) memoryLimit() int64 { return meter.Memory(m.options.Limits) }

// refuel grants the next slice of steps, and polls.
func (m *machine) refuel() error {
	m.grant(m.slice)
	return m.poll()
}

// grant sets the fuel to so many steps, or to as many as a slice and the limit allow.
func (m *machine) grant(steps uint64) {
	fuel := min(steps, m.slice, m.stepsLeft())
	m.granted, m.Fuel = m.beta()+fuel, int64(fuel)
}

// stopped returns the halt of a run whose context has ended, or nil.
func stopped(ctx context.Context) error {
	if status := meter.Stopped(ctx); status != "" {
		return halt(status)
	}
	return nil
}

// poll reports progress, and stops a run whose context has ended.
func (m *machine) poll() error {
	if err := stopped(m.ctx); err != nil {
		return err
	}
	if m.options.Progress != nil && !m.isTrial {
		m.options.Progress(m.beta())
	}
	if m.onPoll != nil {
		return m.onPoll()
	}
	return nil
}

// charge counts the result, compiled code and a driver's scratch bytes against
// the memory limit, and polls.
func (m *machine) charge(scratch int64) error {
	if m.terms != nil {
		if m.terms.Len() > term.MaxNodes-8*max(pollEvery, state.LogWords) {
			return heap.ErrFull
		}
		scratch += m.terms.Bytes()
	}
	if err := m.heap.Charge(max(m.tableBytes+m.codeSize-freeCode, 0) + scratch); err != nil {
		return err
	}
	return m.poll()
}

// reserve makes sure that a few cells, and so many words more, can be allocated.
// It may move every cell but those in the registers, the stack, held, the log and the pile.
func (m *machine) reserve(words int) error {
	if m.fits(words) {
		return nil
	}
	return m.collect(words)
}

func (m *machine) fits(words int) bool { return int64(m.heap.Next)+int64(words) <= int64(m.heap.End) }

func (m *machine) collect(words int) error {
	if m.isTrial && m.hasOutgrownTrial() {
		return errLong
	}
	if err := m.drain(); err != nil { // the cells in the log are to die if they can
		return err
	}
	start := time.Now()
	collect := func(how func(int, ...[]heap.Word) error) error {
		registers := [...]heap.Word{m.Env, m.Self}
		err := how(words, registers[:], m.stack[:m.Top], m.held, m.Log)
		m.Env, m.Self = registers[0], registers[1]
		return err
	}
	err := collect(m.heap.Collect)
	for tries := 0; m.core.collected(err != nil && tries == 0); tries++ {
		err = collect(m.heap.CollectAll)
	}
	if m.result.Elapsed == 0 {
		m.result.Collecting += time.Since(start)
	}
	if err != nil {
		return err
	}
	return m.poll()
}

// roots yields the words outside the registers that keep cells alive.
func (m *machine) roots(yield func(heap.Word) bool) {
	for _, words := range []iter.Seq[heap.Word]{slices.Values(m.stack[:m.Top]), slices.Values(m.held), slices.Values(m.Log), m.heap.Roots()} {
		for w := range words {
			if !yield(w) {
				return
			}
		}
	}
}
