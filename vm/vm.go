// Package vm runs bytecode on a Krivine machine: by name or by need, to weak
// head, head or full normal form, as a stream, or to decide equality.
//
// There are two machines over one heap, stack and driver. [KAM] makes the
// paper's transitions one at a time. [Tuned] compiles the bytecode to blocks of
// fused transitions. Both give the same results and count the same beta steps.
//
// Each call of [Run], [Equal] or [Stream] has a machine of its own and frees it
// on return, so any number may run at once, on one program or on many. For many
// short runs, keep a [Runner], and for many terms that share definitions, a [Library].
package vm

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"lkvm/asm"
	"lkvm/heap"
	"lkvm/term"
	"lkvm/vm/internal/native"
	"lkvm/vm/internal/state"
)

// Run evaluates p. A limit, or the end of ctx, is a Status of the result and no
// error. Errors are for a program that does not verify and options that do not fit.
func Run(ctx context.Context, p *asm.Program, o Options) (Result, error) {
	var r Runner
	defer r.Close()
	return r.Run(ctx, p, o)
}

// Run is like the function [Run].
func (r *Runner) Run(ctx context.Context, p *asm.Program, o Options) (Result, error) {
	if err := check(o, p); err != nil {
		return Result{}, err
	}
	return r.run(ctx, o, job{programs: []*asm.Program{p}, nameless: o.Readout != AsTerm, work: (*machine).evaluate})
}

func check(o Options, programs ...*asm.Program) error {
	switch {
	case o.Machine > KAM || o.Strategy > ByNeed || o.Target > HNF || o.Engine > Auto || o.Readout > AsBits:
		return errors.New("the options name an unknown machine, strategy, target or engine")
	case o.Readout != AsTerm && o.Target != NF:
		return errors.New("only a normal form is read out as a size, a numeral, BLC or bits")
	case o.Engine == Native && o.Machine != Tuned:
		return errors.New("only the tuned machine has native code")
	case o.Engine == Native && o.Profile:
		return errors.New("a profile needs the interpreter")
	case o.Engine == Native && native.Unsupported() != nil:
		return native.Unsupported()
	}
	for _, p := range programs {
		if err := asm.Verify(p); err != nil {
			return err
		}
	}
	return nil
}

// evaluate takes the first program to the target.
func (m *machine) evaluate() error {
	main := m.graph.Entries[0]
	//exhaustive:enforce
	switch m.options.Target {
	case NF:
		return m.normalise(main)
	case HNF:
		return m.headNormalise(m.closure(main))
	case WHNF:
	}
	return m.weakHead(m.closure(main))
}

// weakHead evaluates a cell, and reads back its value, or by name the state at
// which the steps ran out.
func (m *machine) weakHead(cell heap.Word) error {
	value, outcome := m.eval(cell)
	m.stopClock()
	reached := outcome == halt(MaxSteps) && m.options.Strategy == ByName
	if m.options.DiscardTerm || outcome != nil && !reached {
		return outcome
	}
	var err error
	if reached {
		if value, err = m.suspend(); err != nil {
			return err
		}
	}
	if m.result.Term, err = m.readBack(value); err != nil {
		return err
	}
	return outcome
}

// headNormalise evaluates a cell under its binders, and reads back what it comes to.
func (m *machine) headNormalise(cell heap.Word) error {
	var binders []term.Binder
	terms := m.builder()
	value, err := m.eval(cell)
	for err == nil && m.formOf(*m.heap.Mem.At(value, 0)) == abstraction {
		m.Self, m.Env = value, 0
		if err := cmp.Or(m.reserve(0), m.charge(4*int64(cap(binders)))); err != nil {
			return err
		}
		x := terms.Bind(m.graph.Name(m.nodeOf(m.Self)))
		binders = append(binders, x)
		if err = m.open(m.Self, m.heap.Cell(state.Finished, state.Immediate(terms.Var(x)))); err == nil {
			value, err = m.resume()
		}
	}
	m.stopClock()
	if err != nil || m.options.DiscardTerm {
		return err
	}
	body, err := m.readBack(value)
	if err != nil {
		return err
	}
	n := body.Node()
	for _, x := range slices.Backward(binders) {
		n = terms.Lam(x, n)
	}
	m.result.Term = terms.Term(n)
	return nil
}
