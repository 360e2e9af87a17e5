// Package listing tells people about the blocks of a run: as a listing, as a
// map for Linux perf, and as samples of native code.
package listing

import (
	"fmt"

	"lkvm/asm"
	"lkvm/internal/facts"
	"lkvm/internal/stack"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/scope"
)

// A Place is where a node comes from.
type Place struct {
	Definition   string // the innermost around it
	File         string // empty if the program has no positions
	Line, Column uint32
	Address      uint32
}

// Position returns the place in the source, or else in the bytecode.
func (p Place) Position() string {
	if p.File == "" {
		return fmt.Sprint("address ", p.Address)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Places finds the places of a graph's nodes.
type Places struct {
	graph       *graph.Graph
	scopes      *scope.Scopes
	names       []string
	definitions []uint32 // by node, an index into names
}

// The first two names.
const main, runTime = 0, 1

// unnamed is added to a node that is its own name, by its address.
const unnamed = 1 << 31

// NewPlaces takes time linear in the size of g, whose first entries are the user's programs.
//
// A program without positions, such as one in BLC, seldom has definitions. Outside
// them, each shared subterm of it has a name, and so has each abstraction that is not
// applied where it stands, as in a counted profile.
func NewPlaces(g *graph.Graph, scopes *scope.Scopes, programs int) *Places {
	ps := &Places{graph: g, scopes: scopes, names: []string{main: "main", runTime: "(runtime)"}, definitions: make([]uint32, len(g.Code))}
	type visit struct {
		node   graph.Node
		isHead bool // it is a function that is applied where it stands, or the body of an abstraction
	}
	for _, top := range g.Trees() {
		p, _ := g.Origin(top)
		if programs < len(g.Entries) && top >= g.Entries[programs] {
			ps.definitions[top] = runTime
		} else if len(p.Pos) == 0 && g.IsRoot(top) {
			ps.definitions[top] = unnamed + top
		}
		for todo := []visit{{top, true}}; len(todo) > 0; {
			v := stack.Pop(&todo)
			n, around := v.node, ps.definitions[v.node]
			if name, ok := ps.defines(n); ok {
				ps.definitions[n], ps.names = uint32(len(ps.names)), append(ps.names, name)
			} else if len(p.Pos) == 0 && g.Op(n) == asm.Grab && !v.isHead && (around == main || around >= unnamed) {
				ps.definitions[n] = unnamed + n
			}
			inherit := func(part graph.Node, isHead bool) {
				if !g.IsRoot(part) {
					ps.definitions[part], todo = ps.definitions[n], append(todo, visit{part, isHead})
				}
			}
			if g.Op(n) == asm.Push {
				inherit(g.Arg(n), false)
			}
			if g.Op(n) == asm.Push || g.Op(n) == asm.Grab {
				inherit(g.Next(n), true)
			}
		}
	}
	return ps
}

func (ps *Places) name(definition uint32) string {
	if definition < unnamed {
		return ps.names[definition]
	}
	n := definition - unnamed
	_, addr := ps.graph.Origin(n)
	if ps.graph.Op(n) == asm.Grab {
		return fmt.Sprintf("λ%s@%d", ps.graph.Name(n), addr)
	}
	return fmt.Sprintf("%s@%d", ps.names[main], addr)
}

func (ps *Places) defines(n graph.Node) (name string, ok bool) {
	p, addr := ps.graph.Origin(n)
	if d, ok := facts.DefAt(p, addr); ok {
		return p.Names[d.Name], true
	}
	return "", false
}

// Of returns the place of n. Code that the run time shares with a program, such as a pair's, is the program's.
func (ps *Places) Of(n graph.Node) Place {
	if ps.definitions[n] == runTime {
		n = ps.scopes.Earliest(n)
	}
	p, addr := ps.graph.Origin(n)
	place := Place{Definition: ps.name(ps.definitions[n]), Address: addr}
	if len(p.Pos) > 0 && p.Pos[addr].Line > 0 {
		pos := p.Pos[addr]
		place.File, place.Line, place.Column = p.Files[pos.File], pos.Line, pos.Column
	}
	return place
}
