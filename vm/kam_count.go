package vm

import (
	"lkvm/asm"
	"lkvm/internal/meter"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/ledger"
	"lkvm/vm/internal/state"
)

// record charges the transition at n to the profile.
func (k *kam) record(n graph.Node, cost meter.Cost) {
	entry, ok := k.ledger.Cached(k.callStack, n)
	if !ok {
		entry = k.fetch(n)
	}
	entry.Runs++
	entry.Extra.Add(cost)
	op := k.graph.Op(n)
	k.pairs[k.last][op]++
	k.callStack, k.last, k.recent = entry.After, op, entry
}

func (k *kam) fetch(n graph.Node) *ledger.Entry {
	return k.ledger.Fetch(k.callStack, n, []state.Event{{Node: n, Cost: meter.Cost{Transitions: 1}}})
}

func (k *kam) finish(r *Result) error {
	if k.isStandIn {
		return nil
	}
	beta := r.Transitions.Beta
	k.counts.Beta, k.work.Beta = beta, beta
	r.Transitions, r.Work = k.counts, k.work
	if k.ledger == nil {
		return nil
	}
	for first, row := range k.pairs {
		for second, runs := range row {
			if name := asm.Op(second).String(); runs > 0 {
				r.Profile.Instructions[name] += runs
				if asm.Op(first) != asm.Free {
					r.Profile.Pairs[[2]string{asm.Op(first).String(), name}] = runs
				}
			}
		}
	}
	return nil
}
