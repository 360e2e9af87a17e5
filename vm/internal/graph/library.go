package graph

import (
	"lkvm/asm"
	"lkvm/internal/lower"
	"lkvm/internal/stack"
)

// The graph of a library has no programs. It holds the definitions, which stay,
// and after them the terms of the call in progress, which are transient.
type library struct {
	definitions dictionary
	nameIDs     map[string]uint32 // of the definitions' names, so that equal code is equal
	call        call
}

// A call records where the graph ended when the call began.
type call struct {
	isOpen               bool
	start                Node
	names, shared, roots int
	hadRecursion         bool // in the definitions
	hasRecursion         bool // in its own terms
	usesDefinitions      bool
}

// IsLibrary reports whether g has had a definition.
func (g *Graph) IsLibrary() bool { return g.nameIDs != nil }

// IsDefined reports whether a definition has this name.
func (g *Graph) IsDefined(name string) bool {
	_, _, ok := g.definitions.find(name)
	return ok
}

// Define links a term for good, between calls, and returns its node, which is
// shared. A free variable of that name stands for it from now on, unless the name is empty.
func (g *Graph) Define(name string, c *lower.Code) Node {
	if g.nameIDs == nil {
		g.nameIDs = map[string]uint32{}
	}
	start := g.link(c)
	entry := g.resolve(start)
	g.flags[entry] |= shared | root
	g.index(start)
	if name != "" {
		g.definitions.add(name, entry)
	}
	return entry
}

// BeginCall makes all that is linked from now on transient, and returns its first node.
func (g *Graph) BeginCall() Node {
	g.call = call{
		isOpen: true, start: Node(len(g.Code)), names: len(g.Names), shared: len(g.Shared), roots: len(g.roots),
		hadRecursion: g.HasRecursion,
	}
	return g.call.start
}

// AddTerm links a term of the call, as the next of the Entries.
func (g *Graph) AddTerm(c *lower.Code) {
	g.HasRecursion = false
	g.finish(g.link(c))
	g.call.hasRecursion = g.call.hasRecursion || g.HasRecursion
	g.HasRecursion = g.call.hasRecursion || g.call.hadRecursion
}

// EndCall takes the transient code out.
func (g *Graph) EndCall() {
	c := &g.call
	g.Code, g.flags = stack.Shorten(g.Code, int(c.start)), stack.Shorten(g.flags, int(c.start))
	g.Names, g.Entries = stack.Shorten(g.Names, c.names), g.Entries[:0]
	g.Shared, g.roots, g.HasRecursion, c.isOpen = g.Shared[:c.shared], g.roots[:c.roots], c.hadRecursion, false
}

// IsTransient reports whether n belongs to a library's call, and so goes when that ends.
func (g *Graph) IsTransient(n Node) bool { return g.call.isOpen && n >= g.call.start }

// CallUsesDefinitions reports whether the transient code names a definition.
func (g *Graph) CallUsesDefinitions() bool { return g.call.usesDefinitions }

// CallHasRecursion reports whether a transient node is a recursive function.
func (g *Graph) CallHasRecursion() bool { return g.call.hasRecursion }

// link adds the code of a term, with a jump for each name that is defined, and returns where it starts.
func (g *Graph) link(c *lower.Code) Node {
	start, end := Node(len(g.Code)), len(g.Code)+len(c.Instrs)
	g.Code, g.flags = stack.Lengthen(g.Code, end), stack.Lengthen(g.flags, end)
	code, jumps := g.Code[start:], false
	for i, in := range c.Instrs {
		switch in.Op {
		case lower.Push, lower.Jump:
			code[i] = asm.Instr{Op: asm.Op(in.Op), Arg: start + in.Arg}
		case lower.Access:
			code[i] = asm.Instr{Op: asm.Access, Arg: in.Arg}
		case lower.Let:
			g.flags[start+Node(i)] = uncounted
			fallthrough
		case lower.Grab:
			code[i] = asm.Instr{Op: asm.Grab, Arg: g.addName(c.Names[in.Arg])}
		case lower.Free, lower.Outer:
			if n, _, ok := g.definitions.find(c.Names[in.Arg]); ok && in.Op == lower.Free {
				code[i], jumps, g.call.usesDefinitions = asm.Instr{Op: asm.Jump, Arg: n}, true, true
			} else {
				code[i] = asm.Instr{Op: asm.Free, Arg: g.addName(c.Names[in.Arg])}
			}
		}
	}
	if jumps {
		g.shortenJumps(start)
	}
	for _, addr := range c.Shared {
		g.flags[start+addr] |= shared | root
	}
	return start
}

func (g *Graph) addName(name string) uint32 {
	if !g.call.isOpen {
		if id, ok := g.nameIDs[name]; ok {
			return id
		}
		g.nameIDs[name] = uint32(len(g.Names))
	}
	g.Names = append(g.Names, name)
	return uint32(len(g.Names) - 1)
}
