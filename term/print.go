package term

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"sync"

	"lkvm/internal/fresh"
	"lkvm/internal/token"
)

// A Format is a way to write a term on one line.
type Format uint8

// The formats.
const (
	// Source parses back to the same term: \x. \y. x (\z. z). A binder keeps
	// its name unless it would capture a variable.
	Source Format = iota
	// Shared is Source with a let for each application or abstraction that has
	// several uses: let s1 = y y in s1 s1. It is linear in the distinct nodes.
	Shared
	// DeBruijn has indices from 0 for bound variables: \ \ 1 (\ 0). Free
	// variables keep their names.
	DeBruijn
	// LaTeX is Source for LaTeX's mathematics, without the dollars:
	// \lambda x.\,x\;\mathit{nil}. It is ASCII, and needs no package.
	LaTeX
	// BLC is binary lambda calculus, as the characters 0 and 1. It holds only
	// closed terms.
	BLC

	// Lambda, added to a format, writes λ where that has a backslash for one:
	// Source|Lambda gives λx. x.
	Lambda Format = 1 << 7
)

// ErrTooLarge is the error of a term that cannot be printed in the memory allowed.
var ErrTooLarge = errors.New("the term is too large to print")

// String returns t as Source, or as Shared if it is too large to unfold.
func (t Term) String() string {
	const maxBytes = 1 << 30
	if t.IsZero() {
		return "<no term>"
	}
	var text strings.Builder
	if t.Print(context.Background(), &text, Source, maxBytes) != nil {
		_ = t.Print(context.Background(), &text, Shared, 0) // no limit, and the writer cannot fail
	}
	return text.String()
}

// Print writes t to w, with no final newline. It stops with ctx's error once
// ctx is done. A variable whose Lam lies outside t is written as a free one,
// under its [Term.FreeName].
//
// It returns [ErrTooLarge], before writing, if it would need more memory than
// maxBytes, where zero is no limit. Source and DeBruijn unfold t: they reckon 8
// bytes for each unfolded node, and refuse 2³¹ such nodes under any limit.
func (t Term) Print(ctx context.Context, w io.Writer, format Format, maxBytes int64) error {
	if t.IsZero() {
		return errors.New("there is no term to print")
	}
	style := token.Plain
	if format&Lambda != 0 {
		format, style = format&^Lambda, token.Greek
	}
	switch {
	case format == LaTeX:
		style = token.LaTeX
	case format == BLC:
		return t.writeBLC(ctx, w, false, nil, maxBytes)
	case format > BLC:
		return fmt.Errorf("there is no format %d", format)
	}
	t = t.dense()
	g := t.graph

	// slots bounds the length of the census's tape.
	const slotBytes, sharedNodeBytes, binderBytes = 4, 17, 40
	slots, tables := 2*int64(t.root+1), sharedNodeBytes*int64(t.root+1)
	if format != Shared {
		slots, tables = 2*int64(t.smallSizes()[t.root]), int64(t.root+1)
	}
	tables += binderBytes * int64(len(g.binders)+len(g.names.Names))
	if slots+int64(len(g.names.Names)) > min(math.MaxUint32, math.MaxInt) || maxBytes > 0 && slotBytes*slots+tables > maxBytes {
		return ErrTooLarge
	}

	p, _ := printers.Get().(*printer)
	if p == nil {
		p = new(printer)
	}
	p.start(w, style, int(min(8*slots, 1<<16)))
	err := p.print(ctx, t, format, int(slots))
	if slots+tables < 1<<14 {
		p.release()
	}
	return err
}

// A printer has the tables that printing needs. They cost a small term more than
// all the rest, so they are used again.
type printer struct {
	output
	walker  walker
	census  census
	names   sourceWriter
	indices indexWriter
}

var printers sync.Pool

func (p *printer) start(w io.Writer, style *token.Style, buffer int) {
	p.sink, _ = w.(*token.Sink)
	if p.style, p.enough = style, false; p.Writer == nil || p.Size() < buffer {
		p.Writer = bufio.NewWriterSize(nil, max(buffer, 1<<10))
	}
	p.Reset(w)
}

// release keeps p for another term, and lets go of this one and its writer.
func (p *printer) release() {
	p.Reset(nil)
	p.sink = nil
	p.walker.graph, p.walker.lets, p.census.graph, p.names.term, p.names.supply = nil, nil, nil, Term{}, fresh.Supply{}
	printers.Put(p)
}

func (p *printer) print(ctx context.Context, t Term, format Format, slots int) error {
	var visit visitor = &p.names
	var lets *layout
	if format == Shared {
		lets = newLayout(t, t.uses())
	}
	if format == DeBruijn {
		p.indices = indexWriter{output: &p.output, levels: zeroed(p.indices.levels, len(t.graph.binders))}
		visit = &p.indices
	} else {
		p.census.reset(t.graph, slots)
		if err := p.walker.walk(ctx, t, lets, &p.census); err != nil {
			return err
		}
		p.names.reset(&p.output, &p.census, t)
	}
	if err := p.walker.walk(ctx, t, lets, visit); err != nil {
		return err
	}
	return p.Flush()
}

// zeroed returns n zeros, in the memory of old if that is enough.
func zeroed[E any](old []E, n int) []E {
	if n > cap(old) {
		return make([]E, n)
	}
	clear(old[:n])
	return old[:n]
}
