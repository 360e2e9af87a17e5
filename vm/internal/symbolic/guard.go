package symbolic

import (
	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/state"
)

// A trace has at most maxGuards guards. Longer ones fill the room for blocks sooner
// than they pay. But the moves of a walk need many guards that open no cell, so in a
// walk a trace may open maxGuards cells, and have maxWalkGuards guards in all.
const (
	maxGuards     = 12
	maxWalkGuards = 40
)

// A Guard checks one assumption of a trace.
type Guard struct {
	Kind           GuardKind
	Subject, Other Ref
	Word           heap.Word
}

// A GuardKind says what a guard checks.
type GuardKind uint8

// The kinds of guard.
const (
	HasCode GuardKind = iota // the cell Subject has the code Word. The guard opens its environment as Other.
	IsBit                    // it is the bit 0, whose code is Word, or the bit 1, which has the next. Other is the note for it.
	IsWord                   // Subject, a word of a frame, is Word
	IsSame                   // Subject and Other are one cell if Word is not 0, and else two
)

// Opens reports whether the guard fills a temporary.
func (g Guard) Opens() bool { return g.Kind == HasCode || g.Kind == IsBit }

// Each function here that may add a guard reports false if it cannot. The run
// must then end: a branch repeats the run from the words of the guards alone, so
// each attempt must find the word that was meant for it.

// know finds out the code of a cell, and returns the cell that it stands for.
// It adds no guard for a code that the block has no use for.
func (m *Machine) know(cell Ref) (Ref, bool) {
	for cell = m.follow(cell); !m.Values[cell].isKnown(); cell = m.follow(cell) {
		if len(m.Opened) > maxGuards {
			return cell, false
		}
		code, ok := m.assume(func() heap.Word { return *m.task.Snapshot.Mem.At(m.concrete(cell), 0) })
		if !ok || !m.canEnter(code) {
			return cell, false
		}
		if zero, ok := m.zeroFor(code); ok {
			note, _ := m.open(cell, 0)
			m.Guards = append(m.Guards, Guard{Kind: IsBit, Subject: cell, Other: note, Word: zero})
			return m.takeBit(note)
		}
		m.Guards = append(m.Guards, Guard{Kind: HasCode, Subject: cell, Other: m.learn(cell, code), Word: code})
	}
	return cell, true
}

// canEnter reports whether the block could go on into a cell with this code at its head.
func (m *Machine) canEnter(code heap.Word) bool {
	c := contents{Source: m.codes.Source(code), code: code}
	switch {
	case !c.Source.IsZero() && m.graph.IsTransient(c.Source.Node) && !m.isTransient():
		return false // the block would outlast that code
	case m.isStuck(&c):
		return m.canGuardFrame()
	case m.isValue(&c):
		return m.hasArgument() || len(m.frames)+len(m.tasks) > 0 || m.canGuardFrame() && m.mayUpdate()
	}
	return code == state.Indirect || !c.Source.IsZero()
}

func (m *Machine) isTransient() bool { return !m.source.IsZero() && m.graph.IsTransient(m.source.Node) }

// areSame finds out whether two values are one cell.
func (m *Machine) areSame(a, b Ref) (same, ok bool) {
	switch u, v := &m.Values[a], &m.Values[b]; {
	case a == b:
		return true, true
	case u.isNew() || v.isNew(), u.Kind == Constant && v.Kind == Constant, u.found != 0 && v.found != 0 && u.found != v.found:
		return false, true
	}
	a, b = min(a, b), max(a, b)
	for _, g := range m.Guards {
		if g.Kind == IsSame && g.Subject == a && g.Other == b {
			return g.Word != 0, true
		}
	}
	word, ok := m.assume(func() heap.Word {
		if m.concrete(a) == m.concrete(b) {
			return 1
		}
		return 0
	})
	if ok {
		m.Guards = append(m.Guards, Guard{Kind: IsSame, Subject: a, Other: b, Word: word})
	}
	return word != 0, ok
}

// withIdentity returns the cell that r stands for. A closure that has a static cell is that cell.
func (m *Machine) withIdentity(r Ref) Ref {
	r = m.follow(r)
	if v := &m.Values[r]; m.mode.Identity && v.Kind == closure && m.codes.CanBeStatic(v.Source) {
		return m.follow(m.constant(m.codes.Static(v.Source)))
	}
	return r
}

