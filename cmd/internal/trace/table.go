package trace

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"

	"lkvm/internal/fresh"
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

const unlimited = math.MaxInt / 2

// A table writes the cells of rows in the paper's notation.
type table struct {
	Figure
	columns    []column // in the order of the figure
	subscripts bool     // for the numbers of environments and closures
}

func newTable(o Options) table {
	t := table{Figure: FigureOf(o)}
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

// cell returns a row's text for a column, cut to a width.
func (t table) cell(r Row, c column, width int) string {
	switch {
	case c == codeColumn:
		return cut(r.Code, width)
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
		return cut(r.Decoded, width)
	case r.Status != "":
		return ""
	case c == labelColumn:
		return r.Transition
	case c == stepColumn:
		return strconv.FormatUint(r.Step, 10)
	case r.Place != nil:
		return fmt.Sprintf("%d: %s", r.Place.Address, r.Place.Instruction)
	}
	return ""
}

func (t table) name(letter string, n uint64) string {
	if t.subscripts {
		return letter + fresh.Subscript(n)
	}
	return letter + strconv.FormatUint(n, 10)
}

func (t table) envName(env uint64) string {
	switch {
	case env == 0:
		return "ε"
	case t.Local:
		return t.name("e", env)
	default:
		return t.name("E", env)
	}
}

// A notation writes a closure, with its code cut to a width.
type notation func(c Closure, codeWidth int) string

func bare(c Closure, codeWidth int) string { return cut(c.Code, codeWidth) }

// pair writes a closure out.
func (t table) pair(c Closure, codeWidth int) string {
	if t.Local {
		return "(" + cut(c.Code, codeWidth) + ", " + t.envName(c.Env) + ")"
	}
	return bare(c, codeWidth)
}

// closure writes a closure out, or names it if it may change.
func (t table) closure(c Closure, codeWidth int) string {
	if t.Heap && t.Local {
		return t.name("c", c.ID)
	}
	return t.pair(c, codeWidth)
}

// definition cuts the code rather than the names around it.
func (t table) definition(r Row, width int) string {
	write := func(codeWidth int) string {
		return fmt.Sprintf("%s = [%s←%s]::%s", t.envName(r.Env), r.Entry.Variable, t.closure(r.Entry.Closure, codeWidth), t.envName(r.Entry.Rest))
	}
	return cut(write(width-measure(write(1))+1), width)
}

// writes cuts the codes rather than the names around them.
func (t table) writes(writes []HeapWrite, width int) string {
	write := func(codeWidth int) string {
		texts := make([]string, len(writes))
		for i, w := range writes {
			name, sign, value := cmp.Or(w.Variable, t.name("c", w.ID)), " = ", t.pair(w.Closure, codeWidth)
			if w.Update {
				sign = " := "
			}
			if w.SameAs != 0 {
				value = t.name("c", w.SameAs)
			}
			texts[i] = name + sign + value
		}
		return strings.Join(texts, "; ")
	}
	if whole := write(unlimited); len(writes) == 0 || measure(whole) <= width {
		return whole
	}
	return cut(write((width-measure(write(1)))/len(writes)+1), width)
}

func (t table) item(item Item, plain notation, codeWidth int) string {
	switch item.Kind {
	case Arg, Fun:
		return string(item.Kind) + t.pair(item.Closure, codeWidth)
	case Ap:
		return "ap"
	case Update:
		return "#" + t.name("c", item.ID)
	case Binder:
		return "λ" + item.Code + ".□"
	case Head:
		return cut(item.Code, codeWidth) + " □"
	case Saved:
		stack := t.list(item.Stack, t.closure, codeWidth)
		if t.Control {
			return "(" + stack + ", " + t.envName(item.Env) + ", " + t.list(item.Control, bare, codeWidth) + ")"
		}
		return "(" + item.Code + ", " + stack + ")"
	default:
		return plain(item.Closure, codeWidth)
	}
}

func (t table) list(l List, plain notation, codeWidth int) string {
	var text strings.Builder
	for _, item := range l.Items {
		text.WriteString(t.item(item, plain, codeWidth) + "::")
	}
	if l.isCut() {
		return text.String() + ellipsis
	}
	return text.String() + "ε"
}

// listCell cuts the first few codes before it cuts the list.
func (t table) listCell(l List, plain notation, width int) string {
	const leastCode = 12
	whole := t.list(l, plain, unlimited)
	if len(l.Items) == 0 || len(whole) <= width || measure(whole) <= width {
		return whole
	}
	if l.Items[0].Kind == Saved {
		return cut(t.list(l, plain, leastCode), width)
	}
	first := l.Items[0]
	first.Code = ""
	frame := measure(t.item(first, plain, 0) + "::")
	share := (width-1)/min(len(l.Items), listShown) - frame
	return cut(t.list(l, plain, max(share, min(leastCode, width-1-frame))), width)
}
