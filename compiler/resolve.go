package compiler

import (
	"strconv"
	"strings"
	"sync"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// A body is a term whose names have been resolved, in place in its tree. The
// value of a Variable is its level: how many binders enclose its own. That of a
// Name is now an index into refs, which a module gives a meaning to.
type body struct {
	tree    *syntax.Tree
	item    *syntax.Item
	refs    []reference
	binders []binder // those around the references
	size    int      // the most instructions that it takes
}

// A reference is a name that no lambda or let binds: a definition, a numeral
// or a free variable.
type reference struct {
	name  string
	at    source.Place // of its first use
	cell  uint32       // of that use
	under binderID     // the innermost in scope there
}

// A binderID is an index into body.binders, or none.
type binderID int32

const none binderID = -1

type binder struct {
	cell  uint32
	outer binderID // the one whose scope this is in
	isLet bool     // or a definition's own name
}

// A resolver resolves the items of one tree.
type resolver struct {
	*body
	watch         *watch
	steps         int // cells so far, for the watch
	file          *source.File
	syntax        Syntax
	usesOutermost bool // a de Bruijn index has meant the outermost lambda around it

	names   []meaning // by the tree's name
	scope   []binding // by level
	lambdas []uint32  // the levels of the nameless binders in scope
	returns []position
	met     []uint32 // the names of refs
}

// A meaning is what a name stands for. Each part is stored plus 1, so 0 is none.
type meaning struct{ level, ref uint32 }

type binding struct {
	cell     uint32
	name     uint32
	shadowed uint32   // the level that the name had before, plus 1
	id       binderID // once a reference has needed one
	isLet    bool
}

// A position is a cell to go on from, with the number of binders in scope there.
type position struct{ cell, level uint32 }

// resolvers keeps the stacks of resolvers, for the sake of short texts.
var resolvers sync.Pool

func newResolver(w *watch, f *source.File, t *syntax.Tree, s Syntax) *resolver {
	r, _ := resolvers.Get().(*resolver)
	if r == nil {
		r = new(resolver)
	}
	r.watch, r.file, r.syntax, r.usesOutermost = w, f, s, false
	r.names = append(r.names[:0], make([]meaning, len(t.Names))...)
	return r
}

func (r *resolver) release() {
	if cap(r.names)+cap(r.scope)+cap(r.returns) < 1<<16 {
		r.body, r.watch, r.file, r.steps = nil, nil, nil, 0
		resolvers.Put(r)
	}
}

// bytes returns about how much memory r and its tree take.
func (r *resolver) bytes() int64 {
	const binding, position, reference, binder = 20, 8, 40, 12
	return r.tree.Bytes() + binding*int64(cap(r.scope)) + position*int64(cap(r.returns)) + reference*int64(cap(r.refs)) + binder*int64(cap(r.binders))
}

// resolve resolves a body, in the order of its text.
func (r *resolver) resolve(b *body) error {
	r.body, r.scope, r.lambdas, r.returns = b, r.scope[:0], r.lambdas[:0], r.returns[:0]
	cells := b.tree.Cells
	for i := b.item.Root; ; i++ {
		if r.steps++; r.steps%watchInterval == 0 {
			if err := r.watch.check(0, r.bytes()); err != nil {
				return err
			}
		}
		switch c := cells[i]; c.Form() {
		case syntax.Group, syntax.Let:
			r.returns, i = append(r.returns, position{i, uint32(len(r.scope))}), c.Value()-1
			continue
		case syntax.Name:
			if err := r.name(i); err != nil {
				return err
			}
		case syntax.Nameless:
			r.lambdas = append(r.lambdas, uint32(len(r.scope)))
			r.scope = append(r.scope, binding{cell: i, name: nameless, id: none})
			r.size++
		default:
			if r.bind(i, c.Form() == syntax.Self); r.syntax == Lisp && c.Form() == syntax.Self && i != b.item.Root {
				r.conceal()
			}
		}
		for cells[i].IsLast() {
			if len(r.returns) == 0 {
				r.finish()
				return nil
			}
			back := r.returns[len(r.returns)-1]
			r.returns, i = r.returns[:len(r.returns)-1], back.cell
			if r.unbind(back.level); cells[i].Form() == syntax.Let {
				r.bind(cells[i].Value(), true)
				r.scope[back.level].cell = i // so that its uses do not make the binding recursive
				if r.size++; r.syntax == Lisp {
					r.bindTogether(i)
				}
			}
		}
	}
}

// conceal lets the last binder keep its level, while its name means what it did before.
func (r *resolver) conceal() {
	b := r.scope[len(r.scope)-1]
	r.names[b.name].level = b.shadowed
}

// bindTogether follows the binding of Lisp's let in a cell. The names of all its
// bindings come into scope after the last.
func (r *resolver) bindTogether(cell uint32) {
	cells := r.tree.Cells
	if r.conceal(); cells[cell+1].Form() == syntax.Let {
		return
	}
	first := len(r.scope) - 1
	for ; cell > 0 && cells[cell-1].Form() == syntax.Let; cell-- {
		first--
	}
	for level := first; level < len(r.scope); level++ {
		r.names[r.scope[level].name].level = uint32(level) + 1
	}
}

// nameless is the name of a binding that has none.
const nameless = ^uint32(0)

func (r *resolver) bind(cell uint32, isLet bool) {
	name := r.tree.Cells[cell].Value()
	r.scope = append(r.scope, binding{cell, name, r.names[name].level, none, isLet})
	r.names[name].level = uint32(len(r.scope))
	if !isLet {
		r.size++
	}
}

// unbind leaves the given number of binders in scope.
func (r *resolver) unbind(level uint32) {
	for i := len(r.scope) - 1; i >= int(level); i-- {
		if b := &r.scope[i]; b.name == nameless {
			r.lambdas = r.lambdas[:len(r.lambdas)-1]
		} else if r.names[b.name].level = b.shadowed; b.isLet && isRecursive(r.tree.Cells[b.cell]) {
			r.size += len(fixedPoint) + 2
		}
	}
	r.scope = r.scope[:level]
}

func isRecursive(c syntax.Cell) bool { return c.Form() == syntax.Self && c&syntax.Used != 0 }

func (r *resolver) finish() {
	r.unbind(0)
	for _, name := range r.met {
		r.names[name].ref = 0
	}
	r.met = r.met[:0]
	r.size-- // n atoms make n-1 applications
}

// name resolves a Name cell.
func (r *resolver) name(cell uint32) (err error) {
	c := &r.tree.Cells[cell]
	m := &r.names[c.Value()]
	level := m.level
	if r.size += 2; level == 0 && r.syntax.isDeBruijn() && source.IsNumeral(r.tree.Names[c.Value()]) {
		if level, err = r.index(cell); err != nil {
			return err
		}
	}
	if level != 0 {
		r.tree.Cells[r.scope[level-1].cell] |= syntax.Used
		*c = c.With(syntax.Variable, level-1)
		return nil
	}
	if m.ref == 0 {
		r.refs = append(r.refs, reference{r.tree.Names[c.Value()], r.tree.Place(cell), cell, r.innermost()})
		m.ref, r.met = uint32(len(r.refs)), append(r.met, c.Value())
	}
	*c = c.With(syntax.Name, m.ref-1)
	return nil
}

// index returns the level, plus 1, of the lambda that a de Bruijn index means.
func (r *resolver) index(cell uint32) (uint32, error) {
	text, first := r.tree.Names[r.tree.Cells[cell].Value()], 0
	if r.syntax == DeBruijn1 {
		first = 1
	}
	n, err := strconv.Atoi(text)
	switch depth := len(r.lambdas); {
	case err == nil && first <= n && n-first < depth:
		r.usesOutermost = r.usesOutermost || n-first == depth-1
		return r.lambdas[depth-1-(n-first)] + 1, nil
	case depth == 0:
		return 0, errorAt(r.file, r.tree.Place(cell), "the index %s is under no lambda: expected a name, which is how a free variable is written", source.Quote(text))
	default:
		advice := r.watch.choose(DeBruijn) + " counts from 0, and " + r.watch.choose(DeBruijn1) + " from 1"
		if len(text) > 1 && !strings.ContainsFunc(text, func(digit rune) bool { return int(digit-'0') > depth }) {
			advice = "if it is several indices, put a space between them"
		}
		return 0, errorAt(r.file, r.tree.Place(cell), "the index %s is out of range: expected one from %d to %d; %s", source.Quote(text), first, first+depth-1, advice)
	}
}

// innermost records the named binders in scope, and returns the last.
func (r *resolver) innermost() binderID {
	i, id := len(r.scope), none
	for i > 0 && r.scope[i-1].id == none {
		i--
	}
	if i > 0 {
		id = r.scope[i-1].id
	}
	for ; i < len(r.scope); i++ {
		r.binders = append(r.binders, binder{r.scope[i].cell, id, r.scope[i].isLet})
		id = binderID(len(r.binders) - 1)
		r.scope[i].id = id
	}
	return id
}

// binderName returns the name that a Binder, a Self or a Let binds, and else "".
func (b *body) binderName(cell uint32) string {
	switch c := b.tree.Cells[cell]; c.Form() {
	case syntax.Let:
		return b.binderName(c.Value())
	case syntax.Binder, syntax.Self:
		return b.tree.Names[c.Value()]
	default:
		return ""
	}
}

// cells yields the cells of b, list by list.
func (b *body) cells(yield func(uint32, syntax.Cell) bool) {
	for i := b.item.From; i < b.item.To && yield(i, b.tree.Cells[i]); i++ {
	}
}
