package vm

import (
	"time"

	"lkvm/heap"
	"lkvm/internal/meter"
	"lkvm/term"
)

const (
	// fuelSlice is the most beta steps between two polls: a few milliseconds.
	fuelSlice = 1 << 20
	// pollEvery is the number of turns of a driver's loop between two polls.
	pollEvery = 1 << 12
	// freeCode is how many bytes of compiled blocks do not count against the memory limit.
	freeCode = 1 << 20
)

func (m *machine) beta() uint64 { return m.granted - uint64(m.Fuel) }

func (m *machine) stepsLeft() uint64 { return meter.Steps(m.options.Limits) - m.beta() }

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

// poll reports progress, and stops a run whose context has ended.
func (m *machine) poll() error {
	if status := meter.Stopped(m.ctx); status != "" {
		return halt(status)
	}
	if m.options.Progress != nil {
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
	if m.terms.Len() > term.MaxNodes-8*pollEvery {
		return heap.ErrFull
	}
	if err := m.heap.Charge(m.terms.Bytes() + max(m.codeSize-freeCode, 0) + scratch); err != nil {
		return err
	}
	return m.poll()
}

// room makes sure that a few cells, and so many words more, can be allocated.
// It may move every cell but those in the registers, the stack, held and the pile.
func (m *machine) room(words int) error {
	if int(m.heap.Next)+words <= int(m.heap.End) {
		return nil
	}
	return m.collect(words)
}

func (m *machine) collect(words int) error {
	registers := [...]heap.Word{m.Env, m.Self}
	start := time.Now()
	err := m.heap.Collect(words, registers[:], m.stack[:m.Top], m.held)
	if m.elapsed == 0 {
		m.collecting += time.Since(start)
	}
	m.Env, m.Self = registers[0], registers[1]
	if err != nil {
		return err
	}
	return m.poll()
}
