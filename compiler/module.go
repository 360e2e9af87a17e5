package compiler

import (
	"maps"
	"slices"
	"strings"

	"lkvm/asm"
	"lkvm/internal/source"
)

// A definition is a named term, or the term to run, which has no name.
type definition struct {
	name string
	home *module // gives its references their meaning
	file *source.File
	at   source.Place
	body
	verbatim bool // its text is plain lam, and so can be saved as it is

	code    *asm.Program // in place of a body: a value of [Scope.Bind]
	numeral uint32       // with neither: a Church numeral
	span    asm.Span     // of a numeral: its first use
}

// length returns the most instructions that d takes.
func (d *definition) length() int {
	if d.code != nil {
		return len(d.code.Code)
	} else if d.tree == nil {
		return 2*int(d.numeral) + 3
	}
	return d.size
}

// A module is the top-level names of a file.
type module struct {
	own     map[string]*definition
	imports []imported // in the order of the source
	others  []*module  // all that it imports, directly or not; the first hides the rest
}

// An imported is a module, and the path by which it was found.
type imported struct {
	path string
	*module
}

// lookup returns the definition that name stands for in m, or nil.
func (m *module) lookup(name string) *definition {
	if d := m.own[name]; d != nil {
		return d
	}
	for _, other := range m.others {
		if d := other.own[name]; d != nil {
			return d
		}
	}
	return nil
}

// names yields the names that m has a definition for, in no order, some of them twice.
func (m *module) names(yield func(string) bool) {
	for _, each := range append([]*module{m}, m.others...) {
		for name := range each.own {
			if !yield(name) {
				return
			}
		}
	}
}

// clone returns a module like m, whose definitions are its own.
func (m *module) clone() *module {
	c := *m
	c.own = make(map[string]*definition, len(m.own))
	for name, d := range m.own {
		copied := *d
		copied.home, c.own[name] = &c, &copied
	}
	return &c
}

// update adds definitions and imports to m.
func (m *module) update(own map[string]*definition, imports []imported) {
	if len(m.own) > 0 {
		merged := maps.Clone(m.own)
		maps.Copy(merged, own)
		own = merged
	}
	kept := slices.DeleteFunc(slices.Clone(m.imports), func(old imported) bool {
		return slices.ContainsFunc(imports, func(i imported) bool { return i.path == old.path })
	})
	m.own = own
	m.setImports(append(kept, imports...))
}

// setImports orders the imported modules: a later import hides an earlier one.
func (m *module) setImports(imports []imported) {
	m.imports, m.others = imports, nil
	seen := map[*module]bool{}
	for _, each := range slices.Backward(imports) {
		if seen[each.module] {
			continue
		}
		for _, other := range append([]*module{each.module}, each.others...) {
			if !seen[other] {
				seen[other], m.others = true, append(m.others, other)
			}
		}
	}
}

// checkRecursion refuses definitions of m that use each other, if one of roots
// leads to them. Imports have no cycles, so no other module can take part.
func (m *module) checkRecursion(roots []*definition) error {
	type visit struct {
		*definition
		next int // of its references
	}
	onPath := make(map[*definition]bool, len(roots)) // false once it is finished
	for _, root := range roots {
		if _, seen := onPath[root]; seen {
			continue
		}
		onPath[root] = true
		for path := []visit{{root, 0}}; len(path) > 0; {
			top := &path[len(path)-1]
			if top.next == len(top.refs) {
				onPath[top.definition], path = false, path[:len(path)-1]
				continue
			}
			ref := top.refs[top.next]
			top.next++
			used := m.own[ref.name]
			if active, seen := onPath[used]; active {
				var cycle []string
				for _, v := range path[slices.IndexFunc(path, func(v visit) bool { return v.definition == used }):] {
					cycle = append(cycle, source.Quote(v.name))
				}
				return errorAt(top.file, ref.at, "mutual recursion is not supported: %s; pass one to the other as an argument, or define one in a `let` inside the other", describeCycle(cycle, "uses"))
			} else if !seen && used != nil {
				onPath[used], path = true, append(path, visit{used, 0})
			}
		}
	}
	return nil
}

// describeCycle returns "a uses b, which uses a".
func describeCycle(members []string, verb string) string {
	const shown = 5
	rest := slices.Clone(members[1:min(len(members), shown)])
	if len(members) > shown {
		rest = append(rest, "…")
	}
	return members[0] + " " + verb + " " + strings.Join(append(rest, members[0]), ", which "+verb+" ")
}
