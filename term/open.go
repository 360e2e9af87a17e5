package term

import (
	"lkvm/internal/fresh"
	"lkvm/internal/source"
)

// FreeName returns the name by which a variable goes in a subterm that does not
// bind it. Printing, [Equal] and every package that takes a term use this name.
//
// For a Free it is the Name. For a Var or a Lam it differs from that of every
// other binder and every Free of the same Builder, so the subterms of one term
// never confuse two variables. The first binder with a hint keeps the hint,
// unless a Free has that name; the others add their number to it. The name may
// therefore change while the Builder still grows. It takes constant time.
func (t Term) FreeName() string {
	if t.Kind() == Free || t.graph.keepsHint(t.Binder()) {
		return t.Name()
	}
	name := fresh.Digits.Name(t.Name(), int(t.Binder()))
	for t.graph.hasName(name) {
		name += "'"
	}
	return name
}

// freeOwner is the owner of a name that a Free has.
const freeOwner = ^Binder(0)

// keepsHint reports whether the FreeName of x is its hint.
func (b *Builder) keepsHint(x Binder) bool {
	id := b.binders[x]
	return b.owners[id] == x && source.IsName(b.names.Names[id])
}

func (b *Builder) hasName(name string) bool {
	_, ok := b.names.Find(name)
	return ok
}

// intern returns the number of a name. A name that is new gets the given owner.
func (b *Builder) intern(name string, owner Binder) uint32 {
	if b.pages == nil {
		b.start()
	}
	id := b.names.ID(name)
	if int(id) == len(b.owners) {
		b.owners = append(b.owners, owner)
	}
	return id
}

// sameBinders returns a Builder with no nodes, in which each of b's binders has
// the same number, hint and FreeName.
func (b *Builder) sameBinders() *Builder {
	c := &Builder{}
	c.start()
	c.binders = append(c.binders, b.binders...)
	for id, name := range b.names.Names {
		c.intern(name, b.owners[id])
	}
	return c
}
