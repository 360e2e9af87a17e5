package trace

import (
	"slices"

	"lkvm/asm"
	"lkvm/internal/meter"
	"lkvm/internal/stack"
	"lkvm/machines"
)

// An account holds what a kam's transitions cost with lists and with arrays.
type account struct {
	transitions, work, arrayWork meter.Counts
	others                       []machines.Tally
	// By need, package vm gives the program itself an update frame. A trace
	// leaves it out, since nothing else can use that closure, but counts its copy.
	programWaits bool
}

// charge counts the transition that is about to be made.
func (m *kam) charge(label string) {
	switch in := m.Code[m.addr]; label {
	case appLeft:
		m.transitions.App++
		m.work.App++
		if m.arrayWork.App++; !m.isDefinition(in.Arg) {
			m.arrayWork.App += m.slots(in.Arg)
		}
	case rootBeta:
		m.transitions.Beta++
		m.work.Beta++
		m.arrayWork.Beta++
	case variable:
		m.transitions.Var++
		m.work.Var += 1 + uint64(in.Arg)
		m.arrayWork.Var++
	case update:
		m.chargeUpdate()
		fallthrough
	default:
		m.others[slices.IndexFunc(m.others, func(t machines.Tally) bool { return t.Key == label })].Count++
	}
}

// slots returns the size of the array that a closure of addr would get.
func (m *kam) slots(addr uint32) uint64 {
	if m.env == nil {
		return 0
	}
	return uint64(m.env.length) + uint64(m.Room(addr))
}

// chargeUpdate counts the copy of a value's array as work of var. Package vm
// merges update frames that lie on each other, so that they make one copy.
func (m *kam) chargeUpdate() {
	if m.finished == nil && m.last.label != update && (m.self == nil || m.definitions == nil) {
		m.arrayWork.Var += m.slots(m.addr)
	}
}

func (m *kam) chargeProgram() {
	if m.programWaits && (m.finished != nil || m.Code[m.addr].Op == asm.Grab && len(m.stack) == 0) {
		m.chargeUpdate()
		m.programWaits = false
	}
}

func (m *kam) totals() Totals {
	t := Totals{Transitions: m.transitions, Others: slices.Clone(m.others)}
	if !m.shortcut {
		t.Work, t.ArrayWork = m.work, m.arrayWork
	}
	return t
}

// The bytes of the parts of a state. A frame counts double, for the room that a growing stack keeps.
const (
	closureBytes     = 48
	environmentBytes = 48
	normalBytes      = 48
	frameBytes       = 64
)

// memory keeps a kam's live data within a limit. Go's collector frees the rest.
type memory struct {
	limit  int64
	used   int64 // alive at the last census, or allocated since
	census uint32
}

// fits reports whether the state and extra bytes are within the limit. As on
// the other machines, being nearly full at a census counts as full.
func (m *kam) fits(extra int64) bool {
	if m.used+extra <= m.limit {
		return true
	}
	m.takeCensus()
	return m.used+extra <= m.limit-m.limit/32
}

func (m *kam) takeCensus() {
	m.census++
	m.used = frameBytes * int64(len(m.stack))
	isNew := func(mark *uint32, bytes int64) bool {
		if *mark == m.census {
			return false
		}
		*mark, m.used = m.census, m.used+bytes
		return true
	}
	envs, normals := []*environment{m.env}, []*normal{m.finished}
	keep := func(c *closure) {
		for ; c != nil && isNew(&c.mark, closureBytes); c = c.same {
			envs, normals = append(envs, c.env), append(normals, c.normal)
		}
	}
	for _, f := range m.stack {
		keep(f.closure)
		normals = append(normals, f.normal)
	}
	for _, c := range m.definitions {
		keep(c)
	}
	for len(envs) > 0 {
		for e := stack.Pop(&envs); e != nil && isNew(&e.mark, environmentBytes); e = e.rest {
			keep(e.value)
		}
	}
	for len(normals) > 0 {
		if n := stack.Pop(&normals); n != nil && isNew(&n.mark, normalBytes) {
			normals = append(normals, n.left, n.right)
		}
	}
}
