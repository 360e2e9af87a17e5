package compiler

import (
	"slices"
	"strings"

	"lkvm/internal/source"
)

// checkRecursion refuses definitions of m that use each other, if one of roots
// leads to them. Imports have no cycles, so no other module can take part.
func (m *module) checkRecursion(roots []*definition) error {
	type visit struct {
		*definition
		next int // of its references
	}
	var suspects map[*definition]bool // nil for all
	if m.users != nil {
		suspects = m.suspects(roots)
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
			} else if !seen && used != nil && (suspects == nil || suspects[used]) {
				onPath[used], path = true, append(path, visit{used, 0})
			}
		}
	}
	return nil
}

// suspects returns a set of definitions that holds every cycle through the new
// ones. All that they lead to is such a set, and so is all that leads to them.
// Both are searched at the same pace, and the smaller is returned, so that a
// definition at either end of a long chain does not cost the whole chain.
func (m *module) suspects(added []*definition) map[*definition]bool {
	var down, up search
	for _, d := range added {
		down.add(d)
		up.add(d)
	}
	for len(down.queue) > 0 && len(up.queue) > 0 {
		refs, users := down.queue[0].refs, m.users[up.queue[0].name]
		if down.work+len(refs) <= up.work+len(users) {
			down.advance(len(refs))
			for _, ref := range refs {
				down.add(m.own[ref.name])
			}
		} else {
			up.advance(len(users))
			for _, user := range users {
				up.add(m.own[user.name])
			}
		}
	}
	if len(down.queue) == 0 {
		return down.seen
	}
	return up.seen
}

// A search goes through definitions breadth first.
type search struct {
	seen  map[*definition]bool
	queue []*definition
	work  int // the definitions and references that it has gone through
}

func (s *search) add(d *definition) {
	if s.seen == nil {
		s.seen = map[*definition]bool{}
	}
	if d != nil && !s.seen[d] {
		s.seen[d], s.queue = true, append(s.queue, d)
	}
}

func (s *search) advance(references int) { s.queue, s.work = s.queue[1:], s.work+1+references }

// describeCycle returns "a uses b, which uses a".
func describeCycle(members []string, verb string) string {
	const shown = 5
	rest := slices.Clone(members[1:min(len(members), shown)])
	if len(members) > shown {
		rest = append(rest, "…")
	}
	return members[0] + " " + verb + " " + strings.Join(append(rest, members[0]), ", which "+verb+" ")
}
