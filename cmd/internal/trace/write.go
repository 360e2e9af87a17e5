package trace

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
)

// Write runs p, which has been verified, and writes its trace as it goes. A
// limit is a Status, not an error, and leaves a whole document.
func Write(ctx context.Context, w io.Writer, p *asm.Program, o Options) (Outcome, error) {
	o, err := o.Resolve()
	if err := cmp.Or(err, run.OneOf("format", o.Format, rows.Formats)); err != nil {
		return Outcome{}, err
	}
	o.Width = o.Format.Width(o.Width)
	t := &tracer{Options: o, ctx: ctx}
	pages := &pager{out: bufio.NewWriter(w), err: &t.err}
	pages.format = newFormat(pages.out, o)
	t.yield, t.idle = pages.add, pages.flushIfLate
	t.follow(p)
	pages.flush()
	pages.format.end(t.Outcome)
	return t.Outcome, cmp.Or(t.err, pages.out.Flush())
}

// A format writes rows to a writer that keeps its first error.
type format interface {
	page([]Row)
	end(Outcome)
}

func newFormat(out *bufio.Writer, o Options) format {
	switch o.Format {
	case rows.JSON:
		return &jsonFormat{Figure: FigureOf(o), out: out}
	case rows.LaTeX:
		return &latexFormat{table: newTable(o), out: out, width: o.Width}
	default:
		return &textFormat{table: newTable(o), out: out, width: o.Width}
	}
}

// Rows are written a page at a time, so that columns can fit their contents. A
// page also ends once it is large, or has kept the reader waiting.
const (
	pageRows   = 100
	pageLength = 1 << 20
	pageDelay  = time.Second
)

// A pager collects rows into pages.
type pager struct {
	out     *bufio.Writer
	format  format
	err     *error // gets the writer's first
	page    []Row
	length  int
	started time.Time // the page
}

func (p *pager) add(r Row) {
	if r.Status == "" && (len(p.page) == pageRows || p.length > pageLength) {
		p.flush()
	}
	if len(p.page) == 0 {
		p.started = time.Now()
	}
	p.page, p.length = append(p.page, r), p.length+r.length()
	p.flushIfLate()
}

func (p *pager) flushIfLate() {
	if time.Since(p.started) > pageDelay {
		p.flush()
	}
}

func (p *pager) flush() {
	if len(p.page) > 0 {
		p.format.page(p.page)
		p.page, p.length, *p.err = p.page[:0], 0, cmp.Or(*p.err, p.out.Flush())
	}
}
