package steps

import "slices"

// A rewriter makes one term from another. It renames a binder only if that
// would capture, and gives all binders of one name the same new one.
type rewriter struct {
	*store
	term    *node // that is rewritten
	names   *nameSupply
	renamed map[string]string
	clashed map[*node]bool // the abstractions that have been renamed
	ahead   bool           // those are renamed wherever they are copied; see [rewriter.apart]
}

// renamings returns those made so far.
func (r *rewriter) renamings() []Renaming {
	if r.names == nil {
		return nil
	}
	return r.names.made
}

// rename returns the new name of an abstraction.
func (r *rewriter) rename(old *node) string {
	name := old.name
	if r.names == nil {
		r.clashed = map[*node]bool{}
		taken := map[string]bool{}
		for n := range r.nodesOf(r.term, true, everything) {
			taken[n.name] = true
		}
		r.names, r.renamed = newNameSupply(func(name string) bool { return taken[name] }), map[string]string{}
	}
	if r.clashed[old] = true; r.renamed[name] == "" {
		r.renamed[name] = r.names.fresh(name)
	}
	return r.renamed[name]
}

// rebind returns the abstraction old with a new body. The caller tells whether it would capture a bound variable.
func (r *rewriter) rebind(old, body *node, captures bool) *node {
	name := old.name
	if !r.keepNames && (captures || r.shows(body, name) || r.clashed[old] && r.ahead) {
		name = r.rename(old)
	}
	return r.abstraction(name, old.addr, body)
}

// A rewriting says how to copy a term.
type rewriting struct {
	replace  func(place) *node // returns nil for a place that is to be copied from its parts
	anyDepth bool              // replace does not look at the depth
	// exposed has the names of the bound variables that come in with the
	// replacement of the variable with index 0. No binder above it may keep one.
	exposed map[string]bool
}

// A copied is the copy of a place.
type copied struct {
	*node
	hadZero bool // the place had the variable that has index 0 at the root
}

// copy rewrites root from the leaves up, and each shared part once. A definition that is copied is unfolded.
func (r *rewriter) copy(root *node, how rewriting) *node {
	done := map[place]copied{}
	for todo := []place{{root, 0}}; len(todo) > 0; {
		if !r.running() {
			return root
		}
		p := todo[len(todo)-1]
		if done[p].node != nil {
			todo = todo[:len(todo)-1]
			continue
		} else if n := how.replace(p); n != nil {
			done[p] = copied{n, p.kind == variable && p.index() == p.depth}
			continue
		}
		first, second := p.parts()
		if how.anyDepth {
			first.depth = 0
		}
		switch left, right := done[first], done[second]; {
		case left.node == nil:
			todo = append(todo, first)
		case p.kind == definition:
			done[p] = left
		case p.kind == abstraction:
			done[p] = copied{r.rebind(p.node, left.node, left.hadZero && how.exposed[p.name]), left.hadZero}
		case right.node == nil:
			todo = append(todo, second)
		default:
			done[p] = copied{r.application(left.node, right.node), left.hadZero || right.hadZero}
		}
	}
	return done[place{root, 0}].node
}

// loose returns the replacement that applies f to each variable bound outside the term.
func loose(f func(place) *node) func(place) *node {
	return func(p place) *node {
		switch {
		case p.isClosed():
			return p.node
		case p.kind == variable:
			return f(p)
		}
		return nil
	}
}

// shift moves n under so many more binders.
func (r *rewriter) shift(n *node, by int) *node {
	if by == 0 || n.reach == 0 {
		return n
	}
	return r.copy(n, rewriting{replace: loose(func(p place) *node { return r.variable(uint32(int(p.index()) + by)) })})
}

// beta contracts (\x. body) arg.
func (r *rewriter) beta(f focus) *node {
	body, arg, exposed := f.left.unfolded().left, f.right, map[string]bool{}
	if !r.keepNames {
		scope := f.scope()
		for index := range r.looseIndices(arg) {
			exposed[scope[len(scope)-1-int(index)]] = true
		}
	}
	shifted := map[uint32]*node{} // arg, by depth
	return r.copy(body, rewriting{
		replace: loose(func(p place) *node {
			if p.index() > p.depth {
				return r.variable(p.index() - 1)
			} else if shifted[p.depth] == nil {
				shifted[p.depth] = r.shift(arg, int(p.depth))
			}
			return shifted[p.depth]
		}),
		exposed: exposed,
	})
}

// eta contracts \x. t x.
func (r *rewriter) eta(f focus) *node { return r.shift(f.left.left, -1) }

// contract returns what a beta or an eta redex becomes.
func (r *rewriter) contract(f focus) *node {
	if f.kind == abstraction {
		return r.eta(f)
	}
	return r.beta(f)
}

// apart returns the whole term as it was, but with the renamings that r has made
// to rewrite it at f. The same rewriting of that term needs none.
func (r *rewriter) apart(f focus) *node {
	r.ahead = true
	if f.kind != application {
		return r.plug(f, f.node)
	}
	function := r.copy(f.left, rewriting{anyDepth: true, replace: func(p place) *node {
		if p.kind == abstraction || p.kind == application {
			return nil
		}
		return p.node
	}})
	return r.plug(f, r.application(function, f.right))
}

// unfoldAll returns the term with no definition left in it.
func (r *rewriter) unfoldAll() *node {
	return r.copy(r.term, rewriting{anyDepth: true, replace: func(p place) *node {
		if p.has(folded) {
			return nil
		}
		return p.node
	}})
}

// plug returns the whole term, with n in the place of f.
func (r *rewriter) plug(f focus, n *node) *node {
	for _, t := range slices.Backward(f.path) {
		switch {
		case !r.running():
			return r.term
		case t.kind == abstraction:
			n = r.rebind(t.node, n, false)
		case t.way == left:
			n = r.application(n, t.right)
		default:
			n = r.application(t.left, n)
		}
	}
	return n
}
