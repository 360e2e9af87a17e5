// Package check decides the claims of a source file, and says what is wrong
// with those that fail. docs/check.md has the rules.
//
//	check.go     a claim → its verdict, and that of each step
//	relation.go  what a step such as =n*:w> asks
//	decide.go    whether a step holds
//	help.go      why it does not
//	report.go    the findings as data, as text and as JSON
package check

import (
	"context"
	"errors"
	"fmt"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/steps"
	"lkvm/compiler"
	"lkvm/internal/meter"
)

// DefaultTimeout is the time that a claim gets unless the options give another.
const DefaultTimeout = 10 * time.Second

// Options bound the check of each claim.
type Options struct {
	Limits   meter.Limits
	Timeout  time.Duration // zero is DefaultTimeout
	Spell    run.Speller
	Progress func(beta uint64) // if not nil, is called while a term is normalised
}

// Read returns the claims of a source file. A file that has none is an error, so
// that an empty answer does not pass. So is a free variable, if the options refuse those.
func Read(name string, src []byte, o compiler.Options) ([]compiler.Claim, error) {
	claims, err := compiler.Claims(name, src, o)
	if err == nil && len(claims) == 0 {
		return nil, fmt.Errorf("%s has no claims; write one, such as `eval one : (\\x. x) y =b> y`", name)
	}
	for i := 0; i < len(claims) && o.Free == compiler.RefuseFree; i++ {
		for _, step := range claims[i].Steps {
			if _, err := step.Program(o.Context); err != nil {
				return nil, err
			}
		}
	}
	return claims, err
}

// A checker checks one claim.
type checker struct {
	Options
	ctx    context.Context
	judge  steps.Judge
	helped int // the findings that have been given help
}

// Check decides each step of a claim, whatever became of the others. If ctx ends, the rest are undecided.
func Check(ctx context.Context, claim compiler.Claim, o Options) Claim {
	if o.Timeout == 0 {
		o.Timeout = DefaultTimeout
	}
	ctx, cancel := run.Within(ctx, o.Timeout)
	defer cancel()
	c := &checker{Options: o, ctx: ctx, judge: steps.Judge{Limits: o.Limits}}

	terms, at := claim.Steps, claim.Steps[0].Errorf("")
	result := Claim{File: at.File, Name: claim.Name, Keyword: "conf", Line: at.Line, Column: at.Column, Term: terms[0].Text()}
	result.Steps = make([]Step, len(terms)-1)
	for i, term := range terms[1:] {
		result.Steps[i] = Step{Relation: term.Relation, Term: term.Text()}
	}
	last := &side{Step: terms[len(terms)-1], name: "right"} // the others are not kept, since each has a program
	// The steps that may never end come last, so that they cannot hide one that plainly fails.
	checkSteps := func(searching bool) {
		for i, term := range terms[1:] {
			if r := parseRelation(term.Relation); r.searches() == searching {
				right := last
				if i < len(result.Steps)-1 {
					right = &side{Step: term, name: "right"}
				}
				fault, err := c.step(r, &side{Step: terms[i], name: "left"}, right)
				result.Steps[i].Finding = c.finding(term, fault, err)
			}
		}
	}
	checkSteps(false)
	if claim.Normal {
		fault, err := c.end(last)
		result.Keyword, result.End = "eval", new(c.finding(last.Step, fault, err))
	}
	checkSteps(true)
	result.Verdict, result.Beta = result.Worst().Verdict, c.judge.Beta
	return result
}

// A fault is what is wrong with a step.
type fault struct {
	reason  Reason
	message string
	// explain, if not nil, may improve the message, and returns the help.
	explain func(*fault) []string
}

// mostHelped bounds the findings of a claim that get help, which takes longer than a verdict.
const mostHelped = 10

// finding returns what was found at a step: a fault, an error or neither.
func (c *checker) finding(step compiler.Step, f *fault, err error) Finding {
	at := step.Errorf("")
	found := Finding{Line: at.Line, Column: at.Column, Verdict: Holds, Excerpt: at.Excerpt}
	switch status := run.StatusOf(err); {
	case status != "":
		limits := meter.Limits{MaxSteps: c.Limits.MaxSteps, MaxMemory: run.Memory(c.Limits)}
		stop := &run.Stop{Status: status, Beta: c.judge.Beta, Limits: limits, Timeout: c.Timeout, Spell: c.Spell}
		found.Verdict, found.Reason, found.Message = Undecided, Reason(status), stop.Error()
	case err != nil:
		found.Verdict, found.Message = Error, err.Error()
		if e, ok := errors.AsType[*compiler.Error](err); ok && e.File == at.File {
			found.Line, found.Column, found.Message, found.Excerpt = e.Line, e.Column, e.Message, e.Excerpt
		}
	case f != nil:
		if c.helped++; c.helped <= mostHelped && f.explain != nil {
			found.Help = f.explain(f)
		}
		found.Verdict, found.Reason, found.Message = Fails, f.reason, f.message
	}
	return found
}

// A side is the term on one side of a step, which is compiled when it is needed.
type side struct {
	compiler.Step
	name              string // "left" or "right"
	written, unfolded *asm.Program
	normal            *bool
}

// isNormal reports whether a side is a normal form. Its unfolded program must have been made.
func (s *side) isNormal() bool {
	if s.normal == nil {
		s.normal = new(s.unfolded.Term().IsNormal())
	}
	return *s.normal
}

// program returns the term with its definitions, or else with their names as free variables.
func (c *checker) program(s *side, unfolded bool) (_ *asm.Program, err error) {
	p, compile := &s.written, s.Written
	if unfolded {
		p, compile = &s.unfolded, s.Program
	}
	if *p == nil {
		*p, err = compile(c.ctx)
	}
	return *p, err
}
