package trace

import (
	"math"
	"strconv"

	"lkvm/cmd/internal/printer"
	"lkvm/cmd/internal/rows"
	"lkvm/internal/fresh"
	"lkvm/internal/token"
)

// A column is named by its heading.
type column string

const (
	stepColumn    column = "#"
	codeColumn    column = "Code"
	stackColumn   column = "Stack"
	controlColumn column = "Control"
	dumpColumn    column = "Dump"
	heapColumn    column = "Heap"
	updateColumn  column = "Update"
	globalColumn  column = "Env"
	localColumn   column = "Loc Env"
	labelColumn   column = "Trans"
	instrColumn   column = "Instr"
	decodedColumn column = "Decoding"
)

// isFixed reports whether c is never cut.
func (c column) isFixed() bool { return c == stepColumn || c == labelColumn || c == instrColumn }

func (c column) isEnv() bool { return c == globalColumn || c == localColumn }

func (c column) isHeap() bool { return c == heapColumn || c == updateColumn }

func (c column) isDecoding() bool { return c == decodedColumn }

const unlimited = math.MaxInt / 2

// A table writes the cells of rows in the paper's notation.
type table struct {
	Figure
	columns    []column // in the order of the figure
	subscripts bool     // for the numbers of environments and closures
}

func newTable(o Options) table {
	t := table{Figure: FigureOf(o), subscripts: o.Format == rows.LaTeX}
	add := func(c column, present bool) {
		if present {
			t.columns = append(t.columns, c)
		}
	}
	add(stepColumn, true)
	add(codeColumn, t.Code)
	add(stackColumn, t.Control)
	add(localColumn, t.Local)
	add(stackColumn, t.Stack && !t.Control)
	add(controlColumn, t.Control)
	add(dumpColumn, t.Dump)
	add(globalColumn, t.Global)
	add(heapColumn, t.Heap && t.Local)
	add(updateColumn, t.Heap && t.Global)
	add(labelColumn, true)
	add(instrColumn, t.Bytecode)
	add(decodedColumn, o.Decode)
	return t
}

// The punctuation of a state.
var (
	opening, closing          = printer.Of(token.Opening), printer.Of(token.Closing)
	lambda, dot               = printer.Of(token.Token{Kind: token.Lambda}), printer.Of(token.Token{Kind: token.Dot})
	space, ellipsis           = printer.Of(token.Token{Kind: token.Space}), printer.Of(printer.Ellipsis)
	comma, semicolon          = printer.Sign(", "), printer.Sign("; ")
	equals, becomes           = printer.Sign(" = "), printer.Sign(" := ")
	cons, epsilon             = printer.Sign("::"), printer.Sign("ε")
	hash, hole                = printer.Sign("#"), printer.Sign("□")
	entryOpen, gets, entryEnd = printer.Sign("["), printer.Sign("←"), printer.Sign("]")
)

// cell returns a row's text for a column, cut to a width.
func (t *table) cell(r *Row, c column, width int) printer.Text {
	switch {
	case c == codeColumn:
		return r.Code.Cut(width)
	case c == stackColumn:
		return t.listCell(r.Stack, pen.closure, width)
	case c == controlColumn:
		return t.listCell(r.Control, pen.bare, width)
	case c == dumpColumn:
		return t.listCell(r.Dump, pen.bare, width)
	case c.isEnv() && r.Entry != nil:
		return t.definition(r, width)
	case c.isEnv():
		return t.envName(r.Env)
	case c.isHeap():
		return t.writes(r.Heap, width)
	case c == decodedColumn:
		return r.Decoded.Cut(width)
	case r.Status != "":
	case c == labelColumn:
		return printer.Name(r.Transition)
	case c == stepColumn:
		return printer.Name(strconv.FormatUint(r.Step, 10))
	case r.Place != nil:
		return printer.Name(strconv.Itoa(int(r.Place.Address)) + ": " + r.Place.Instruction)
	}
	return printer.Text{}
}

func (t *table) name(letter string, n uint64) printer.Text {
	if t.subscripts {
		return printer.Name(letter + fresh.Subscript(n))
	}
	return printer.Name(letter + strconv.FormatUint(n, 10))
}

func (t *table) envName(env uint64) printer.Text {
	switch {
	case env == 0:
		return epsilon
	case t.Local:
		return t.name("e", env)
	default:
		return t.name("E", env)
	}
}

// A pen writes the parts of a state into one cell, with each code cut to a width.
type pen struct {
	*table
	*printer.Builder
	codeWidth int
}

// A notation is a way for a pen to write a closure.
type notation func(pen, Closure)

