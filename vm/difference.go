package vm

import (
	"fmt"
	"slices"
	"strings"

	"lkvm/heap"
	"lkvm/term"
	"lkvm/vm/internal/state"
)

// A Difference is the first place, from the left, at which the normal forms of two terms differ.
type Difference struct {
	// Path leads from the top of both normal forms to that place.
	Path []Branch
	// Binders has a name for each InBody of the path. It is the [term.Term.FreeName]
	// of that binder's variable in Left and Right.
	Binders []string
	// Left and Right are the two subterms, in weak head normal form.
	Left, Right term.Term
}

// A Branch leads from a term to one of its parts.
type Branch uint8

// The branches.
const (
	InBody     Branch = iota // of an abstraction, which with eta may be on one side only
	InFunction               // of an application
	InArgument               // of an application
)

// Where describes the path, as in `under \f x, then in the argument (3 times)`,
// or as "at the top". It leaves out the middle of a very long one.
func (d *Difference) Where() string {
	const mostParts, mostBinders = 8, 8
	var first, last []string
	omitted, binders := 0, d.Binders
	for path := d.Path; len(path) > 0; {
		branch, n := path[0], 1
		for n < len(path) && path[n] == branch {
			n++
		}
		path = path[n:]
		part := [...]string{InBody: "under a binder", InFunction: "in the function", InArgument: "in the argument"}[branch]
		if branch == InBody && n <= mostBinders {
			part = `under \` + strings.Join(binders[:n], " ")
		} else if n > 1 {
			part += fmt.Sprintf(" (%d times)", n)
		}
		if branch == InBody {
			binders = binders[n:]
		}
		if len(first) < mostParts/2 {
			first = append(first, part)
		} else if last = append(last, part); len(last) > mostParts/2 {
			last, omitted = last[1:], omitted+1
		}
	}
	switch {
	case len(first) == 0:
		return "at the top"
	case omitted > 0:
		first = append(first, fmt.Sprintf("%d more turns", omitted))
	}
	return strings.Join(slices.Concat(first, last), ", then ")
}

// decide compares the first two entries of a graph, with a function that does the
// work of a run on them. If they differ and the options ask where, a second run finds
// out, so that nothing is recorded while equal terms are compared.
func decide(o *Options, areSame, eta bool, run func(o *Options, names bool, work func(*machine) error) (Result, error)) (equal bool, _ Result, _ error) {
	o.Strategy, o.Target = ByNeed, NF
	result, err := run(o, false, func(m *machine) (err error) {
		if equal = areSame || m.graph.Entries[0] == m.graph.Entries[1]; !equal {
			c := m.startComparison(eta)
			err = m.walk(c)
			equal = err == nil && !c.differs
		}
		return err
	})
	if o.Locate && !equal && err == nil && result.Status == Done {
		// It goes over the same ground twice, so the limit on its steps is only a safeguard.
		limits := Limits{MaxSteps: new(4*result.Transitions.Beta + pollEvery), MaxMemory: o.Limits.MaxMemory}
		again := Options{Machine: o.Machine, Strategy: ByNeed, Target: NF, Engine: o.Engine, Limits: limits}
		var located Result
		located, err = run(&again, true, func(m *machine) error { return m.locate(eta) })
		result.Difference = located.Difference
	}
	return equal, result, err
}

// A locator is a comparison that knows the path to the pair that it has come to.
type locator struct {
	*comparison
	path []Branch
}

// move keeps a frame on top of the tasks that no trace goes through, because a
// trace would leave out the notes that only the path needs.
func (l *locator) move() (done bool, err error) {
	l.popTask()
	if done, err = l.comparison.move(); done || err != nil {
		return done, err
	}
	if l.Args == 0 {
		l.pushTask(state.Waiting, 0)
	} else { // the variable of a body that is about to be opened
		variable := l.pop()
		l.pushTask(state.Waiting, 0)
		l.push(variable)
	}
	return false, nil
}

func (l *locator) read() error {
	for _, note := range l.Log {
		switch note {
		case state.NotePair, state.NoteBodies:
			l.path = append(l.path, InBody)
		case state.NoteApplication: // the pair was one of applications
			l.path[len(l.path)-1] = InFunction
		case state.NoteSame:
			for len(l.path) > 0 && l.path[len(l.path)-1] != InFunction {
				l.path = l.path[:len(l.path)-1]
			}
			if len(l.path) > 0 {
				l.path[len(l.path)-1] = InArgument
			}
		}
	}
	return l.comparison.read()
}

// locate sets the result's Difference, for two entries that differ. A comparison
// finds the path, and then both terms are evaluated along it with named variables.
func (m *machine) locate(eta bool) (err error) {
	l := &locator{comparison: m.startComparison(eta)}
	m.pushTask(state.Waiting, 0)
	if err := m.walk(l); err != nil {
		return err
	}
	m.dropStack()
	if err := m.reserve(0); err != nil {
		return err
	}
	m.held = []heap.Word{m.closure(m.graph.Entries[0]), m.closure(m.graph.Entries[1])}
	var variables []term.Node
	for i := 0; ; i++ {
		for side := range 2 {
			if m.held[side], err = m.eval(m.held[side]); err != nil {
				return err
			}
		}
		if i == len(l.path) {
			break
		}
		if l.path[i] == InBody {
			var variable term.Node
			variable, err = m.openBoth()
			variables = append(variables, variable)
		} else {
			for side := range 2 {
				_, link := m.cell(m.unwrap(m.held[side]))
				m.held[side] = *m.heap.Mem.At(link, int(l.path[i]-InFunction))
			}
		}
		if err == nil && i%pollEvery == 0 {
			err = m.charge(int64(cap(l.path)))
		}
		if err != nil {
			return err
		}
	}

	d := &Difference{Path: l.path}
	for side, t := range []*term.Term{&d.Left, &d.Right} {
		if *t, err = m.readBack(m.held[side]); err != nil {
			return err
		}
	}
	for _, variable := range variables {
		d.Binders = append(d.Binders, m.terms.Term(variable).FreeName())
	}
	m.result.Difference = d
	return nil
}

// openBoth replaces the first two held values by their bodies. One that is no
// abstraction is applied to the new variable, which openBoth returns.
func (m *machine) openBoth() (variable term.Node, err error) {
	opens := func(side int) bool { return m.formOf(*m.heap.Mem.At(m.unwrap(m.held[side]), 0)) == abstraction }
	named := m.held[1]
	if opens(0) {
		named = m.held[0]
	}
	terms := m.builder()
	variable = terms.Var(terms.Bind(m.graph.Name(m.nodeOf(m.unwrap(named)))))
	for side := range 2 {
		if err := m.reserve(0); err != nil {
			return 0, err
		}
		h := m.heap
		cell := h.Cell(state.Finished, state.Immediate(variable))
		if !opens(side) {
			m.held[side] = h.Cell(state.Apply, h.Cell(m.held[side], cell))
			continue
		}
		if err := m.open(m.unwrap(m.held[side]), cell); err != nil {
			return 0, err
		}
		if m.held[side], err = m.resume(); err != nil {
			return 0, err
		}
	}
	return variable, nil
}
