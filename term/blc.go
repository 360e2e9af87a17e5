package term

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"lkvm/internal/blc"
	"lkvm/internal/source"
	"lkvm/internal/stack"
)

// The largest term that is read or written as BLC.
const (
	maxBLCNodes = 1 << 26
	maxBLCBits  = 1 << 30
)

var errBLCNodes = fmt.Errorf("the term is too large for BLC, which has no sharing: the limit is %d nodes", maxBLCNodes)

// ReadBLC reads a closed term in binary lambda calculus, and returns it with
// what follows it, which is by custom the start of the program's input.
//
// Packed data has eight bits in a byte, most significant first, and the input
// starts at the byte after the term's last. Other data has the characters 0
// and 1, and its white space belongs to neither the term nor the input.
func ReadBLC(data []byte, packed bool) (t Term, input []byte, err error) {
	r := blc.Packed(data)
	if !packed {
		r = blc.Text(data)
	}
	if t, err = readBLC(&r); err != nil {
		return Term{}, nil, err
	}
	return t, r.Input(), nil
}

func readBLC(r *blc.Reader) (Term, error) {
	// An entry of open is a node that waits for a part, or else the function of
	// an application that waits for its argument.
	const needsBody, needsFunction = ^Node(0), ^Node(1)
	var (
		b       Builder
		open    []Node
		binders []Binder
	)
	for range maxBLCNodes {
		node := r.Next()
		switch {
		case node == blc.Application:
			open = append(open, needsFunction)
			continue
		case node == blc.Abstraction:
			open, binders = append(open, needsBody), append(binders, b.Bind(source.NameAtDepth(len(binders))))
			continue
		case node == blc.End || node >= len(binders):
			return Term{}, r.Fault(node, len(binders))
		}
		done := b.Var(binders[len(binders)-1-node])
		for ; len(open) > 0 && open[len(open)-1] != needsFunction; open = open[:len(open)-1] {
			if top, last := open[len(open)-1], len(binders)-1; top == needsBody {
				done, binders = b.Lam(binders[last], done), binders[:last]
			} else {
				done = b.App(top, done)
			}
		}
		if len(open) == 0 {
			return b.Term(done), nil
		}
		open[len(open)-1] = done
	}
	return Term{}, errBLCNodes
}

// WriteBLC writes t and then input, in the form that [ReadBLC] reads. It fails
// before writing if t is open or too large when unfolded, or if input has white
// space that the form would lose.
func (t Term) WriteBLC(w io.Writer, packed bool, input []byte) error {
	if !packed && bytes.ContainsFunc(input, blc.IsSpace) {
		return errors.New("the program's input has white space, which BLC text would lose; write packed BLC (.blc8)")
	}
	if t.smallSizes()[t.root] > maxBLCNodes { // ReadBLC would refuse it
		return errBLCNodes
	}
	return t.writeBLC(context.Background(), w, packed, input, 0)
}

func (t Term) writeBLC(ctx context.Context, w io.Writer, packed bool, input []byte, maxBytes int64) error {
	bits, err := t.Bits(ctx, maxBytes)
	if err != nil {
		return err
	} else if !bits.IsUint64() {
		return fmt.Errorf("the term is too large for BLC: the limit is %d bits", maxBLCBits)
	}
	length := bits.Uint64()
	if length > maxBLCBits {
		return fmt.Errorf("the term is too large for BLC: it takes %d bits, and the limit is %d", length, maxBLCBits)
	}
	out := bitWriter{Writer: bufio.NewWriterSize(w, int(min(length, 1<<16))), packed: packed}
	if err := t.encode(ctx, out.bits); err != nil {
		return err
	}
	if packed {
		out.bits(0, uint32(-length%8)) // an error stays for the next write
	}
	if _, err := out.Write(input); err != nil {
		return err
	}
	return out.Flush()
}

// encode gives the bits of t to emit, in runs of equal ones, up to its first error.
func (t Term) encode(ctx context.Context, emit func(bit byte, count uint32) error) (err error) {
	type subterm struct {
		node  Node
		depth uint32
	}
	depths := make([]uint32, len(t.graph.binders)) // of each binder's body
	todo := append(make([]subterm, 0, 16), subterm{t.root, 0})
	for count := 1; len(todo) > 0 && err == nil; count++ {
		if count%pollInterval == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		s := stack.Pop(&todo)
		switch x := t.graph.at(s.node); {
		case x.kind() == App:
			err = cmp.Or(emit(0, 1), emit(1, 1))
			todo = append(todo, subterm{Node(x.second), s.depth}, subterm{Node(x.left()), s.depth})
		case x.kind() == Lam:
			err = emit(0, 2)
			depths[x.second] = s.depth + 1
			todo = append(todo, subterm{Node(x.left()), s.depth + 1})
		case x.kind() == Var && depths[x.left()] != 0:
			err = cmp.Or(emit(1, s.depth-depths[x.left()]+1), emit(0, 1))
		default:
			return notClosed(t.graph.Term(s.node))
		}
	}
	return err
}

type bitWriter struct {
	*bufio.Writer
	packed      bool
	held, count byte // the bits of a byte that is not yet full
}

func (w *bitWriter) bits(bit byte, count uint32) (err error) {
	for range count {
		w.held, w.count = w.held<<1|bit, (w.count+1)%8
		if !w.packed {
			err = w.WriteByte('0' + bit)
		} else if w.count == 0 {
			err = w.WriteByte(w.held)
		}
	}
	return err
}
