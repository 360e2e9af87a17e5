package run

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"slices"
	"strconv"

	"lkvm/term"
)

func (r *Result) printString(w io.Writer) error {
	if text, ok := r.Term.Bytes(); ok {
		_, err := w.Write(text)
		return err
	}
	if _, ok := r.Term.List(); !ok {
		return r.isNoList()
	}
	return r.isNot("a list of bytes (" + r.Config.Spell.Choice("print", "list") + " shows any list)")
}

// An itemKind is how the items of one list are shown. It is chosen for all at
// once, because \t f. f is 0, false and the empty list alike.
type itemKind uint8

const (
	numbers itemKind = iota
	booleans
	lists
	mixed // numerals and lists with items as such, and all else as terms
)

func kindOf(l *term.ListReader, items []term.Term) itemKind {
	tests := [...]func(term.Term) bool{
		numbers:  func(t term.Term) bool { _, ok := numeral(t); return ok },
		booleans: func(t term.Term) bool { _, ok := t.Bool(); return ok },
		lists:    func(t term.Term) bool { _, ok := l.List(t); return ok },
	}
	for kind, test := range tests {
		if !slices.ContainsFunc(items, func(t term.Term) bool { return !test(t) }) {
			return itemKind(kind)
		}
	}
	return mixed
}

// word returns an item of a list of that kind as a number or a boolean, or "".
func (k itemKind) word(item term.Term) string {
	if value, ok := item.Bool(); ok && k == booleans {
		return strconv.FormatBool(value)
	}
	if n, ok := numeral(item); ok && (k == numbers || k == mixed && item.Body().Kind() == term.Lam) {
		return strconv.FormatUint(n, 10)
	}
	return ""
}

// printList writes the result as [1, 2, 3].
func (r *Result) printList(ctx context.Context, w io.Writer) error {
	l := term.NewListReader(r.Term)
	items, ok := l.List(r.Term)
	if !ok {
		return r.isNoList()
	}
	err := r.checkUnfolded()
	if err != nil {
		return err
	}
	type openList struct {
		items []term.Term
		kind  itemKind
		done  int
	}
	out := bufio.NewWriter(w)
	out.WriteByte('[')
	for open := []openList{{items: items, kind: kindOf(l, items)}}; len(open) > 0 && err == nil; err = cmp.Or(err, ctx.Err()) {
		list := &open[len(open)-1]
		if list.done == len(list.items) {
			open, err = open[:len(open)-1], out.WriteByte(']')
			continue
		}
		if list.done > 0 {
			out.WriteString(", ")
		}
		item := list.items[list.done]
		list.done++
		if word := list.kind.word(item); word != "" {
			_, err = out.WriteString(word)
		} else if items, ok := l.List(item); ok {
			open, err = append(open, openList{items: items, kind: kindOf(l, items)}), out.WriteByte('[')
		} else {
			err = r.printAs(ctx, out, item, term.Source)
		}
	}
	return cmp.Or(err, out.Flush())
}
