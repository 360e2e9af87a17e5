package facts

import "lkvm/asm"

// A Recursion holds the addresses in a recursive function Y F, where the
// functional F is \name. \x. t, written in place, and Y is one of
//
//	\f. (\x. x x) D      as the compiler writes it
//	\f. D D              Curry's
//
// with D = \x. f (x x). Such a term unfolds to F (D D), and D D does so again.
type Recursion struct {
	Functional uint32
	// SelfApplications are the x x in each D. With only one D, it is there twice.
	SelfApplications [2]uint32
	IsCurrys         bool
}

// RecursionAt returns the recursive function at addr, if there is one. No Push
// or Jump in code may lead to a Jump. isShared tells whether code is reached
// from several places, and so is not written in place.
func RecursionAt(code []asm.Instr, addr uint32, isShared func(addr uint32) bool) (r Recursion, ok bool) {
	c := tree(code)
	if !c.is(addr, asm.Push) || !c.is(c.arg(addr), asm.Grab) || !c.is(c.next(addr), asm.Grab) {
		return r, false
	}
	f, knot := c.arg(addr), c.next(c.next(addr))
	if !c.is(knot, asm.Push) || !c.isHalf(c.arg(knot)) || !c.is(c.next(f), asm.Grab) || isShared(f) {
		return r, false
	}
	left, right := c.next(knot), c.arg(knot)
	r = Recursion{Functional: f, IsCurrys: c.isHalf(left)}
	if !r.IsCurrys {
		if !c.is(left, asm.Grab) || !c.isSelfApplication(c.next(left)) {
			return Recursion{}, false
		}
		left = right
	}
	r.SelfApplications = [2]uint32{c.arg(c.next(left)), c.arg(c.next(right))}
	return r, true
}

// A tree reads code as a term.
type tree []asm.Instr

func (c tree) is(addr uint32, op asm.Op) bool { return c[addr].Op == op }

func (c tree) arg(push uint32) uint32 { return c[push].Arg }

// next returns the function of a Push, or the body of a Grab.
func (c tree) next(addr uint32) uint32 {
	if c.is(addr+1, asm.Jump) {
		return c[addr+1].Arg
	}
	return addr + 1
}

// isHalf reports whether the code at addr is D.
func (c tree) isHalf(addr uint32) bool {
	if !c.is(addr, asm.Grab) {
		return false
	}
	body := c.next(addr)
	return c.is(body, asm.Push) && c.isVariable(c.next(body), 1) && c.isSelfApplication(c.arg(body))
}

func (c tree) isSelfApplication(addr uint32) bool {
	return c.is(addr, asm.Push) && c.isVariable(c.next(addr), 0) && c.isVariable(c.arg(addr), 0)
}

func (c tree) isVariable(addr, index uint32) bool {
	return c[addr] == asm.Instr{Op: asm.Access, Arg: index}
}
