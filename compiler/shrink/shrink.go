// Package shrink makes a program shorter in binary lambda calculus (BLC), where an
// abstraction or an application takes 2 bits, and a variable 2 more than its index.
// Every rule gives a beta-eta-equal term:
//
//	beta    (\x. t) s         →  t[x := s]                   also drops s if x is unused
//	eta     \x. t x           →  t                           if t has no x
//	unfold  (\x. … x …) s     →  (\x. … s …) s               at one variable
//	name    … s[a] … s[b] …   →  (\x. … x a … x b …) (\y. s) with up to three such y, or none
//	move    beta, and then name for the same s               so a binding changes its place
//
// Every program gets beta and eta wherever they save bits, in about linear time.
// Unless it is large, a search then tries all the rules, also where they cost bits
// at first. The search is bounded by a count of its work, so it always ends alike.
package shrink

import (
	"context"

	"lkvm/asm"
	"lkvm/compiler"
	"lkvm/internal/meter"
	"lkvm/internal/source"
)

const (
	// maxSearched is the most nodes of a program that is searched. It also bounds the search's recursion.
	maxSearched = 1 << 18
	// A node takes so many bytes, with its copy and its note, and searchCopies times as many in a search.
	nodeBytes    = 96
	searchCopies = 4
)

// A Result is a program, with its length in bits before and after. The lengths
// are with definitions unfolded, and stop at the greatest uint64. A free variable,
// which BLC cannot write, counts as 2 bits.
type Result struct {
	Program       *asm.Program
	Before, After uint64
}

// Program returns a program that is beta-eta-equal to p and shorter, or else p itself.
// A shorter one has p's input, and no definitions or positions. It may take more steps.
//
// It fails with ctx's error once ctx is done, and with [compiler.ErrMemory] if it
// needs more than maxMemory bytes. Zero means 4 GiB.
func Program(ctx context.Context, p *asm.Program, maxMemory int64) (Result, error) {
	if err := asm.Verify(p); err != nil {
		return Result{}, err
	}
	c := contractor{ctx: ctx, maxNodes: int(min(meter.Memory(meter.Limits{MaxMemory: maxMemory})/nodeBytes, asm.MaxCode))}
	if len(p.Code) > c.maxNodes {
		return Result{}, compiler.ErrMemory
	}
	var names source.Table
	shared, before := survey(p)
	t := flatten(p, shared, &names)
	if len(t) > c.maxNodes {
		return Result{}, compiler.ErrMemory
	}
	if t, _ = c.contract(t, nil); len(t) <= maxSearched {
		if searchCopies*len(t) > c.maxNodes {
			return Result{}, compiler.ErrMemory
		}
		t = shortest(ctx, t, int32(names.ID(newName)))
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	after := uint64(t.bits())
	if after >= before {
		return Result{p, before, before}, nil
	}
	shorter := t.program(names.Names)
	shorter.Input = p.Input
	return Result{shorter, before, after}, nil
}
