package machines

import "lkvm/term"

// decode returns the term that the state stands for: the code applied to the
// stack, with the environment substituted. Each entry is decoded once and
// shared, so the term is no larger than the state.
func (s *state) decode() (t term.Term, status Status) {
	d := decoder{state: s, out: new(term.Builder)}
	status = guard(func() Status {
		root := d.code(s.code)
		for rest := s.stack; rest != none; {
			root = d.out.App(root, d.code(s.pop(&rest)))
			d.checkMemory()
		}
		t = d.out.Term(root)
		return Done
	})
	return t, status
}

// forgetDecoding readies the store for another decode.
func (s *store) forgetDecoding() {
	for _, page := range s.pages {
		for i := range page {
			page[i].decoded = false
		}
	}
}

type decoder struct {
	*state
	out       *term.Builder
	collected bool
}

// code decodes one code, children first. The link of a cell leads back to its
// parent until the cell is decoded, and then holds its decoding.
func (d *decoder) code(root ref) term.Node {
	for r := d.descend(none, root); r != none; {
		c := d.at(r)
		left, right := c.children()
		next := d.descend(r, left)
		if next == r {
			next = d.descend(r, right)
		}
		if next == r {
			next = c.link
			c.link, c.decoded = ref(d.build(c)), true
			d.checkMemory()
		}
		r = next
	}
	return d.decoding(root)
}

// descend returns child if it has yet to be decoded, and otherwise parent.
func (d *decoder) descend(parent, child ref) ref {
	if child == none || d.at(child).decoded {
		return parent
	}
	d.at(child).link = parent
	return child
}

func (d *decoder) decoding(r ref) term.Node { return term.Node(d.at(r).link) }

func (d *decoder) build(c *cell) term.Node {
	switch c.kind {
	case app:
		return d.out.App(d.decoding(c.left), d.decoding(c.right))
	case lam:
		return d.out.Lam(d.out.Term(d.decoding(c.left)).Binder(), d.decoding(c.right))
	case defined, alias:
		return d.decoding(c.left)
	case free:
		return d.out.Free(d.names.source[c.right].text)
	default:
		return d.out.Var(d.out.Bind(d.names.source[c.right].text))
	}
}

// checkMemory stops unless the live cells and the term so far fit the limit.
func (d *decoder) checkMemory() {
	d.tick()
	for !d.notePeak(d.out.Bytes()) || d.out.Len() >= term.MaxNodes-1 {
		if d.collected {
			panic(stop(MaxMemory))
		}
		d.collect()
		d.collected = true
	}
}
