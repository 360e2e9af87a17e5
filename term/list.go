package term

import (
	"lkvm/internal/sparse"
	"lkvm/internal/stack"
)

// List returns the items of t, if it is a list: \p. p head tail, where head and
// tail do not use p, with \t. \f. f at the end. It does not evaluate t.
func (t Term) List() (items []Term, ok bool) { return NewListReader(t).List(t) }

// Bytes returns the string that t is, if it is a list of lists of eight bits, as
// binary lambda calculus has them: the most significant bit comes first, and 0
// is \t. \f. t. It does not evaluate t.
func (t Term) Bytes() (text []byte, ok bool) {
	r := NewListReader(t)
	items, ok := r.List(t)
	if !ok {
		return nil, false
	}
	text = make([]byte, len(items))
	var bits []Term
	for i, item := range items {
		if bits, ok = r.appendItems(bits[:0], item); !ok || len(bits) != 8 {
			return nil, false
		}
		for _, bit := range bits {
			isZero, isBit := bit.Bool()
			if !isBit {
				return nil, false
			}
			if text[i] <<= 1; !isZero {
				text[i]++
			}
		}
	}
	return text, true
}

// A ListReader takes apart the lists within one term. It looks at the term once,
// so lists of lists are read in linear time, however deep they are.
type ListReader struct{ nodes, binders tally }

// A tally counts the edges that lead to each node, or to the variables of each binder.
type tally struct {
	index sparse.Index
	uses  []use
}

// add reports whether the key is new.
func (c *tally) add(key uint32) bool {
	i, isNew := c.index.Add(key)
	if isNew {
		c.uses = append(c.uses, usedOnce)
	} else {
		c.uses[i] = usedOften
	}
	return isNew
}

func (c *tally) isUsedOnce(key uint32) bool {
	i, ok := c.index.Find(key)
	return ok && c.uses[i] == usedOnce
}

// NewListReader returns a reader for t and its subterms.
func NewListReader(t Term) *ListReader {
	r := &ListReader{}
	if t.IsZero() {
		return r
	}
	for todo := []Node{t.root}; len(todo) > 0; {
		switch part := t.graph.Term(stack.Pop(&todo)); {
		case part.Kind() == Var:
			r.binders.add(uint32(part.Binder()))
		case part.Kind() == Free || !r.nodes.add(uint32(part.root)):
		case part.Kind() == Lam:
			todo = append(todo, part.Body().root)
		default:
			todo = append(todo, part.Fun().root, part.Arg().root)
		}
	}
	return r
}

// List is like [Term.List], for a subterm of the reader's term.
func (r *ListReader) List(t Term) (items []Term, ok bool) { return r.appendItems(nil, t) }

func (r *ListReader) appendItems(items []Term, t Term) ([]Term, bool) {
	if t.IsZero() {
		return nil, false
	}
	for ; r.isPair(t); t = t.Body().Arg() {
		items = append(items, t.Body().Fun().Arg())
	}
	if value, isBool := t.Bool(); !isBool || value {
		return nil, false
	}
	return items, true
}

// isPair reports whether t is \p. p head tail, with no other use of p.
func (r *ListReader) isPair(t Term) bool {
	if t.Kind() != Lam || t.Body().Kind() != App || t.Body().Fun().Kind() != App {
		return false
	}
	first := t.Body().Fun()
	return first.Fun().isVar(t.Binder()) && r.binders.isUsedOnce(uint32(t.Binder())) && r.nodes.isUsedOnce(uint32(first.root))
}
