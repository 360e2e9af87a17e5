// Package graph links verified programs into one graph of subterms, and finds
// what both bytecode machines need to know of it: which subterms are shared,
// and which are recursive functions. In a large program it also merges equal code.
package graph

import (
	"slices"

	"lkvm/asm"
)

// A Node is the address of an instruction other than Jump, and so a subterm.
type Node = uint32

// A Graph is the code of one or more programs, end to end. No Push or Jump in
// it leads to a Jump.
type Graph struct {
	Code    []asm.Instr
	Names   []string
	Entries []Node // where each program starts
	// Shared lists the nodes that a program itself reaches from two places, such
	// as a definition that is used twice. They are closed.
	Shared []Node
	// HasRecursion says whether any node is a recursive function.
	HasRecursion bool

	roots []Node // the shared nodes, and those that merging gave a second parent
	parts []part
	flags []flag
	library
}

// A part is the stretch of a graph that came from one program.
type part struct {
	program   *asm.Program
	start     Node
	addresses []uint32 // if it was merged: in the program, of each instruction
}

type flag uint8

const (
	reached flag = 1 << iota
	shared
	root
	recursive
	functional
	selfApplication
	uncounted
)

// Add links a program that has passed the verifier, and returns its entry. The
// first program keeps its addresses as nodes. The zero Graph has no program.
func (g *Graph) Add(p *asm.Program) Node {
	start, isTree := g.append(p.Code, p, nil)
	if !isTree {
		g.findRoots(start, shared|root)
	}
	return g.finish(start)
}

// Reset takes all programs out, and keeps the memory.
func (g *Graph) Reset() {
	clear(g.parts)
	g.HasRecursion = false
	g.Code, g.Names, g.Entries, g.Shared = g.Code[:0], g.Names[:0], g.Entries[:0], g.Shared[:0]
	g.roots, g.parts, g.flags = g.roots[:0], g.parts[:0], g.flags[:0]
}

// Op returns the operation at n.
func (g *Graph) Op(n Node) asm.Op { return g.Code[n].Op }

// Next returns the function of a Push, or the body of a Grab.
func (g *Graph) Next(n Node) Node { return g.resolve(n + 1) }

// Arg returns the argument of a Push.
func (g *Graph) Arg(n Node) Node { return g.Code[n].Arg }

// Name returns the name of a Grab's binder, or of a Free.
func (g *Graph) Name(n Node) string { return g.Names[g.Code[n].Arg] }

// Makes reports whether n is the Push that makes the closures of arg.
func (g *Graph) Makes(n, arg Node) bool { return g.Code[n] == asm.Instr{Op: asm.Push, Arg: arg} }

// IsShared reports whether n is in g.Shared.
func (g *Graph) IsShared(n Node) bool { return g.flags[n]&shared != 0 }

// IsRoot reports whether n may have more than one parent. It is then closed.
func (g *Graph) IsRoot(n Node) bool { return g.flags[n]&root != 0 }

// IsCounted reports whether the beta step of an abstraction counts. That of a let
// which stands for a shared open subterm does not.
func (g *Graph) IsCounted(n Node) bool { return g.flags[n]&uncounted == 0 }

// Origin returns the program that n came from, and an address in it with n's code.
func (g *Graph) Origin(n Node) (*asm.Program, uint32) {
	i := len(g.parts) - 1
	for g.parts[i].start > n {
		i--
	}
	p := g.parts[i]
	if p.addresses != nil {
		return p.program, p.addresses[n-p.start]
	}
	return p.program, n - p.start
}

// SharedIndex returns the place of n in g.Shared.
func (g *Graph) SharedIndex(n Node) int {
	i, _ := slices.BinarySearch(g.Shared, n)
	return i
}

// Trees returns the tops of the trees into which g falls when it is cut above each root.
func (g *Graph) Trees() []Node { return slices.Concat(g.Entries, g.roots) }

// append adds code that stands for p, and returns where it starts, and whether it has
// no jump and gives no node two parents, as most small programs do.
func (g *Graph) append(code []asm.Instr, p *asm.Program, addresses []uint32) (start Node, isTree bool) {
	start, firstName := uint32(len(g.Code)), uint32(len(g.Names))
	jumps, children := false, 0
	g.Code, g.parts = slices.Grow(g.Code, len(code)), append(g.parts, part{p, start, addresses})
	for _, in := range code {
		switch in.Op {
		case asm.Push:
			in.Arg, children = in.Arg+start, children+2
		case asm.Jump:
			in.Arg, jumps = in.Arg+start, true
		case asm.Grab:
			in.Arg, children = in.Arg+firstName, children+1
		case asm.Free:
			in.Arg += firstName
		case asm.Access:
		}
		g.Code = append(g.Code, in)
	}
	g.Names, g.flags = append(g.Names, p.Names...), append(g.flags, make([]flag, len(code))...)
	if jumps {
		g.shortenJumps(start)
	}
	return start, !jumps && children == len(code)-1 // the verifier has seen that every node is reached
}

func (g *Graph) finish(start Node) (entry Node) {
	g.index(start)
	entry = g.resolve(start)
	g.Entries = append(g.Entries, entry)
	return entry
}

// index lists the shared nodes and the roots from start on, and finds the recursive functions.
func (g *Graph) index(start Node) {
	for n := start; int(n) < len(g.Code); n++ {
		if g.IsShared(n) {
			g.Shared = append(g.Shared, n)
		}
		if g.IsRoot(n) {
			g.roots = append(g.roots, n)
		}
		if g.Op(n) == asm.Push {
			g.findRecursion(n)
		}
	}
}

func (g *Graph) resolve(addr uint32) Node {
	if in := g.Code[addr]; in.Op == asm.Jump {
		return in.Arg
	}
	return addr
}

func (g *Graph) shortenJumps(start uint32) {
	for addr := start; int(addr) < len(g.Code); addr++ {
		in := g.Code[addr]
		if in.Op != asm.Push && in.Op != asm.Jump {
			continue
		}
		end := in.Arg
		for g.Op(end) == asm.Jump {
			end = g.Code[end].Arg
		}
		for at := addr; at != end; {
			at, g.Code[at].Arg = g.Code[at].Arg, end
		}
	}
}

// findRoots sets flags on each node from start on that has a second parent.
func (g *Graph) findRoots(start Node, flags flag) {
	reach := func(n Node) {
		if g.flags[n]&reached != 0 {
			g.flags[n] |= flags
		}
		g.flags[n] |= reached
	}
	for n := start; int(n) < len(g.Code); n++ {
		if g.Op(n) == asm.Push {
			reach(g.Arg(n))
		}
		if g.Op(n) == asm.Push || g.Op(n) == asm.Grab {
			reach(g.Next(n))
		}
	}
}

// Grabs returns, by node, the number of abstractions on the way down to its head.
// It appends to grabs, which has that for the first nodes.
func (g *Graph) Grabs(grabs []uint32) []uint32 {
	start := Node(len(grabs))
	grabs = append(grabs, make([]uint32, len(g.Code)-len(grabs))...)
	known := make([]bool, len(g.Code)-int(start))
	var path []Node
	for n := start; int(n) < len(g.Code); n++ {
		at := n
		for path = path[:0]; at >= start && !known[at-start] && (g.Op(at) == asm.Push || g.Op(at) == asm.Grab); at = g.Next(at) {
			path = append(path, at)
		}
		count := grabs[at]
		for _, above := range slices.Backward(path) {
			if g.Op(above) == asm.Grab {
				count++
			}
			grabs[above], known[above-start] = count, true
		}
	}
	return grabs
}
