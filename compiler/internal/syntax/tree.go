// Package syntax reads source, in any of its notations, as a [Tree].
//
// Text goes through these stages a few thousand tokens at a time, so neither
// its length nor its depth costs more than the tree does:
//
//	scan.go      text → tokens; latex.go skips and translates LaTeX's markup, and pasted.go Wikipedia's duplicates
//	mark.go      which names are bound or defined
//	lisp.go      in place of those two: S-expressions → marked tokens
//	layout.go    tokens → items: imports, definitions, terms, and the parts of claims (claim.go)
//	parse.go     an item → groups, each of some shape; letters.go splits their names
//	literal.go   lists and strings → the cells that they stand for
//	shape.go     a shape → its meaning, which participle finds once, by grammar.go
//	explain.go   a token that fits no shape → an error
//
// dialect.go settles what a text shows too late for one pass.
package syntax

import (
	"slices"
	"sync"

	"lkvm/internal/source"
)

// A Tree holds the terms of a file.
//
// A term is a list of cells, in the order of the text. Each binder and each let
// reaches to the end of its list, and atoms that stand together are applied:
//
//	f (g a) \x. let y = x in y
//
//	Name f · Group ↓ · Binder x · Let ↓ · Name y
//	         Name g · Name a      Self y · Name x
type Tree struct {
	Cells []Cell
	Names []string
	Items []Item
	Dialect
	Clues

	places  []source.Place // by cell, if they are kept
	firsts  []source.Place // else by name: where it first stands
	extents []Extent       // by cell, if they are kept
}

// trees keeps those that have been released.
var trees sync.Pool

// newTree returns an empty tree with room for some cells.
func newTree(room int, places bool) *Tree {
	t, _ := trees.Get().(*Tree)
	if t == nil {
		t = new(Tree)
	}
	if t.Cells = slices.Grow(t.Cells, room); places {
		t.places = slices.Grow(t.places, room)
	} else {
		t.places = nil
	}
	return t
}

// Release lets the memory of a small tree serve another. Nothing may use t afterwards.
func (t *Tree) Release() {
	if t.Bytes() < 1<<16 {
		*t = Tree{Cells: t.Cells[:0], Names: t.Names[:0], Items: t.Items[:0], places: t.places[:0]}
		trees.Put(t)
	}
}

// HasPlaces reports whether t knows where each cell stands.
func (t *Tree) HasPlaces() bool { return t.places != nil }

// Place returns where a cell stands. A tree without places has only that of the
// first occurrence of the cell's name, so the cell must have one.
func (t *Tree) Place(cell uint32) source.Place {
	if t.places == nil {
		return t.firsts[t.Cells[cell].Value()]
	}
	return t.places[cell]
}

// Bytes returns the memory that t takes.
func (t *Tree) Bytes() int64 {
	const cell, place, extent, name, item = 4, 12, 12, 64, 400 // an item, with the definition that is made of it
	return cell*int64(cap(t.Cells)) + place*int64(cap(t.places)) + extent*int64(cap(t.extents)) +
		name*int64(len(t.Names)) + item*int64(len(t.Items))
}

// Clues are what a text shows of the way in which it was meant.
type Clues struct {
	// NamedLambda is set if a lambda has a dot after its names, or a word right
	// after it, and BareLambda if one has neither, as in de Bruijn's notation.
	NamedLambda, BareLambda bool
	// HasClaims is set if the text has one.
	HasClaims bool
	// TooDeep is set if the text is nested past the limit, in any notation.
	TooDeep bool
	// Define is where the first comment that starts with #define stands.
	Define source.Place
	// RunOn is where a line in a let first looks like "f x = t", but has been
	// read as more of the binding above it, and then "x = t".
	RunOn source.Place
	// Lone has the offsets of the first square brackets around one atom, and
	// Substitutions of those around "x ↦ t".
	Lone, Substitutions []uint32

	stumbled   uint32 // the offset of the token that did not fit
	parameters bool   // some binding has them
	markup     markup
}

// An Item is an import, a definition, a term, or a part of a claim. Only an import has no cells.
type Item struct {
	Kind       ItemKind
	At         source.Place // of its first token; for an import, of its string
	End        uint32       // the offset after its text
	From, To   uint32       // its cells
	Root       uint32       // the first cell of its outermost list
	Text       string       // the path of an import, the name of a claim, or the relation of a step
	JoinedLine source.Place // of a term: its first line that looks like a term of its own
}

// An ItemKind tells the items apart.
type ItemKind uint8

// The kinds of item.
const (
	Term ItemKind = iota
	Definition
	Import
	Eval // the start of a claim whose last term is to be normal
	Conf // and of any other claim
	Step // of the claim before it
)

// InClaim reports whether an item of this kind is a part of a claim.
func (k ItemKind) InClaim() bool { return k >= Eval }

// A Cell is a part of a term: a [Form], two marks and a value.
type Cell uint32

// A Form says what a cell's value is.
type Form uint8

// The forms. The first three are atoms.
const (
	Name     Form = iota // an index into Names
	Group                // the first cell of a list in parentheses
	Variable             // left for whoever finds the binders of names
	Binder               // the index of the name that a lambda binds
	Nameless             // none: a lambda in de Bruijn's notation
	Let                  // the first cell of a binding's list
	Self                 // first in a binding's list: the index of its name
)

const (
	valueBits = 27
	maxCells  = 1 << valueBits
	formShift = valueBits + 2

	last Cell = 1 << valueBits
	// Used is a mark for the binders that some variable refers to.
	Used Cell = 1 << (valueBits + 1)
	// AfterBinder is the same mark on a name: it follows a binder with no dot between them.
	AfterBinder = Used
)

// Form returns the form of c.
func (c Cell) Form() Form { return Form(c >> formShift) }

// Value returns the value of c.
func (c Cell) Value() uint32 { return uint32(c) & (maxCells - 1) }

// IsAtom reports whether c is a name, a variable or a group.
func (c Cell) IsAtom() bool { return c.Form() <= Variable }

// IsLast reports whether c ends its list.
func (c Cell) IsLast() bool { return c&last != 0 }

// With returns c with another form and value.
func (c Cell) With(f Form, value uint32) Cell {
	return c&(last|Used) | Cell(f)<<formShift | Cell(value)
}
