package trace

import (
	"iter"
	"unicode/utf8"

	"lkvm/cmd/internal/printer"
	"lkvm/internal/meter"
	"lkvm/machines"
)

// A Row is a state, and the transition that leaves it. Environments and
// closures are numbered from 1 in order of appearance, and keep their numbers.
// Environment 0 is the empty one. The JSON keys of its parts are those of the
// viewer's recording; json.go has those of the command.
type Row struct {
	Step       uint64       // of the transition, from 1
	Transition string       // its label
	Status     meter.Status // in the last row, which has no transition

	Place *Place       // of the code, where the machine knows it
	Code  printer.Text // empty on the SECD
	Env   uint64

	Stack, Control, Dump List

	// What the transition before added or changed.
	Entry *Entry // if Env is new
	Heap  []HeapWrite

	Decoded printer.Text
	Totals  // of the transitions before
}

// A Place is where a code stands in the program.
type Place struct {
	Address     uint32
	Instruction string
}

// A Closure is a code with its local environment. On a machine that has no
// local environments it is only a code.
type Closure struct {
	ID   uint64       `json:"id"`
	Code printer.Text `json:"code"`
	Env  uint64       `json:"env"`
}

// An Entry defines an environment: [Variable←Closure]::Rest.
type Entry struct {
	Variable string `json:"variable"`
	Closure
	Rest uint64 `json:"rest"`
}

// A HeapWrite makes a closure of the KAM, or overwrites a closure or an entry.
type HeapWrite struct {
	Closure         // as it is now
	Update   bool   `json:"-"`                  // it was there before
	SameAs   uint64 `json:"sameAs,omitempty"`   // if not 0, the closure that it stands for from now on
	Variable string `json:"variable,omitempty"` // on the MAD, the entry that has changed
	// Evaluating an entry on the MAD may put new ones behind it. Then Defines is
	// the environment that starts with the entry, and Rest is its new rest.
	Defines uint64 `json:"-"`
	Rest    uint64 `json:"rest,omitempty"`
}

// A List is the top of a stack, a control or a dump.
type List struct {
	Items []Item
	Len   int // of the whole list
}

// An Item is an element of a List.
type Item struct {
	Kind ItemKind
	Closure
	Stack, Control List // of a Saved
}

// An ItemKind tells the forms of Item apart. It is spelt as in JSON.
type ItemKind string

// The forms of Item.
const (
	Plain  ItemKind = ""       // an argument, a value or a code
	Arg    ItemKind = "arg"    // on the CEK, arg(u, E)
	Fun    ItemKind = "fun"    // on the CEK, fun(v, E)
	Ap     ItemKind = "ap"     // in the SECD's control
	Saved  ItemKind = "saved"  // in a dump: the SECD's (Stack, Env, Control), or the MAD's (Code, Stack)
	Update ItemKind = "update" // on the KAM by need, the closure that waits for its value
	Binder ItemKind = "binder" // on the KAM, the λ that it is under; Code is the variable
	Head   ItemKind = "head"   // on the KAM, the normal form whose argument it is in
)

// Totals count transitions and their work, as `exec --json` does.
type Totals struct {
	Transitions meter.Counts
	Work        meter.Counts     // on the KAM, with lists as environments; zero on vm
	ArrayWork   meter.Counts     // on the KAM, with arrays
	Others      []machines.Tally // the kinds of transition that Counts lacks
}

// A reach says how much of a state a row holds.
type reach struct {
	width int // the characters of a code
	items int // of a list, or 0 for as many as could fit that width
}

// listShown is how many items of a list share a narrow column.
const listShown = 3

// listOf describes the top of a list.
func listOf[T any](within reach, length int, all iter.Seq[T], describe func(T) Item) List {
	// A long code counts for only its share of the width, because the table will cut it to make room for others.
	list, used := List{Len: length}, 0
	for element := range all {
		if within.items == 0 && used > within.width || within.items > 0 && len(list.Items) == within.items {
			break
		}
		item := describe(element)
		list.Items, used = append(list.Items, item), used+min(item.length(), within.width/listShown)+len("::")
	}
	return list
}

// isCut reports whether l has more items than it shows.
func (l List) isCut() bool { return len(l.Items) < l.Len }

// length is roughly the number of characters that an item takes.
func (item Item) length() int {
	return utf8.RuneCountInString(item.Code.String()) + item.Stack.length() + item.Control.length()
}

func (l List) length() (n int) {
	for _, item := range l.Items {
		n += item.length() + len("::")
	}
	return n
}

func (r Row) length() int {
	n := r.Code.Len() + r.Decoded.Len() + r.Stack.length() + r.Control.length() + r.Dump.length()
	if r.Entry != nil {
		n += r.Entry.Code.Len()
	}
	for _, w := range r.Heap {
		n += w.Code.Len()
	}
	return n
}
