package memo

import (
	"cmp"

	"lkvm/asm"
	"lkvm/heap"
	"lkvm/term"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// A phase says which registers of the machine are in use.
type phase uint8

const (
	inCode        phase = iota // node and env
	hasValue                   // value
	hasNormalForm              // built
	finished                   // built
)

// A machine is a lazy Krivine machine that goes on under binders and into the
// arguments of stuck variables. Its stack is the heap's pile. Each transition
// allocates a few cells at most.
type machine struct {
	graph *graph.Graph
	heap  *heap.Heap
	terms *term.Builder

	phase      phase
	node       graph.Node
	env, value heap.Word
	built      term.Node

	// roots holds the one closure of each node that has several parents, such as a definition.
	roots     []heap.Word
	rootIndex map[graph.Node]int
	free      map[string]term.Node
	firstFree string

	steps, maxSteps uint64 // by name
	work            uint64
	err             error // that ends the run
}

func (m *machine) transition() {
	//exhaustive:enforce
	switch m.phase {
	case inCode:
		m.execute()
	case hasValue:
		m.useValue()
	case hasNormalForm:
		m.useNormalForm()
	case finished:
	}
}

// charge counts steps. If they pass the limit, a run by name would have stopped among them.
func (m *machine) charge(steps uint64) {
	if steps > m.maxSteps-m.steps {
		m.steps, m.err = m.maxSteps, ErrSteps
		return
	}
	m.steps += steps
}

// Evaluation to weak head normal form.

func (m *machine) execute() {
	switch g, n := m.graph, m.node; g.Op(n) {
	case asm.Push:
		m.push(toApply, m.argument(g.Arg(n)))
		m.continueAt(g.Next(n), m.env)
	case asm.Grab:
		m.yieldValue(m.closure(n, m.env))
	case asm.Access:
		m.enter(m.lookup(n))
	default:
		m.yieldValue(m.variable(m.freeVariable(g.Name(n))))
	}
}

func (m *machine) yieldValue(value heap.Word) { m.phase, m.value, m.env = hasValue, value, 0 }

// continueAt goes on to a function or a body.
func (m *machine) continueAt(n graph.Node, env heap.Word) {
	if m.graph.IsRoot(n) {
		m.enter(m.root(n))
	} else {
		m.phase, m.node, m.env, m.value = inCode, n, env, 0
	}
}

// argument returns the cell for an argument. A variable gets no new one, so there are no renaming chains.
func (m *machine) argument(n graph.Node) heap.Word {
	switch {
	case m.graph.Op(n) == asm.Access:
		return m.lookup(n)
	case m.graph.IsRoot(n):
		return m.root(n)
	}
	return m.closure(n, m.env)
}

func (m *machine) root(n graph.Node) heap.Word {
	i, ok := m.rootIndex[n]
	if !ok {
		i = len(m.roots)
		m.rootIndex[n], m.roots = i, append(m.roots, m.closure(n, 0))
	}
	return m.roots[i]
}

func (m *machine) freeVariable(name string) term.Node {
	n, ok := m.free[name]
	if !ok {
		n = m.terms.Free(name)
		m.free[name], m.firstFree = n, cmp.Or(m.firstFree, name)
	}
	return n
}

// enter evaluates a cell. The heap has no cycle, so it never meets a thunk that is being evaluated.
func (m *machine) enter(cell heap.Word) {
	switch code, second := m.cell(cell); {
	case code == evaluated:
		value, cost := m.cell(second)
		m.charge(m.loadCount(cost))
		m.yieldValue(value)
	case code < firstClosure || m.graph.Op(graph.Node(code-firstClosure)) == asm.Grab:
		m.yieldValue(cell)
	default:
		m.heap.Set(cell, evaluating, m.storeCount(m.steps))
		m.push(toUpdate, cell)
		m.phase, m.node, m.env, m.value = inCode, graph.Node(code-firstClosure), second, 0
	}
}

func (m *machine) useValue() {
	switch f, w := m.pop(); f {
	case toApply:
		m.apply(w)
	case toUpdate:
		_, start := m.cell(w)
		m.heap.Set(w, evaluated, m.heap.Cell(m.value, m.storeCount(m.steps-m.loadCount(start))))
	default:
		m.normalise()
	}
}

// apply applies the value to an argument.
func (m *machine) apply(argument heap.Word) {
	function := m.value
	code, second := m.cell(function)
	if code == normal {
		function, _ = m.cell(second)
	}
	if code == applied || function == 0 {
		m.value = m.heap.Cell(applied, m.heap.Cell(m.value, argument))
		return
	}
	code, env := m.cell(function)
	abstraction := graph.Node(code - firstClosure)
	if m.graph.IsCounted(abstraction) {
		m.charge(1)
	}
	m.continueAt(m.graph.Next(abstraction), m.extend(env, argument))
}

// From weak head normal form to normal form.

// normalise starts on the normal form of the value, unless that is known.
func (m *machine) normalise() {
	code, second := m.cell(m.value)
	if code == normal {
		_, n, cost := m.openNormalForm(second)
		m.charge(cost)
		m.phase, m.built = hasNormalForm, n
		return
	}
	m.pushTwo(m.value, m.storeCount(m.steps))
	if code == applied {
		function, argument := m.cell(second)
		m.push(afterFunction, argument)
		m.push(toNormalise, 0)
		m.yieldValue(function)
		return
	}
	abstraction := graph.Node(code - firstClosure)
	x := m.terms.Bind(m.graph.Name(abstraction))
	m.push(afterBody, state.Immediate(x))
	m.push(toNormalise, 0)
	m.continueAt(m.graph.Next(abstraction), m.extend(second, m.variable(m.terms.Var(x))))
}

func (m *machine) useNormalForm() {
	switch f, w := m.pop(); f {
	case afterBody:
		m.remember(m.terms.Lam(term.Binder(state.Number(w)), m.built))
	case afterFunction:
		m.push(afterArgument, state.Immediate(m.built))
		m.push(toNormalise, 0)
		m.enter(w)
	case afterArgument:
		m.remember(m.terms.App(term.Node(state.Number(w)), m.built))
	default:
		m.phase = finished
	}
}

// remember stores a normal form that has just ended in the value that it came from.
func (m *machine) remember(n term.Node) {
	value, start := m.heap.PopTwo()
	var closure heap.Word
	if code, env := m.cell(value); code >= firstClosure { // it may still be applied
		closure = m.heap.Cell(code, env)
	}
	m.heap.Set(value, normal, m.normalForm(closure, n, m.steps-m.loadCount(start)))
	m.built = n
}
