package optimiser

import (
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/graph"
)

// Forget ends a library's call, whose nodes are those from n on. It forgets their
// codes and blocks, and tells gone of each entry of the table that they had. No
// other block refers to them, because a trace of lasting code has no guard on them.
// It also forgets the blocks that stop at the call's step limit.
func (o *Optimiser) Forget(n graph.Node, gone func(entry int)) {
	table := o.Table()
	for _, b := range o.cuts {
		table[block.Entry(b.Code, b.Arity)] = 0
		if b.Thunk != 0 {
			clear(table[block.Entry(b.Thunk, 0):][:block.MaxArity+1])
		}
	}
	o.Scopes.Forget(n)
	codes := o.Codes.Forget(n)
	for _, code := range codes {
		for args := range block.MaxArity + 1 {
			entry := block.Entry(code, args)
			table[entry] = 0
			delete(o.traces, entry)
			gone(entry)
		}
	}
	// Neither is a sign that Drop has thrown away code which was needed again.
	o.cache.stale, o.cache.compiled, o.cuts = o.cache.stale-len(codes), o.cache.compiled-len(o.cuts), o.cuts[:0]
}
