package trace

import (
	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/internal/fresh"
	"lkvm/term"
)

// A normal is a normal form that the KAM has finished. By need it is shared.
type normal struct {
	kind        term.Kind
	mark        uint32
	name        string  // of a Var or a Free
	left, right *normal // a function and its argument, or a variable and a body
}

func (n *normal) Kind() term.Kind { return n.kind }
func (n *normal) Fun() *normal    { return n.left }
func (n *normal) Arg() *normal    { return n.right }
func (n *normal) Body() *normal   { return n.right }

func (n *normal) Name() string {
	if n.kind == term.Lam {
		return n.left.name
	}
	return n.name
}

// isNeutral reports whether c is nothing but a variable that no redex binds,
// perhaps with arguments. An abstraction keeps its code beside its normal form.
func (c *closure) isNeutral() bool { return c.normal != nil && c.normal.kind != term.Lam }

// atValue returns the transition of an abstraction that has no argument.
func (m *kam) atValue() string {
	switch {
	case m.target == run.WHNF:
		return final
	case m.self != nil && m.self.normal != nil:
		return reuse
	default:
		return under
	}
}

// afterFinished returns the transition of a code that is a normal form.
func (m *kam) afterFinished() string {
	switch top := m.top(); {
	case m.target != run.NF || top == empty:
		return final
	case top == Plain:
		return intoArgument
	case top == Update:
		return update
	default:
		return up
	}
}

func (m *kam) stepStrong(label string, self *closure) {
	switch label {
	case under:
		x := m.finish(normal{kind: term.Var, name: m.openName(m.Variable(m.addr))})
		if m.definitions == nil {
			self = nil // only by need is a normal form remembered
		}
		m.push(frame{kind: Binder, closure: self, normal: x})
		m.bind(m.allocate(closure{normal: x}))
		m.advance()
	case intoArgument:
		argument := m.pop().closure
		m.push(frame{kind: Head, normal: m.finished})
		m.enter(argument)
	case reuse:
		m.arrive(self.normal)
	case up:
		f := m.pop()
		kind := term.App
		if f.kind == Binder {
			kind = term.Lam
		}
		m.arrive(m.finish(normal{kind: kind, left: f.normal, right: m.finished}))
		if f.closure != nil {
			f.closure.normal = m.finished
		}
	}
}

func (m *kam) finish(n normal) *normal {
	m.used += normalBytes
	return &n
}

// arrive makes a normal form the code.
func (m *kam) arrive(n *normal) { m.finished, m.env, m.placed = n, nil, false }

// isDefinition reports whether all uses of the code at addr share one closure.
func (m *kam) isDefinition(addr uint32) bool {
	return m.definitions != nil && m.IsShared(m.Target(addr))
}

func (m *kam) definition(addr uint32) *closure {
	if addr = m.Target(addr); m.definitions[addr] == nil {
		m.definitions[addr] = m.allocate(closure{addr: addr})
	}
	return m.definitions[addr]
}

// openName gives a binder that the KAM goes under a name of its own.
func (m *kam) openName(wanted string) string {
	if m.opened == nil {
		m.opened = map[string]bool{}
		var known []string
		for addr, in := range m.Code {
			if in.Op == asm.Free {
				m.opened[m.Names[in.Arg]], known = true, append(known, m.Names[in.Arg])
			} else if in.Op == asm.Grab {
				known = append(known, m.Variable(uint32(addr)))
			}
		}
		m.supply = fresh.Supply{Style: fresh.Subscripts, Taken: fresh.Among(known)}
	}
	if m.opened[wanted] {
		return m.supply.Next(wanted)
	}
	m.opened[wanted] = true
	return wanted
}
