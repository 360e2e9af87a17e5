package scope

import (
	"encoding/binary"

	"lkvm/asm"
	"lkvm/vm/internal/graph"
)

// maxShape is the most nodes of a term that can stand for another.
const maxShape = 32

// shapes holds the first node that was seen with each shape.
type shapes struct {
	first   map[string]graph.Node
	earlier map[graph.Node]graph.Node // for some of those, a node that they stand for
	key     []byte
}

// Representative returns a node whose closures do what those of n do, with the
// same environment: one of the same shape, up to the levels of its free variables.
//
// A program that is made by macros writes \p. p h t out at each cons. With one
// code for all of them, they share their blocks, and one guard knows them all.
func (s *Scopes) Representative(n graph.Node) graph.Node {
	if s.mode.Profile || s.graph.IsShared(n) || s.nodes[n].below >= maxShape || !s.spell(n) {
		return n
	}
	shapes := s.shapesOf(n)
	first, ok := shapes.first[string(shapes.key)]
	if ok {
		if n < s.Earliest(first) {
			shapes.earlier[first] = n
		}
		return first
	}
	if shapes.first == nil {
		shapes.first, shapes.earlier = map[string]graph.Node{}, map[graph.Node]graph.Node{}
	}
	shapes.first[string(shapes.key)] = n
	return n
}

// Earliest returns the lowest of the nodes that n has stood for so far.
func (s *Scopes) Earliest(n graph.Node) graph.Node {
	if earlier, ok := s.shapesOf(n).earlier[n]; ok {
		return earlier
	}
	return n
}

// shapesOf keeps transient nodes apart, so that none stands for a node that outlasts it.
func (s *Scopes) shapesOf(n graph.Node) *shapes {
	if s.graph.IsTransient(n) {
		return &s.shapes[1]
	}
	return &s.shapes[0]
}

// The tags in the spelling of a shape, beside the operations.
const (
	tagUncounted = uint32(asm.Jump) + 1 + iota
	tagRoot
	tagConstant
	tagOutside
)

// spell writes the shape of n as a key, and reports whether it has one.
func (s *Scopes) spell(n graph.Node) bool {
	g, key := s.graph, s.shapesOf(n).key[:0]
	write := func(tag, operand uint32) { key = binary.AppendUvarint(append(key, byte(tag)), uint64(operand)) }
	var buffer [maxShape + 2]graph.Node
	for todo := append(buffer[:0], n); len(todo) > 0; {
		part := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if !g.IsCounted(part) {
			write(tagUncounted, 0)
		}
		switch in := g.Code[part]; {
		case s.IsLoose(part):
			return false
		case part != n && g.IsRoot(part):
			write(tagRoot, part)
		case in.Op == asm.Push:
			write(uint32(in.Op), 0)
			todo = append(todo, g.Arg(part), g.Next(part))
		case in.Op == asm.Grab:
			if s.mode.Nameless {
				in.Arg = 0
			}
			write(uint32(in.Op), in.Arg)
			todo = append(todo, g.Next(part))
		case in.Op == asm.Access && !s.Constant(part).IsZero():
			write(tagConstant, s.Constant(part).Node)
			write(tagConstant, uint32(s.Constant(part).Role))
			if s.Level(part) >= s.nodes[n].depth { // it still reads back as its binder's variable
				write(uint32(in.Op), in.Arg)
			}
		case in.Op == asm.Access && s.Level(part) < s.nodes[n].depth:
			write(tagOutside, s.Index(s.Layout(n), s.Level(part)))
		default:
			write(uint32(in.Op), in.Arg)
		}
	}
	s.shapesOf(n).key = key
	return true
}
