package vm

import (
	"context"
	"errors"
	"fmt"

	"lkvm/asm"
	"lkvm/internal/lower"
	"lkvm/internal/source"
	"lkvm/term"
	"lkvm/vm/internal/graph"
)

// A Library is a set of definitions that grows, and the machine that runs terms
// against it. It suits a type checker, which asks many small questions and now and
// then a huge one: a call costs what it touches, however many definitions there are.
//
// In a term that it is given, a [term.Free] whose name has been defined stands for
// that definition. Any other free variable is a constant, and so is a variable whose
// binder lies outside the term. A result, or any subterm of one, can be given back,
// and keeps its sharing.
//
// A definition is compiled when it is first needed. By need it is evaluated at most
// once, and a call that a limit stops leaves that work for a later call to finish.
// The two machines keep separate values. They count against each call's MaxMemory,
// and are given up only if a call runs out of memory and cannot leave them whole.
//
// The zero value is empty and ready to use, by one goroutine at a time.
type Library struct {
	graph    graph.Graph
	lowering lower.Lowering
	// application is the closed term \f. \a. f a, in whose body stopped work is kept.
	application graph.Node
	residents   [KAM + 1][ByNeed + 1]*resident
	inCall      bool
}

var errInCall = errors.New("the library is in the middle of a call")

// Define adds a definition, in time linear in the distinct nodes of t. The name is
// any string that is not empty and is not defined yet. The definition sees only
// those before it: a name that is a constant in t now stays one.
func (l *Library) Define(name string, t term.Term) error {
	switch {
	case name == "":
		return errors.New("a definition needs a name")
	case l.graph.IsDefined(name):
		return fmt.Errorf("%s is defined already", source.Quote(name))
	}
	if err := l.open(); err != nil {
		return err
	}
	defer l.lowering.Release()
	if err := l.lower(t); err != nil {
		return fmt.Errorf("cannot define %s: %w", source.Quote(name), err)
	}
	l.graph.Define(name, &l.lowering.Code)
	return nil
}

// Run evaluates t, as the function [Run] does a program. The result has the
// definitions unfolded, and counts the steps of this call alone. The options may
// differ from call to call, but cannot ask for Profile, Blocks, SampleNative or PerfMap.
func (l *Library) Run(ctx context.Context, t term.Term, o Options) (Result, error) {
	c, err := l.begin(&o)
	if err != nil {
		return Result{}, err
	}
	defer l.end()
	if err := l.add(&c, t); err != nil {
		return Result{}, err
	}
	return l.run(ctx, &o, c, (*machine).evaluate)
}

// Equal compares two terms, as the function [Equal] does two programs. Two uses of
// one definition are equal at once, with nothing unfolded.
func (l *Library) Equal(ctx context.Context, a, b term.Term, eta bool, o Options) (equal bool, _ Result, _ error) {
	o.Readout = AsTerm
	c, err := l.begin(&o)
	if err != nil {
		return false, Result{}, err
	}
	defer l.end()
	if err := l.add(&c, a); err != nil {
		return false, Result{}, err
	}
	shape, isOpen := l.lowering.Shape, l.lowering.IsOpen
	if err := l.add(&c, b); err != nil {
		return false, Result{}, err
	}
	// To term.Equal, a variable with no binder is like a definition of its name.
	mayConfuse := (isOpen || l.lowering.IsOpen) && l.graph.CallUsesDefinitions()
	areSame := shape == l.lowering.Shape && !mayConfuse && term.Equal(a, b)
	return decide(&o, areSame, eta, func(o *Options, _ bool, work func(*machine) error) (Result, error) {
		return l.run(ctx, o, c, work)
	})
}

// Close forgets all definitions, and gives the memory back to the system. The
// library can then be used again, and its results stay valid.
func (l *Library) Close() {
	if l.inCall { // from Options.Progress: the call is still using the memory
		return
	}
	for _, residents := range l.residents {
		for _, r := range residents {
			r.close()
		}
	}
	*l = Library{}
}

// open makes sure that the library can be added to.
func (l *Library) open() error {
	if l.inCall {
		return errInCall
	}
	if !l.graph.IsLibrary() {
		l.application = l.graph.Define("", &lower.Code{Names: []string{"f", "a"}, Instrs: []lower.Instr{
			{Op: lower.Grab, Arg: 0}, {Op: lower.Grab, Arg: 1}, {Op: lower.Push, Arg: 4}, {Op: lower.Access, Arg: 1}, {Op: lower.Access, Arg: 0},
		}})
	}
	return nil
}

func (l *Library) lower(t term.Term) error {
	err := l.lowering.WithLets(t, asm.MaxCode-len(l.graph.Code))
	if err == lower.ErrTooLong {
		return fmt.Errorf("%w: a library and the terms of a call may have %d instructions in all", err, asm.MaxCode)
	}
	return err
}

// A call says what part of the graph is the transient code of one Run or Equal.
type call struct {
	first  graph.Node // the nodes before it are the definitions'
	shared int        // so many of the shared nodes are the definitions'
	depth  uint32     // the most binders above one of its nodes
}

func (l *Library) begin(o *Options) (call, error) {
	if o.Profile || o.Blocks != nil || o.SampleNative || o.PerfMap != nil {
		return call{}, errors.New("a library cannot profile or list its code; run a program for that")
	}
	if err := check(*o); err != nil {
		return call{}, err
	}
	if err := l.open(); err != nil {
		return call{}, err
	}
	l.inCall = true
	return call{first: l.graph.BeginCall(), shared: len(l.graph.Shared)}, nil
}

func (l *Library) add(c *call, t term.Term) error {
	if err := l.lower(t); err != nil {
		return err
	}
	l.graph.AddTerm(&l.lowering.Code)
	c.depth = max(c.depth, l.lowering.Depth)
	return nil
}

func (l *Library) end() {
	l.lowering.Release()
	l.graph.EndCall()
	l.inCall = false
}

// run does the work of a call on the resident for its options. One that the call
// does not leave whole is closed, even if Options.Progress panics.
func (l *Library) run(ctx context.Context, o *Options, c call, work func(*machine) error) (Result, error) {
	place := &l.residents[o.Machine][o.Strategy]
	if *place == nil {
		*place = &resident{graph: &l.graph, application: l.application}
	}
	r := *place
	defer func() {
		if !r.isWhole {
			r.close()
			*place = nil
		}
	}()
	return r.run(ctx, o, c, work)
}
