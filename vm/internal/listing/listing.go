package listing

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/codes"
	"lkvm/vm/internal/native"
	"lkvm/vm/internal/state"
)

const legend = `; The blocks that the run compiled, in order. The hottest are listed at the end.
; c11/2 is the block for code 11 with two arguments, and a later one replaces an earlier.
; s[-1] is the top of the stack, env the closure's environment, and t1 a temporary.
`

// A Listing writes blocks for people to read.
type Listing struct {
	out    *bufio.Writer
	places *Places
	codes  *codes.Table
}

// New starts a listing. It is complete after End.
func New(w io.Writer, places *Places, codes *codes.Table) *Listing {
	l := &Listing{bufio.NewWriter(w), places, codes}
	l.printf(legend)
	return l
}

// printf leaves any error to End.
func (l *Listing) printf(format string, args ...any) { fmt.Fprintf(l.out, format, args...) }

// Block lists a block that has no native code.
func (l *Listing) Block(b block.Block) {
	l.header(b)
	for _, in := range b.Instrs {
		l.printf("    %s\n", l.instruction(in))
	}
}

// Translation lists a block with its native code.
func (l *Listing) Translation(t native.Translation) {
	l.header(t.Block)
	disassemble := func(code []byte, address uint64) {
		for len(code) > 0 {
			text, length := t.Disassemble(code, address)
			l.printf("%16s%x  %s\n", "", address, text)
			code, address = code[length:], address+uint64(length)
		}
	}
	address := t.Address
	for i, in := range t.Instrs {
		l.printf("    %s\n", l.instruction(in))
		disassemble(t.Pieces[i], address)
		address += uint64(len(t.Pieces[i]))
	}
	if len(t.Stubs) > 0 {
		l.printf("    seldom run\n")
		disassemble(t.Stubs, t.StubAddress)
	}
}

func (l *Listing) header(b block.Block) {
	guards, steps := 0, uint32(0)
	for _, in := range b.Instrs {
		if in.Op.Guards() {
			guards++
		} else if in.Op == block.Begin {
			steps = in.K
		}
	}
	kind, facts := "block", []string{count(b.Arity, "argument"), count(int(steps), "beta step")}
	if b.Arity == block.MaxArity {
		facts[0] += " or more"
	}
	if guards > 0 {
		kind, facts = "trace", append(facts, count(guards, "guard"))
	}
	if b.Proved > 0 {
		facts = append(facts, "after "+count(b.Proved, "guard")+" of earlier traces")
	}
	if b.IsCut {
		facts = append(facts, "cut short for the step limit")
	}
	if b.Thunk != 0 {
		facts = append(facts, "the body of thunk "+number(b.Thunk))
	}
	l.printf("\n%s %s\n  %s\n", kind, l.Title(b.Code, b.Arity), strings.Join(facts, ", "))
	if through := l.through(b); len(through) > 1 {
		l.printf("  runs through %s\n", strings.Join(through, ", "))
	}
}

// through returns the definitions whose code a block runs.
func (l *Listing) through(b block.Block) (definitions []string) {
	for _, e := range b.Events {
		if d := l.places.Of(e.Node).Definition; !slices.Contains(definitions, d) {
			definitions = append(definitions, d)
		}
	}
	return definitions
}

func (l *Listing) instruction(in block.Instr) string {
	return in.Format(func(code heap.Word) string {
		s := l.codes.Source(code)
		if s.IsZero() {
			return number(code)
		}
		return number(code) + " " + l.places.Of(s.Node).Definition
	}, number)
}

// Title names the block for a code and an arity, and says where it comes from.
func (l *Listing) Title(code heap.Word, arity int) string {
	title := fmt.Sprintf("%s/%d", number(code), arity)
	if s := l.codes.Source(code); !s.IsZero() {
		p := l.places.Of(s.Node)
		title += fmt.Sprintf(": %s in %s, at %s", s.Role, p.Definition, p.Position())
	}
	return title
}

// End lists the hottest blocks, given the weight of each entry's samples, and reports any error of the writer.
func (l *Listing) End(samples iter.Seq2[int, uint64]) error {
	const shown = 10
	type sampled struct {
		entry  int
		weight uint64
	}
	var all []sampled
	var total uint64
	for entry, weight := range samples {
		all, total = append(all, sampled{entry, weight}), total+weight
	}
	slices.SortFunc(all, func(a, b sampled) int { return cmp.Or(cmp.Compare(b.weight, a.weight), a.entry-b.entry) })
	if len(all) > 0 {
		l.printf("\nhottest, by their share of the samples\n")
	}
	for _, s := range all[:min(len(all), shown)] {
		arity := s.entry % state.CodeSpacing
		l.printf("  %3d%%  %s\n", 100*s.weight/total, l.Title(heap.Immediate+heap.Word(s.entry-arity), arity))
	}
	return l.out.Flush()
}

func number(code heap.Word) string {
	index := state.Number(code) / state.CodeSpacing
	if code < state.FirstCode {
		return [...]string{"indirect", "tagged", "apply", "variable", "finished", "first", "second", "input", "blackhole"}[index]
	}
	return fmt.Sprint("c", index)
}

func count(n int, thing string) string {
	if n != 1 {
		thing += "s"
	}
	return fmt.Sprint(n, " ", thing)
}
