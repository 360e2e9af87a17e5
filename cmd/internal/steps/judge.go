package steps

import (
	"context"

	"lkvm/asm"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// A Judge decides how the terms of verified programs are related, with their
// definitions unfolded. It never renames a binder, so "with names" means that each
// binder has the name that it was written with. Its only error is a [*run.Stop].
type Judge struct {
	Limits meter.Limits
	Beta   uint64 // the steps that have been taken, which count against the limit
}

// A Form is a kind of normal form.
type Form uint8

// The forms.
const (
	Normal     = Form(anyRedex)
	WeakNormal = Form(weakRedex) // has no redex outside its abstractions
	HeadNormal = Form(headRedex) // has no redex outside its arguments
)

// decide loads some programs, and asks a question about their terms.
func (j *Judge) decide(ctx context.Context, rule Rule, question func(s *store, terms []*node) bool, programs ...*asm.Program) (bool, error) {
	s := newStore(ctx, rule == Eta, run.Memory(j.Limits))
	s.keepNames = true
	terms, loaded := s.loadAll(programs, false)
	if answer := loaded && question(s, terms); s.halted == "" {
		return answer, nil
	}
	return false, &run.Stop{Status: s.halted, Beta: j.Beta, Limits: j.Limits}
}

// loadAll returns the terms of some programs, unless a limit is met.
func (s *store) loadAll(programs []*asm.Program, fold bool) (terms []*node, ok bool) {
	for _, p := range programs {
		term, _ := s.load(p, fold)
		terms = append(terms, term)
	}
	return terms, s.halted == ""
}

// count takes note of a beta step, or halts s if the limit allows no more.
func (j *Judge) count(s *store) bool {
	if j.Beta == meter.Steps(j.Limits) {
		s.halted = meter.MaxSteps
		return false
	}
	j.Beta++
	return true
}

// Left returns the limits on what is still to be done.
func (j *Judge) Left() meter.Limits {
	limits := j.Limits
	if limits.MaxSteps != nil {
		limits.MaxSteps = new(*limits.MaxSteps - j.Beta)
	}
	return limits
}

// Is reports whether p is in a form.
func (j *Judge) Is(ctx context.Context, p *asm.Program, f Form) (bool, error) {
	return j.decide(ctx, Beta, func(_ *store, t []*node) bool { return !t[0].has(contents(f)) }, p)
}

// Same reports whether a and b are the same term, with names.
func (j *Judge) Same(ctx context.Context, a, b *asm.Program) (bool, error) {
	return j.decide(ctx, Beta, func(s *store, t []*node) bool {
		_, differ := s.difference(t[0], t[1])
		return !differ
	}, a, b)
}

// Steps reports whether one step leads from a term to another, with names.
func (j *Judge) Steps(ctx context.Context, from, to *asm.Program, m Move) (bool, error) {
	return j.decide(ctx, m.Rule, func(s *store, t []*node) bool {
		for ways := range s.redexesTowards(t[0], t[1], m) {
			if _, differ := s.difference(s.stepKeepingNames(t[0], ways), t[1]); !differ {
				return m.Rule == Eta || s.running() && j.count(s)
			}
		}
		return false
	}, from, to)
}

// Reduces reports whether any number of beta steps lead from a term to another, up to
// renaming. They are those of a strategy, or at any redexes if that is empty.
func (j *Judge) Reduces(ctx context.Context, from, to *asm.Program, by run.Strategy) (bool, error) {
	return j.decide(ctx, Beta, func(s *store, t []*node) bool {
		if by == "" {
			return (&search{store: s, judge: j}).reaches(t[0], t[1])
		}
		d, goal := s.derive(t[0], Options{Strategy: by, Target: run.NF, Rows: rows.All, Limits: j.Left()}), t[1].print
		for d.term.print != goal && d.Advance(ctx) {
		}
		if j.Beta += d.Beta; d.term.print != goal && d.Status != meter.Done && d.Status != Cycle {
			s.halted = d.Status
		}
		return d.term.print == goal
	}, from, to)
}
