package graph

import "lkvm/asm"

// AddMerged is Add, but closed code that occurs many times is linked once. The
// graph, and every table by node, is then as large as the program's distinct
// code, and nothing takes more than two bits for each of its instructions.
//
// A merged node is a root, but it is not shared: a machine evaluates it at each
// use, as it would the copies. With names, code is equal only if its binders'
// names are. AddMerged tells poll of its memory every few milliseconds, and stops at its error.
func (g *Graph) AddMerged(p *asm.Program, names bool, poll func(bytes int64) error) (Node, error) {
	subterms, top, err := findSubterms(p, names, poll)
	if err != nil {
		return 0, err
	}
	w := writer{subterms: subterms, written: make([]uint32, len(subterms))}
	if err := w.write(top, poll); err != nil {
		return 0, err
	}
	start, _ := g.append(w.code, p, w.addresses)
	g.findRoots(start, root)
	for _, addr := range w.shared {
		g.flags[start+addr] |= shared | root
	}
	return g.finish(start), nil
}

// A writer turns distinct subterms back into code.
type writer struct {
	subterms  []subterm
	written   []uint32 // by closed subterm, its address plus 1
	code      []asm.Instr
	addresses []uint32 // in the program, of each instruction of code
	shared    []uint32
}

// An argument is a subterm that is still to be written, for the Push at an address.
type argument struct {
	subterm subtermID
	push    uint32
	inPlace bool // it may be the functional of a recursive function, which has one parent
}

func (w *writer) write(top subtermID, poll func(bytes int64) error) error {
	todo := w.spine(top, false, nil)
	for turn := 1; len(todo) > 0; turn++ {
		if turn%pollEvery == 0 {
			if err := poll(subtermBytes * int64(len(w.subterms))); err != nil {
				return err
			}
		}
		a := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if addr := w.written[a.subterm]; addr != 0 && !a.inPlace {
			w.code[a.push].Arg = addr - 1
		} else {
			w.code[a.push].Arg = uint32(len(w.code))
			todo = w.spine(a.subterm, a.inPlace, todo)
		}
	}
	return nil
}

// spine writes a subterm down to its head, and adds its arguments to todo.
func (w *writer) spine(id subtermID, inPlace bool, todo []argument) []argument {
	for ; ; inPlace = false {
		s, addr := w.subterms[id], uint32(len(w.code))
		if known := w.written[id]; known != 0 && !inPlace {
			w.add(asm.Jump, known-1, s)
			return todo
		}
		if s.needs == 0 && !inPlace && s.op != asm.Free || s.isShared {
			w.written[id] = addr + 1
		}
		if s.isShared {
			w.shared = append(w.shared, addr)
		}
		switch s.op {
		case asm.Push:
			todo = append(todo, argument{subtermID(s.operand), addr, w.mayBeRecursive(s)})
			w.add(asm.Push, 0, s)
		case asm.Grab:
			w.add(asm.Grab, s.operand, s)
		default:
			w.add(s.op, s.operand, s)
			return todo
		}
		id = s.next
	}
}

func (w *writer) add(op asm.Op, arg uint32, from subterm) {
	w.code, w.addresses = append(w.code, asm.Instr{Op: op, Arg: arg}), append(w.addresses, from.address)
}

// mayBeRecursive reports whether an application has the outline of Y F.
func (w *writer) mayBeRecursive(s subterm) bool {
	y, f := w.subterms[s.next], w.subterms[s.operand]
	return y.op == asm.Grab && y.needs == 0 && w.subterms[y.next].op == asm.Push &&
		f.op == asm.Grab && !f.isShared && w.subterms[f.next].op == asm.Grab
}
