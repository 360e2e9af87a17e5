package compiler

import (
	"slices"

	"lkvm/internal/source"
)

// A body is a term whose bound variables point to their binders. Its other
// names are references, which a module gives a meaning to.
type body struct {
	nodes   []node // the root is the last
	binders []binder
	refs    []reference
}

func (b *body) root() nodeID { return nodeID(len(b.nodes) - 1) }

type (
	nodeID   int32
	binderID int32
)

// none is no node and no binder.
const none = -1

type form uint8

const (
	variableForm    form = iota // bound by binder
	referenceForm               // refs[right]
	abstractionForm             // of left over binder
	applicationForm             // of left to right
	letForm                     // an application whose left is the abstraction that names right
)

type node struct {
	form        form
	left, right nodeID
	binder      binderID
	at          source.Place
}

type binder struct {
	name     string
	at       source.Place
	outer    binderID // the one whose scope this is in
	shadowed binderID // the one that had the name before
	isLet    bool     // or a definition's own name
	used     bool
}

// A reference is a name that no lambda or let binds: a definition, a numeral
// or a free variable.
type reference struct {
	name  string
	at    source.Place
	under binderID // the innermost in scope
}

// A resolver makes a body from a syntax tree.
type resolver struct {
	body
	pieces    *pieces
	err       error // of a later piece; after it the body means nothing
	scope     map[string]binderID
	innermost binderID
	pending   []prefix
}

// A prefix is "function \binder." or "function let binder = value in". It waits
// for the rest of its expression.
type prefix struct {
	function, value nodeID
	binder          binderID
}

// resolve returns the body of a definition or a term. A definition's own name
// is binder 0.
func resolve(p *pieces) (body, error) {
	s, err := p.parse(0)
	if err != nil {
		return body{}, err
	}
	r := resolver{pieces: p, scope: map[string]binderID{}, innermost: none}
	r.reserve()
	if s.Definition != nil {
		r.value(s.Definition)
	} else {
		r.expression(s.Term)
	}
	return r.body, r.err
}

// reserve makes room for the body, so that a large one is not copied as it grows.
func (r *resolver) reserve() {
	var count [endToken]int
	for _, t := range r.pieces.tokens {
		count[t.kind]++
	}
	binders := count[binderToken] + 2*count[definedToken]
	r.nodes, r.binders = make([]node, 0, 2*count[nameToken]+binders), make([]binder, 0, binders)
}

func (r *resolver) add(n node) nodeID {
	r.nodes = append(r.nodes, n)
	return r.root()
}

func (r *resolver) bind(name string, at source.Place, isLet bool) binderID {
	shadowed, ok := r.scope[name]
	if !ok {
		shadowed = none
	}
	r.binders = append(r.binders, binder{name: name, at: at, outer: r.innermost, shadowed: shadowed, isLet: isLet})
	r.innermost = binderID(len(r.binders) - 1)
	r.scope[name] = r.innermost
	return r.innermost
}

// unbind ends the scope of the innermost binder.
func (r *resolver) unbind() {
	b := r.binders[r.innermost]
	if r.innermost = b.outer; b.shadowed == none {
		delete(r.scope, b.name)
	} else {
		r.scope[b.name] = b.shadowed
	}
}

// abstract ends the scope of the innermost binder, and returns its abstraction.
func (r *resolver) abstract(body nodeID) nodeID {
	x := r.innermost
	r.unbind()
	return r.add(node{form: abstractionForm, left: body, binder: x, at: r.binders[x].at})
}

// apply returns the application, or just the argument if there is no function.
func (r *resolver) apply(function, argument nodeID) nodeID {
	if function == none || r.err != nil {
		return argument
	}
	return r.add(node{form: applicationForm, left: function, right: argument, at: r.nodes[function].at})
}

func (r *resolver) name(name string, at source.Place) nodeID {
	if x, ok := r.scope[name]; ok {
		r.binders[x].used = true
		return r.add(node{form: variableForm, binder: x, at: at})
	}
	r.refs = append(r.refs, reference{name, at, r.innermost})
	return r.add(node{form: referenceForm, right: nodeID(len(r.refs) - 1), at: at})
}

func (r *resolver) expression(e *expression) nodeID {
	base := len(r.pending)
	t := nodeID(none)
	for ; e != nil; e = r.rest(e) {
		for _, s := range e.Segments {
			t = r.segment(t, s)
		}
	}
	if r.err != nil {
		return 0
	}
	for _, p := range slices.Backward(r.pending[base:]) {
		if t = r.abstract(t); p.value != none {
			t = r.add(node{form: letForm, left: t, right: p.value, binder: p.binder, at: r.nodes[t].at})
		}
		t = r.apply(p.function, t)
	}
	r.pending = r.pending[:base]
	return t
}

// rest parses what follows e in the same expression, and returns nil if nothing does.
func (r *resolver) rest(e *expression) *expression {
	rest := e.Segments[len(e.Segments)-1].Rest
	if rest == nil || r.err != nil {
		return nil
	}
	var s *statement
	if s, r.err = r.pieces.parse(r.pieces.startOf(rest[0])); r.err != nil {
		return nil
	}
	return s.Term
}

// segment returns the application so far, where it was t before the segment.
func (r *resolver) segment(t nodeID, s *segment) nodeID {
	for _, h := range s.Heads {
		r.head(t, h)
		t = none
	}
	for _, name := range s.Names {
		t = r.apply(t, r.name(name.Value, placeOf(name)))
	}
	if s.Group != nil {
		t = r.apply(t, r.expression(s.Group))
	}
	return t
}

// head opens the scopes of a lambda or a let, which is an argument of function.
func (r *resolver) head(function nodeID, h *head) {
	for _, x := range h.Binders {
		r.pending = append(r.pending, prefix{function, none, r.bind(x.Value, placeOf(x), false)})
		function = none
	}
	for _, b := range h.Bindings {
		value := r.value(b)
		r.pending = append(r.pending, prefix{function, value, r.bind(b.Name[0].Value, placeOf(b.Name[0]), true)})
		function = none
	}
}

// value returns the right-hand side of a binding, made recursive if it uses its own name.
func (r *resolver) value(b *binding) nodeID {
	at := placeOf(b.Name[0])
	self := r.bind(b.Name[0].Value, at, true)
	t := r.expression(&b.Value)
	if r.err != nil {
		return t
	}
	if !r.binders[self].used {
		r.unbind()
		return t
	}
	t = r.abstract(t)
	return r.apply(r.fixedPoint(at), t)
}

// fixedPoint returns \f. (\x. x x) (\x. f (x x)).
func (r *resolver) fixedPoint(at source.Place) nodeID {
	selfApplication := func() nodeID { return r.apply(r.name("x", at), r.name("x", at)) }
	r.bind("f", at, false)
	r.bind("x", at, false)
	omega := r.abstract(selfApplication())
	r.bind("x", at, false)
	step := r.abstract(r.apply(r.name("f", at), selfApplication()))
	return r.abstract(r.apply(omega, step))
}
