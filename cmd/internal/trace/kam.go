package trace

import (
	"context"

	"lkvm/asm"
	"lkvm/cmd/internal/named"
	"lkvm/cmd/internal/run"
	"lkvm/internal/fresh"
	"lkvm/internal/meter"
	"lkvm/internal/stack"
	"lkvm/machines"
	"lkvm/term"
)

// A kam is the Krivine Abstract Machine on bytecode. Its rules are in
// figure.go; those that go under binders are made in kam_strong.go.
//
// It makes the transitions of package vm's KAM, and counts the same work. But
// its closures and environments are Go values that never move, so each has a
// number, and an environment remembers its variable.
type kam struct {
	*named.Program
	ctx      context.Context
	target   run.Target
	lazy     bool // by need
	shortcut bool // a variable argument pushes its closure

	addr     uint32
	env      *environment
	finished *normal  // if not nil, the code is this normal form
	placed   bool     // the code is the one at addr
	self     *closure // the closure that was just entered, until the next transition
	stack    []frame  // the top is last

	definitions map[uint32]*closure // by need to normal form, the one closure of each shared code
	closures    uint64              // how many there have been
	envs        uint64
	last        change
	opened      map[string]bool // the names of the free variables, and of the binders that it has gone under
	supply      fresh.Supply
	texts       codeCache
	account
	memory
}

// A closure is a code with its environment. An update may replace that by another closure or by a normal form.
type closure struct {
	id     uint64
	addr   uint32
	mark   uint32
	env    *environment
	same   *closure // if not nil, it stands for that one
	normal *normal  // its normal form, if that is known
}

// An environment is [x←value]::rest, or nil.
type environment struct {
	number uint64
	length uint32
	grab   uint32 // the address of λx
	mark   uint32
	value  *closure
	rest   *environment
}

// A frame is an element of the stack.
type frame struct {
	kind    ItemKind
	closure *closure // an argument, or the one that waits for a value or for a normal form
	normal  *normal  // the variable of a Binder, or a Head
}

// A change is what one transition did to the heap.
type change struct {
	label    string
	extended bool
	made     []*closure
	updated  *closure
}

func (e *environment) name() uint64 {
	if e == nil {
		return 0
	}
	return e.number
}

func (e *environment) len() uint32 {
	if e == nil {
		return 0
	}
	return e.length
}

func (e *environment) lookup(index uint32) *closure {
	for range index {
		e = e.rest
	}
	return e.value
}

func (c *closure) follow() *closure {
	for c.same != nil {
		c = c.same
	}
	return c
}

// followKAM traces the KAM, or what the tuned machine has in common with it.
func (t *tracer) followKAM(p *asm.Program) {
	m := newKAM(t.ctx, p, t.Options)
	for t.visit(m) {
		if m.step(); !m.fits(0) {
			t.Status = meter.MaxMemory
			return
		}
	}
}

func newKAM(ctx context.Context, p *asm.Program, o Options) *kam {
	m := &kam{
		Program: named.New(p), ctx: ctx, target: o.Target, lazy: o.Strategy == run.ByNeed, shortcut: o.Machine.Tuned(),
		texts: codeCache{}, memory: memory{limit: meter.Memory(o.Limits)},
	}
	for _, label := range otherTransitions(m.lazy, m.target) {
		m.others = append(m.others, machines.Tally{Key: label})
	}
	if m.lazy && m.target == run.NF {
		m.definitions = map[uint32]*closure{}
	}
	m.goTo(0, nil)
	m.programWaits = m.lazy && m.IsThunk(m.addr, nil)
	return m
}

// empty is the kind of the top of an empty stack.
const empty ItemKind = "ε"

func (m *kam) top() ItemKind {
	if len(m.stack) == 0 {
		return empty
	}
	return m.stack[len(m.stack)-1].kind
}

func (m *kam) next() (label string, beta bool) {
	switch op := m.Code[m.addr].Op; {
	case m.finished != nil:
		return m.afterFinished(), false
	case op == asm.Push:
		return appLeft, false
	case op == asm.Access:
		return variable, false
	case m.top() == Plain:
		return rootBeta, true
	case m.top() == Update:
		return update, false
	default:
		return m.atValue(), false
	}
}

// step makes the transition that applies.
func (m *kam) step() {
	label, _ := m.next()
	m.charge(label)
	self := m.self
	m.last, m.self = change{label: label}, nil
	switch in := m.Code[m.addr]; label {
	case appLeft:
		m.push(frame{closure: m.argument(in.Arg)})
		m.advance()
	case rootBeta:
		m.bind(m.pop().closure)
		m.advance()
	case variable:
		c := m.env.lookup(in.Arg).follow()
		if m.lazy && self != nil { // self is only a variable, so it can stand for c and needs no frame
			m.overwrite(self, closure{same: c})
		}
		m.enter(c)
	case update:
		m.update(self)
	default:
		m.stepStrong(label, self)
	}
	m.chargeProgram()
}

func (m *kam) update(self *closure) {
	switch c := m.pop().closure; {
	case m.finished != nil:
		m.overwrite(c, closure{normal: m.finished})
	case self != nil && m.definitions != nil: // the two are to share one normal form
		m.overwrite(c, closure{same: self})
		m.self = self
	default:
		m.overwrite(c, closure{addr: m.addr, env: m.env})
		m.self = c
	}
}

// argument returns the closure that @l pushes.
func (m *kam) argument(addr uint32) *closure {
	switch in := m.Code[addr]; {
	case m.shortcut && in.Op == asm.Access:
		return m.env.lookup(in.Arg)
	case m.isDefinition(addr):
		return m.definition(addr)
	}
	return m.allocate(closure{addr: addr, env: m.env})
}

// advance goes on to the function or the body.
func (m *kam) advance() {
	if next := m.addr + 1; m.isDefinition(next) {
		m.enter(m.definition(next))
	} else {
		m.goTo(next, m.env)
	}
}

// enter starts on a closure. By need, one that has work to do gets an update frame.
func (m *kam) enter(c *closure) {
	if c = c.follow(); c.isNeutral() {
		m.arrive(c.normal)
		return
	}
	m.goTo(c.addr, c.env)
	if m.lazy && m.IsThunk(m.addr, func() uint32 { return c.env.lookup(1).addr }) {
		m.push(frame{kind: Update, closure: c})
	} else {
		m.self = c
	}
}

func (m *kam) goTo(addr uint32, env *environment) {
	m.addr, m.env, m.finished, m.placed = m.Target(addr), env, nil, true
	if in := m.Code[m.addr]; in.Op == asm.Free {
		m.finished = m.finish(normal{kind: term.Free, name: m.Names[in.Arg]})
	}
}

func (m *kam) bind(c *closure) {
	if m.isDefinition(m.addr + 1) {
		return // the body is a definition, whose one closure has the empty environment
	}
	m.envs++
	m.env = &environment{number: m.envs, length: m.env.len() + 1, grab: m.addr, value: c, rest: m.env}
	m.last.extended = true
	m.used += environmentBytes
}

func (m *kam) allocate(c closure) *closure {
	m.closures++
	c.id = m.closures
	m.last.made = append(m.last.made, &c)
	m.used += closureBytes
	return &c
}

func (m *kam) overwrite(c *closure, with closure) {
	with.id, with.mark = c.id, c.mark
	*c, m.last.updated = with, c
}

func (m *kam) push(f frame) {
	m.stack = append(m.stack, f)
	m.used += frameBytes
}

func (m *kam) pop() frame { return stack.Pop(&m.stack) }
