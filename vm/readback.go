package vm

import (
	"slices"

	"lkvm/asm"
	"lkvm/heap"
	"lkvm/internal/stack"
	"lkvm/term"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// A reader turns cells into terms. It reads each cell and each closed piece of
// code once, so the term shares what the state shares. It overwrites the cells
// that it has read, and puts them back only if they are to outlast the run.
type reader struct {
	*machine
	tasks    []task
	done     []term.Node // finished subterms that wait for their parents
	closures []openClosure
	binders  []readBinder
	closed   map[state.Source]term.Node
	finder   heap.Finder
	saved    []savedCell
}

type savedCell struct{ cell, first, second heap.Word }

// An openClosure is one whose code is being read.
type openClosure struct {
	source  state.Source
	env     heap.Word
	cell    heap.Word // 0 for closed code
	binders uint32    // the height of reader.binders at its start
}

type readBinder struct {
	binder   term.Binder
	variable term.Node
}

type taskKind uint8

const (
	readCell   taskKind = iota // of the cell in arg
	readNode                   // of the node in arg, in the newest open closure
	endApp                     // join two finished subterms
	endLam                     // abstract one over the newest binder
	endApply                   // endApp, for the Apply cell in arg
	endClosure                 // of the newest open closure
	beginLet                   // let the newest finished subterm stand for the next binder
	endLet                     // forget that binder
)

type task struct {
	kind taskKind
	arg  uint32
}

func (m *machine) readBack(cell heap.Word) (term.Term, error) {
	m.builder()
	r := reader{machine: m}
	defer r.restore()
	r.later(readCell, uint32(cell))
	for turn := 1; len(r.tasks) > 0; turn++ {
		if turn%pollEvery == 0 {
			scratch := 8*cap(r.tasks) + 4*cap(r.done) + 20*cap(r.closures) + 8*cap(r.binders) + 12*cap(r.saved)
			if err := m.charge(int64(scratch)); err != nil {
				return term.Term{}, err
			}
		}
		r.do(stack.Pop(&r.tasks))
	}
	return m.terms.Term(r.done[0]), nil
}

func (r *reader) later(kind taskKind, arg uint32) { r.tasks = append(r.tasks, task{kind, arg}) }

func (r *reader) yield(n term.Node) { r.done = append(r.done, n) }

func (r *reader) do(t task) {
	switch t.kind {
	case readCell:
		if cell := heap.Word(t.arg); r.isUnfinishedDefinition(cell) {
			r.begin(state.Source{Node: state.SharedNode(r.graph, cell), Role: state.Plain}, 0, 0)
		} else {
			r.readCell(r.follow(cell))
		}
	case readNode:
		r.readNode(t.arg)
	case endApp, endApply:
		arg := stack.Pop(&r.done)
		r.yield(r.terms.App(stack.Pop(&r.done), arg))
		if t.kind == endApply {
			r.finish(heap.Word(t.arg), uint32(r.done[len(r.done)-1]))
		}
	case endLam:
		r.yield(r.terms.Lam(stack.Pop(&r.binders).binder, stack.Pop(&r.done)))
	case endClosure:
		r.endClosure(stack.Pop(&r.closures))
	case beginLet:
		r.binders = append(r.binders, readBinder{variable: stack.Pop(&r.done)})
	case endLet:
		stack.Pop(&r.binders)
	}
}

// isUnfinishedDefinition reports whether a cell is that of a shared node which has no value yet. It is
// then read as it was written, because the work that a stopped call has left in it may be much larger.
func (r *reader) isUnfinishedDefinition(cell heap.Word) bool {
	return r.mode.Identity && int(cell) < r.heap.Statics() && r.formOf(*r.heap.Mem.At(r.follow(cell), 0)) == pending
}

func (r *reader) readCell(cell heap.Word) {
	cell = r.unwrap(cell)
	switch code, env := r.cell(cell); code {
	case state.Finished:
		r.yield(term.Node(state.Number(env)))
	case state.Input:
		r.yield(r.freeVariable("input"))
	case state.First:
		r.yield(r.freeVariable("first"))
	case state.Second:
		r.yield(r.freeVariable("second"))
	case state.Apply:
		function, arg := r.cell(env)
		r.later(endApply, uint32(cell))
		r.later(readCell, uint32(arg))
		r.later(readCell, uint32(function))
	default:
		r.begin(r.core.source(code), env, cell)
	}
}

func (r *reader) begin(s state.Source, env, cell heap.Word) {
	if s.Role != state.Unfold {
		s.Role = state.Plain
	}
	if n, ok := r.closed[s]; ok {
		r.yield(n)
		return
	}
	r.closures = append(r.closures, openClosure{s, env, cell, uint32(len(r.binders))})
	r.later(endClosure, 0)
	if s.Role == state.Unfold {
		r.readNode(r.graph.Arg(s.Node))
	} else {
		r.readNode(s.Node)
	}
}

func (r *reader) endClosure(c openClosure) {
	result := stack.Pop(&r.done)
	if c.source.Role == state.Unfold { // from F, make D D
		x := r.terms.Bind(r.graph.Name(r.graph.Half(c.source.Node)))
		variable := r.terms.Var(x)
		half := r.terms.Lam(x, r.terms.App(result, r.terms.App(variable, variable)))
		result = r.terms.App(half, half)
	}
	r.yield(result)
	if c.cell != 0 {
		r.finish(c.cell, uint32(result))
	}
	if c.cell == 0 || r.graph.IsRoot(c.source.Node) {
		if r.closed == nil {
			r.closed = map[state.Source]term.Node{}
		}
		r.closed[c.source] = result
	}
}

func (r *reader) readNode(n graph.Node) {
	g, c := r.graph, r.closures[len(r.closures)-1]
	if g.IsRoot(n) && n != c.source.Node {
		r.begin(state.Source{Node: n, Role: state.Plain}, 0, 0)
		return
	}
	switch g.Op(n) {
	case asm.Push:
		if let := g.Next(n); g.Op(let) == asm.Grab && !g.IsCounted(let) { // the term shared the argument
			r.later(endLet, 0)
			r.later(readNode, g.Next(let))
			r.later(beginLet, 0)
			r.later(readNode, g.Arg(n))
			return
		}
		r.later(endApp, 0)
		r.later(readNode, g.Arg(n))
		r.later(readNode, g.Next(n))
	case asm.Grab:
		x := r.terms.Bind(g.Name(n))
		r.binders = append(r.binders, readBinder{x, r.terms.Var(x)})
		r.later(endLam, 0)
		r.later(readNode, g.Next(n))
	case asm.Free:
		r.yield(r.freeVariable(g.Name(n)))
	default:
		index, binders := g.Code[n].Arg, uint32(len(r.binders))-c.binders
		if index < binders {
			r.yield(r.binders[len(r.binders)-1-int(index)].variable)
		} else if at := r.core.variable(c, n, binders); at.constant.IsZero() {
			r.later(readCell, uint32(r.finder.Find(r.heap.Mem, c.env, at.index, at.length)))
		} else {
			r.begin(at.constant, 0, 0)
		}
	}
}

func (r *reader) finish(cell heap.Word, n uint32) {
	if r.keepsValues {
		first, second := r.cell(cell)
		r.saved = append(r.saved, savedCell{cell, first, second})
	}
	r.finishCell(cell, n)
}

// restore puts the cells back as they were. No collection has come between, so it needs no barrier.
func (r *reader) restore() {
	for _, s := range slices.Backward(r.saved) {
		*r.heap.Mem.At(s.cell, 0), *r.heap.Mem.At(s.cell, 1) = s.first, s.second
	}
}

// finishCell replaces a cell by the number of the term that it stands for.
func (m *machine) finishCell(cell heap.Word, n uint32) {
	*m.heap.Mem.At(cell, 0), *m.heap.Mem.At(cell, 1) = state.Finished, state.Immediate(n)
}

func (m *machine) freeVariable(name string) term.Node {
	n, ok := m.free[name]
	if !ok {
		if m.free == nil {
			m.free = map[string]term.Node{}
		}
		n = m.builder().Free(name)
		m.free[name] = n
	}
	return n
}
