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
func (t table) cell(r Row, c column, width int) printer.Text {
	switch {
	case c == codeColumn:
		return r.Code.Cut(width)
	case c == stackColumn:
		return t.listCell(r.Stack, t.closure, width)
	case c == controlColumn:
		return t.listCell(r.Control, bare, width)
	case c == dumpColumn:
		return t.listCell(r.Dump, bare, width)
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

func (t table) name(letter string, n uint64) printer.Text {
	if t.subscripts {
		return printer.Name(letter + fresh.Subscript(n))
	}
	return printer.Name(letter + strconv.FormatUint(n, 10))
}

func (t table) envName(env uint64) printer.Text {
	switch {
	case env == 0:
		return epsilon
	case t.Local:
		return t.name("e", env)
	default:
		return t.name("E", env)
	}
}

// A notation writes a closure, with its code cut to a width.
type notation func(c Closure, codeWidth int) printer.Text

func bare(c Closure, codeWidth int) printer.Text { return c.Code.Cut(codeWidth) }

// pair writes a closure out.
func (t table) pair(c Closure, codeWidth int) printer.Text {
	if t.Local {
		return printer.Join(opening, bare(c, codeWidth), comma, t.envName(c.Env), closing)
	}
	return bare(c, codeWidth)
}

// closure writes a closure out, or names it if it may change.
func (t table) closure(c Closure, codeWidth int) printer.Text {
	if t.Heap && t.Local {
		return t.name("c", c.ID)
	}
	return t.pair(c, codeWidth)
}

// entry writes an environment as its first entry and its rest.
func (t table) entry(e Entry, codeWidth int) printer.Text {
	return printer.Join(entryOpen, printer.Name(e.Variable), gets, t.closure(e.Closure, codeWidth), entryEnd, cons, t.envName(e.Rest))
}

// cutCodes fits a text that holds so many codes to a width. It cuts the codes
// rather than the names around them.
func cutCodes(write func(codeWidth int) printer.Text, codes, width int) printer.Text {
	if whole := write(unlimited); codes == 0 || whole.Width() <= width {
		return whole
	}
	return write((width-write(1).Width())/codes + 1).Cut(width)
}

func (t table) definition(r Row, width int) printer.Text {
	return cutCodes(func(codeWidth int) printer.Text {
		return printer.Join(t.envName(r.Env), equals, t.entry(*r.Entry, codeWidth))
	}, 1, width)
}

func (t table) writes(writes []HeapWrite, width int) printer.Text {
	return cutCodes(func(codeWidth int) printer.Text {
		text := printer.NewBuilder()
		for i, w := range writes {
			if i > 0 {
				text.Append(semicolon)
			}
			text.Append(t.write(w, codeWidth))
		}
		return text.Finish()
	}, len(writes), width)
}

func (t table) write(w HeapWrite, codeWidth int) printer.Text {
	switch {
	case w.Defines != 0:
		return printer.Join(t.envName(w.Defines), becomes, t.entry(Entry{w.Variable, w.Closure, w.Rest}, codeWidth))
	case w.Variable != "":
		return printer.Join(printer.Name(w.Variable), becomes, bare(w.Closure, codeWidth))
	case w.SameAs != 0:
		return printer.Join(t.name("c", w.ID), becomes, t.name("c", w.SameAs))
	case w.Update:
		return printer.Join(t.name("c", w.ID), becomes, t.pair(w.Closure, codeWidth))
	}
	return printer.Join(t.name("c", w.ID), equals, t.pair(w.Closure, codeWidth))
}

func (t table) item(item Item, plain notation, codeWidth int) printer.Text {
	switch item.Kind {
	case Arg, Fun:
		return printer.Join(printer.Name(string(item.Kind)), t.pair(item.Closure, codeWidth))
	case Ap:
		return printer.Name(string(Ap))
	case Update:
		return printer.Join(hash, t.name("c", item.ID))
	case Binder:
		return printer.Join(lambda, item.Code, dot, hole)
	case Head:
		return printer.Join(item.Code.Cut(codeWidth), space, hole)
	case Saved:
		stack := t.list(item.Stack, t.closure, codeWidth)
		if t.Control {
			return printer.Join(opening, stack, comma, t.envName(item.Env), comma, t.list(item.Control, bare, codeWidth), closing)
		}
		return printer.Join(opening, item.Code, comma, stack, closing)
	default:
		return plain(item.Closure, codeWidth)
	}
}

func (t table) list(l List, plain notation, codeWidth int) printer.Text {
	text := printer.NewBuilder()
	for _, item := range l.Items {
		text.Append(t.item(item, plain, codeWidth), cons)
	}
	if l.isCut() {
		text.Append(ellipsis)
	} else {
		text.Append(epsilon)
	}
	return text.Finish()
}

// listCell cuts the first few codes before it cuts the list.
func (t table) listCell(l List, plain notation, width int) printer.Text {
	const leastCode = 12
	whole := t.list(l, plain, unlimited)
	if len(l.Items) == 0 || whole.Len() <= width || whole.Width() <= width {
		return whole
	}
	if l.Items[0].Kind == Saved {
		return t.list(l, plain, leastCode).Cut(width)
	}
	first := l.Items[0]
	first.Code = printer.Text{}
	frame := t.item(first, plain, 0).Width() + cons.Width()
	share := (width-1)/min(len(l.Items), listShown) - frame
	return t.list(l, plain, max(share, min(leastCode, width-1-frame))).Cut(width)
}
