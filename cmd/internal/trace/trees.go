package trace

import (
	"cmp"
	"context"
	"fmt"

	"lkvm/asm"
	"lkvm/cmd/internal/printer"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
	"lkvm/machines"
	"lkvm/term"
)

// followTrees traces one of the machines on named trees.
func (t *tracer) followTrees(kind machines.Kind, p *asm.Program) {
	ctx, stop := context.WithCancel(t.ctx)
	defer stop()
	program := p.Term()
	s := treeState{Figure: FigureOf(t.Options), locator: newLocator(p, program)}
	if s.Heap {
		s.global.links = map[string]link{}
	}
	options := run.Config{Strategy: t.Strategy, Target: t.Target, Limits: t.Limits, Print: run.None}.TreeOptions()
	options.Progress = func(uint64) { t.idle() }
	options.Watch = func(now machines.State) {
		if s.now = now; !t.visit(&s) {
			stop()
		} else if int64(len(s.global.links))*linkBytes > t.Limits.MaxMemory {
			t.Status = meter.MaxMemory
			stop()
		}
		s.last = now.Next()
	}
	result, err := machines.Run(ctx, kind, program, options)
	t.Status, t.err = cmp.Or(t.Status, result.Status), cmp.Or(t.err, err)
}

type treeState struct {
	Figure
	locator *locator
	now     machines.State
	last    machines.Transition
	global  globalEnv
}

func (s *treeState) next() (label string, beta bool) {
	next := s.now.Next()
	if next == machines.WeakHead {
		return s.Rules[0].Label, true // it depends on the target
	}
	return next.String(), next.IsBeta()
}

func (s *treeState) decode() (term.Term, meter.Status) { return s.now.Decode() }

func (s *treeState) totals() (t Totals) {
	for _, tally := range s.now.Tallies() {
		switch tally.Key {
		case "beta":
			t.Transitions.Beta, t.Work.Beta = tally.Count, tally.Work
		case "app":
			t.Transitions.App, t.Work.App = tally.Count, tally.Work
		case "var":
			t.Transitions.Var, t.Work.Var = tally.Count, tally.Work
		default:
			t.Others = append(t.Others, tally)
		}
	}
	return t
}

func (s *treeState) describe(r *Row, within reach) {
	r.Env, r.Place = s.now.Env(), s.locator.locate(s.now, s.Figure)
	switch x, u, ok := s.now.Entry(); {
	case !ok:
	case s.last == machines.Update:
		moved := s.global.update(x)
		r.Heap = []HeapWrite{{Closure: showCode(u, within), Update: true, Variable: x, Defines: moved.number, Rest: moved.rest}}
	case s.Local:
		r.Entry = &Entry{x, showCode(u, within), s.now.Rest()}
	default:
		r.Entry = &Entry{x, showCode(u, within), s.global.extend(x)}
	}
	if s.Global {
		r.Env = s.global.now
	}
	if s.Heap && s.now.Next() == machines.Var {
		s.global.enter(s.now.Code().Name())
	}
	if s.Code {
		r.Code = codeText(s.now.Code(), within.width, closureEnv)
	}
	stack, control, dump := s.now.Lists()
	r.Stack, r.Control, r.Dump = s.showList(stack, within), s.showList(control, within), s.showList(dump, within)
}

// closureEnv returns the end of an argument that is a closure, as those of a free
// variable are on the CEK and the SECD.
func closureEnv(argument machines.Code) printer.Text {
	if _, env := argument.Closure(); env != 0 {
		return printer.Join(comma, printer.Name(fmt.Sprint("e", env)))
	}
	return printer.Text{}
}

func showCode(c machines.Code, within reach) Closure {
	id, env := c.Closure()
	return Closure{id, codeText(c, within.width, closureEnv), env}
}

func (s *treeState) showList(list machines.List, within reach) List {
	return listOf(within, list.Len(), list.All(), func(f machines.Frame) Item {
		switch f.Kind {
		case machines.ArgFrame:
			return Item{Kind: Arg, Closure: showCode(f.Code, within)}
		case machines.FunFrame:
			return Item{Kind: Fun, Closure: showCode(f.Code, within)}
		case machines.ApFrame:
			return Item{Kind: Ap}
		case machines.SavedFrame:
			saved := Item{Kind: Saved, Closure: Closure{Env: f.Env}, Stack: s.showList(f.Stack, within), Control: s.showList(f.Control, within)}
			if s.Code {
				saved.Code = codeText(f.Code, within.width, closureEnv)
			}
			return saved
		default:
			return Item{Closure: showCode(f.Code, within)}
		}
	})
}
