package steps

// A nameSet is a set of numbers, each of which stands for the name of a free
// variable or a definition. It never changes, so the sets of a term's nodes
// share their memory, and looking a name up needs no search through the term.
//
// It is a binary tree of words. Word 0 is the root, and word n is word (n-1)/2
// of one of the two subtrees, so the depth is logarithmic.
type nameSet struct {
	word uint64
	more *[2]nameSet // nil if both are empty
}

const wordBits = 64

// below returns the subtree that holds a number beyond the first word, and its number there.
func below(n int) (side, there int) {
	word := n/wordBits - 1
	return word % 2, word/2*wordBits + n%wordBits
}

func singleton(n int) nameSet {
	if n < wordBits {
		return nameSet{word: 1 << n}
	}
	side, there := below(n)
	s := nameSet{more: new([2]nameSet)}
	s.more[side] = singleton(there)
	return s
}

func (s nameSet) has(n int) bool {
	if n < wordBits {
		return s.word&(1<<n) != 0
	}
	side, there := below(n)
	return s.more != nil && s.more[side].has(there)
}

// union returns the numbers of both sets. What it allocates counts as nodes.
func (s *store) union(a, b nameSet) nameSet {
	switch a.word |= b.word; {
	case a.more == nil:
		a.more = b.more
	case b.more != nil && b.more != a.more:
		both := [2]nameSet{s.union(a.more[0], b.more[0]), s.union(a.more[1], b.more[1])}
		if both == *b.more {
			a.more = b.more
		} else if both != *a.more {
			a.more = new(both)
			s.nodes++
		}
	}
	return a
}

// global returns the set of just one name, which it numbers if it is new.
func (s *store) global(name string) nameSet {
	if s.keepNames { // then nothing asks what a term shows
		return nameSet{}
	}
	return singleton(int(s.names.ID(name)))
}

// shows reports whether n shows a free variable or a definition of a name.
func (s *store) shows(n *node, name string) bool {
	id, ok := s.names.Find(name)
	return ok && n.globals.has(int(id))
}
