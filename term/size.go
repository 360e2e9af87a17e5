package term

import (
	"context"
	"math"
	"math/big"

	"lkvm/internal/raw"
	"lkvm/internal/sums"
)

// Size returns the number of variables, abstractions and applications in t
// with all sharing unfolded. It unfolds nothing, and takes memory linear in
// the distinct nodes. Its time grows with those nodes times the digits of the
// size, so prefer [Term.RoughSize] to compare a size with a limit.
func (t Term) Size() *big.Int {
	size, _ := t.SizeContext(context.Background()) // which is never done
	return size
}

// SizeContext is Size, but stops with ctx's error once ctx is done.
func (t Term) SizeContext(ctx context.Context) (*big.Int, error) {
	t = t.dense()
	sizes := t.smallSizes()
	if size := sizes[t.root]; size != overflow {
		return big.NewInt(int64(size)), nil
	}
	list, root := t.largeSizes(sizes)
	return list.Value(ctx, root)
}

// RoughSize returns the Size if that is below 2⁶⁴, and otherwise a number that
// is less by at most a billionth. It takes time linear in the distinct nodes.
func (t Term) RoughSize() *big.Int {
	t = t.dense()
	sizes := t.smallSizes()
	if size := sizes[t.root]; size != overflow {
		return big.NewInt(int64(size))
	}
	list, root := t.largeSizes(sizes)
	return list.Estimate(root)
}

// overflow stands for itself and for every greater size.
const overflow = math.MaxUint32

// smallSizes returns the unfolded size of every node up to t's root.
func (t Term) smallSizes() []uint32 {
	sizes := raw.Dense[uint32](int(t.root) + 1)
	for start := 0; start < len(sizes); start += pageSize {
		part := sizes[start:min(start+pageSize, len(sizes))]
		for i, x := range t.graph.pages[start>>pageBits][:len(part)] {
			size := uint64(1)
			switch x.kind() {
			case App:
				size += uint64(sizes[x.left()]) + uint64(sizes[x.second])
			case Lam:
				size += uint64(sizes[x.left()])
			case Var, Free:
			}
			part[i] = uint32(min(size, overflow))
		}
	}
	return sizes
}

// largeSizes returns a list of the sizes that overflow, and that of t's root in it.
func (t Term) largeSizes(sizes []uint32) (list sums.List, root sums.Sum) {
	large := make([]sums.Sum, len(sizes)) // by node, or zero
	for n, u := range t.uses() {
		if u == unused || sizes[n] != overflow {
			continue
		}
		small, operands := uint64(1), [2]sums.Sum{}
		for i, child := range t.graph.Term(Node(n)).children() {
			if operands[i] = large[child.root]; operands[i] == 0 {
				small += uint64(sizes[child.root])
			}
		}
		large[n] = list.Add(operands[0], operands[1], small)
	}
	return list, large[t.root]
}
