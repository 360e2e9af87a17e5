// Package term holds lambda terms, possibly shared, and measures, compares,
// prints and encodes them.
//
// A term is a graph of numbered nodes. A node's children have smaller numbers
// than the node, so a loop over the numbers stands in for recursion, and depth
// is never a limit. A variable names its [Binder], not a distance, so one node
// can stand at any number of places under that binder without being shifted.
package term

import (
	"lkvm/internal/raw"
	"lkvm/internal/source"
)

// A Kind tells the four forms of node apart.
type Kind uint8

// The forms of node.
const (
	Var  Kind = iota // a bound variable
	Free             // a free variable
	Lam              // an abstraction
	App              // an application
)

// A Node is the number of a node in its [Builder], counted from 0.
type Node uint32

// A Binder is the identity of a bound variable in its [Builder], counted from 0.
type Binder uint32

// MaxNodes is the most nodes that a Builder holds. Whoever builds from input
// of unbounded size must stop before it.
const MaxNodes = 1 << kindShift

const (
	kindShift = 30
	pageBits  = 16
	pageSize  = 1 << pageBits
)

// A node packs its kind above its first operand.
//
//	Var: binder    Free: name    Lam: body, binder    App: function, argument
type node struct{ first, second uint32 }

func (n node) kind() Kind   { return Kind(n.first >> kindShift) }
func (n node) left() uint32 { return n.first & (MaxNodes - 1) }

// A Builder makes terms from the leaves up. The zero value is ready to use.
//
// The caller keeps two rules: each Binder is given to Lam once, and every path
// from the root of a term to a Var passes through that Var's Lam.
type Builder struct {
	pages   [][]node // paged, so that growing never copies or doubles
	count   int
	binders []uint32 // the name of each binder
	names   source.Table
	owners  []Binder // by name: the binder that may keep it as its FreeName, or freeOwner
}

// Bind returns a new binder. Its name is a hint for printing and need not be unique.
func (b *Builder) Bind(name string) Binder {
	x := Binder(len(b.binders))
	id := b.intern(name, x)
	b.binders = append(b.binders, id)
	return x
}

// Var adds an occurrence of x.
func (b *Builder) Var(x Binder) Node { return b.add(Var, uint32(x), 0) }

// Free adds a free variable.
func (b *Builder) Free(name string) Node {
	id := b.intern(name, freeOwner)
	b.owners[id] = freeOwner
	return b.add(Free, id, 0)
}

// Lam adds the abstraction of body over x.
func (b *Builder) Lam(x Binder, body Node) Node { return b.add(Lam, uint32(body), uint32(x)) }

// App adds the application of fun to arg.
func (b *Builder) App(fun, arg Node) Node { return b.add(App, uint32(fun), uint32(arg)) }

// Term returns the term whose root is the given node. Building may go on.
func (b *Builder) Term(root Node) Term { return Term{b, root} }

// Len returns the number of nodes added so far.
func (b *Builder) Len() int { return b.count }

// Bytes returns the memory that the nodes and binders take.
func (b *Builder) Bytes() int64 { return 8*int64(b.count) + 4*int64(cap(b.binders)) }

func (b *Builder) add(kind Kind, first, second uint32) Node {
	page := b.count >> pageBits
	if page == len(b.pages) {
		b.addPages()
	}
	b.pages[page] = append(b.pages[page], node{uint32(kind)<<kindShift | first, second})
	b.count++
	return Node(b.count - 1)
}

// start gives an empty Builder room for a small term, in one allocation.
func (b *Builder) start() {
	room := new(struct {
		pages   [1][]node
		names   [8]string
		nodes   [32]node
		binders [12]uint32
		owners  [8]Binder
	})
	room.pages[0] = room.nodes[:0]
	b.pages, b.names.Names, b.binders, b.owners = room.pages[:], room.names[:0], room.binders[:0], room.owners[:0]
}

// addPages starts small, so that a small term is cheap, and ends in large slabs.
func (b *Builder) addPages() {
	const maxSlab = 32 // pages
	if len(b.pages) == 0 {
		b.start()
		return
	}
	slab := raw.Dense[node](min(len(b.pages), maxSlab) * pageSize)
	for ; len(slab) > 0; slab = slab[pageSize:] {
		b.pages = append(b.pages, slab[:0:pageSize])
	}
}

func (b *Builder) at(n Node) node { return b.pages[n>>pageBits][n&(pageSize-1)] }

// A Term is a node together with the graph it belongs to. It is small and is
// passed by value. The zero Term is no term at all.
type Term struct {
	graph *Builder
	root  Node
}

// IsZero reports whether t is no term.
func (t Term) IsZero() bool { return t.graph == nil }

// Node returns the number of t's root. Two subterms of one term are shared
// exactly when their numbers are equal.
func (t Term) Node() Node { return t.root }

// Kind returns the form of t's root.
func (t Term) Kind() Kind { return t.graph.at(t.root).kind() }

// Fun returns the function of an App.
func (t Term) Fun() Term { return Term{t.graph, Node(t.graph.at(t.root).left())} }

// Arg returns the argument of an App.
func (t Term) Arg() Term { return Term{t.graph, Node(t.graph.at(t.root).second)} }

// Body returns the body of a Lam.
func (t Term) Body() Term { return t.Fun() }

// Binder returns the binder of a Lam or a Var.
func (t Term) Binder() Binder {
	n := t.graph.at(t.root)
	if n.kind() == Lam {
		return Binder(n.second)
	}
	return Binder(n.left())
}

// Name returns the name of a Free, or the hint of the binder of a Lam or a Var.
// Two binders may have one hint; [Term.FreeName] tells them apart.
func (t Term) Name() string {
	if n := t.graph.at(t.root); n.kind() == Free {
		return t.graph.names.Names[n.left()]
	}
	return t.graph.names.Names[t.graph.binders[t.Binder()]]
}