// bare writes only the code of a closure.
func (p pen) bare(c Closure) { p.Append(c.Code.Cut(p.codeWidth)) }

// pair writes a closure out.
func (p pen) pair(c Closure) {
	if p.Local {
		p.Append(opening, c.Code.Cut(p.codeWidth), comma, p.envName(c.Env), closing)
	} else {
		p.bare(c)
	}
}

// closure writes a closure out, or names it if it may change.
func (p pen) closure(c Closure) {
	if p.Heap && p.Local {
		p.Append(p.name("c", c.ID))
	} else {
		p.pair(c)
	}
}

// entry writes an environment as its first entry and its rest.
func (p pen) entry(e Entry) {
	p.Append(entryOpen, printer.Name(e.Variable), gets)
	p.closure(e.Closure)
	p.Append(entryEnd, cons, p.envName(e.Rest))
}

func (p pen) write(w HeapWrite) {
	switch {
	case w.Defines != 0:
		p.Append(p.envName(w.Defines), becomes)
		p.entry(Entry{w.Variable, w.Closure, w.Rest})
	case w.Variable != "":
		p.Append(printer.Name(w.Variable), becomes)
		p.bare(w.Closure)
	case w.SameAs != 0:
		p.Append(p.name("c", w.ID), becomes, p.name("c", w.SameAs))
	case w.Update:
		p.Append(p.name("c", w.ID), becomes)
		p.pair(w.Closure)
	default:
		p.Append(p.name("c", w.ID), equals)
		p.pair(w.Closure)
	}
}

func (p pen) item(item Item, plain notation) {
	switch item.Kind {
	case Arg, Fun:
		p.Append(printer.Name(string(item.Kind)))
		p.pair(item.Closure)
	case Ap:
		p.Append(printer.Name(string(Ap)))
	case Update:
		p.Append(hash, p.name("c", item.ID))
	case Binder:
		p.Append(lambda, item.Code, dot, hole)
	case Head:
		p.Append(item.Code.Cut(p.codeWidth), space, hole)
	case Saved:
		p.saved(item)
	default:
		plain(p, item.Closure)
	}
}

// saved writes an entry of the SECD's dump, or of the MAD's.
func (p pen) saved(item Item) {
	if p.Append(opening); p.Control {
		p.list(item.Stack, pen.closure)
		p.Append(comma, p.envName(item.Env), comma)
		p.list(item.Control, pen.bare)
	} else {
		p.Append(item.Code, comma)
		p.list(item.Stack, pen.closure)
	}
	p.Append(closing)
}

func (p pen) list(l List, plain notation) {
	for _, item := range l.Items {
		p.item(item, plain)
		p.Append(cons)
	}
	if l.isCut() {
		p.Append(ellipsis)
	} else {
		p.Append(epsilon)
	}
}

// text returns what write writes, with each code cut to a width.
func (t *table) text(codeWidth int, write func(pen)) printer.Text {
	p := pen{t, printer.NewBuilder(), codeWidth}
	write(p)
	return p.Finish()
}

// cutCodes fits a text that holds so many codes to a width. It cuts the codes
// rather than the names around them.
func (t *table) cutCodes(codes, width int, write func(pen)) printer.Text {
	if whole := t.text(unlimited, write); codes == 0 || whole.Fits(width) {
		return whole
	}
	return t.text((width-t.text(1, write).Width())/codes+1, write).Cut(width)
}

func (t *table) definition(r *Row, width int) printer.Text {
	return t.cutCodes(1, width, func(p pen) {
		p.Append(p.envName(r.Env), equals)
		p.entry(*r.Entry)
	})
}

func (t *table) writes(writes []HeapWrite, width int) printer.Text {
	return t.cutCodes(len(writes), width, func(p pen) {
		for i, w := range writes {
			if i > 0 {
				p.Append(semicolon)
			}
			p.write(w)
		}
	})
}

// listCell cuts the first few codes before it cuts the list.
func (t *table) listCell(l List, plain notation, width int) printer.Text {
	const leastCode = 12
	write := func(p pen) { p.list(l, plain) }
	if whole := t.text(unlimited, write); len(l.Items) == 0 || whole.Fits(width) {
		return whole
	}
	if l.Items[0].Kind == Saved {
		return t.text(leastCode, write).Cut(width)
	}
	first := l.Items[0]
	first.Code = printer.Text{}
	frame := t.text(0, func(p pen) { p.item(first, plain) }).Width() + cons.Width()
	share := (width-1)/min(len(l.Items), listShown) - frame
	return t.text(max(share, min(leastCode, width-1-frame)), write).Cut(width)
}