// isUntouched makes sure that a cell is none of those that the block has
// overwritten. Guards see the heap as it was before the block, so without this a
// thunk that is reached in two ways would be evaluated twice.
func (m *Machine) isUntouched(cell Ref) bool {
	for _, other := range m.written {
		if other == cell || m.Values[cell].found == 0 || m.Values[other].found == 0 { // new cells and black holes are known apart
			continue
		}
		if same, ok := m.areSame(cell, other); same || !ok {
			return false
		}
	}
	return true
}

// canGuardFrame reports whether the block may take a frame off the real stack.
// A profile's call stack has to follow each update, so there it may not.
func (m *Machine) canGuardFrame() bool { return m.knowsArity() && !m.mode.Profile }

// guardFrame moves the frame on top of the real stack to the bottom of the symbolic one.
// The thunk of an update frame is a black hole, which no guard goes into.
func (m *Machine) guardFrame() bool {
	if !m.canGuardFrame() {
		return false
	}
	word, ok := m.assume(func() heap.Word {
		if second := m.incoming(m.Taken); !state.IsThunk(second) {
			return second
		}
		return heap.Immediate + min(m.incoming(m.Taken+1)-heap.Immediate, block.MaxArity)
	})
	switch count := int(state.Number(word)); {
	case !ok || word == 0 || count == block.MaxArity: // the floor, or too many arguments
		return false
	case state.IsTask(word):
		second, cell := m.take(), m.take()
		m.Guards = append(m.Guards, Guard{Kind: IsWord, Subject: second, Word: word})
		m.tasks = append(m.tasks, task{})
		copy(m.tasks[1:], m.tasks)
		m.tasks[0] = task{state.Task(word), cell, second}
	case !m.mayUpdate():
		return false
	default:
		thunk, saved := m.take(), m.take()
		m.Guards = append(m.Guards, Guard{Kind: IsWord, Subject: saved, Word: word})
		m.frames, m.available = append(m.frames, frame{thunk: thunk}), count
		m.updates++
	}
	return true
}

// mayUpdate reports whether the trace may take one more update frame. Except under binders,
// a second one gains nothing in native code, and slows the interpreter.
func (m *Machine) mayUpdate() bool { return m.updates == 0 || m.mode.Identity }

// Path returns what the guards assume.
func (o *Outcome) Path() []heap.Word {
	path := make([]heap.Word, len(o.Guards))
	for i, g := range o.Guards {
		path[i] = g.Word
	}
	return path
}

// assume returns the word for the next guard, from the task or else from its snapshot.
func (m *Machine) assume(read func() heap.Word) (heap.Word, bool) {
	switch i := len(m.Guards); {
	case i < len(m.task.Assumed):
		return m.task.Assumed[i], true
	case m.task.Snapshot != nil && (i < maxGuards || i < maxWalkGuards && (len(m.tasks) > 0 || m.mode.Identity)):
		return read(), true
	}
	return 0, false
}

func (m *Machine) incoming(index int) heap.Word {
	stack := m.task.Snapshot.Stack
	return stack[len(stack)-1-index]
}

// concrete returns the word that a value which the block finds has in the
// snapshot. It recurses once or twice for each guard.
func (m *Machine) concrete(r Ref) heap.Word {
	v, s := &m.Values[r], m.task.Snapshot
	switch {
	case v.Kind == Constant:
		return heap.Word(v.Index)
	case v.Kind == Incoming:
		return m.incoming(int(v.Index))
	case v.Kind == Indexed:
		return heap.LookupPacked(s.Mem, m.concrete(v.Rest), v.Index, m.Values[v.Rest].Extent.Len)
	case v.Kind.IsRead():
		list := m.concrete(v.Rest)
		for range v.Index {
			list = *s.Mem.At(list, 1)
		}
		if v.Kind == Head {
			return *s.Mem.At(list, 0)
		}
		return list
	case v.First != 0:
		return *s.Mem.At(m.concrete(v.First), 1)
	}
	return s.Env
}
