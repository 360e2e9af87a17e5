package steps

import "maps"

// A search decides whether a term reduces to another, without listing its reducts.
//
// By the standardisation theorem, M reduces to N just if some weak head steps
// lead from M to a term of N's outward shape, whose parts reduce to N's parts.
// So the search goes down N, and at each part tries the terms of one sequence.
//
// A sequence may never end, while a later term of the one above it would do. So
// the search goes in rounds, and each follows a sequence twice as far as the last.
type search struct {
	*store
	judge *Judge
	bound int // on the steps of a sequence, in this round
	known map[goal]answer
	next  map[fingerprint]*node // by weak head step
}

// A goal asks whether one term reduces to another.
type goal struct{ from, to fingerprint }

// An answer is ordered so that "and" is the least of two, and "or" the greatest.
type answer uint8

const (
	no answer = iota + 1
	unsure
	yes
)

// An attempt is a goal, with the sequence that has been tried for it.
type attempt struct {
	from, to *node // from is the last term of the sequence
	sequence []fingerprint
	mark     fingerprint // an earlier term; if it comes back, the sequence has nothing new
	best     answer
}

func (q *search) reaches(from, to *node) bool {
	q.known, q.next = map[goal]answer{}, map[fingerprint]*node{}
	for q.bound = 2; q.running(); q.bound *= 2 {
		if got := q.round(from, to); got != unsure {
			return got == yes
		}
		maps.DeleteFunc(q.known, func(_ goal, a answer) bool { return a == unsure })
	}
	return false
}

func (q *search) round(from, to *node) answer {
	begin := func(p pair) attempt {
		return attempt{from: p.a, to: p.b, sequence: []fingerprint{p.a.print}, mark: p.a.print, best: no}
	}
	for todo := []attempt{begin(pair{from, to})}; len(todo) > 0 && q.running(); {
		a := &todo[len(todo)-1]
		matched, first := q.match(pair{a.from, a.to})
		if matched == 0 {
			todo = append(todo, begin(first))
		} else if a.best = max(a.best, matched); !q.advance(a) {
			q.remember(a)
			todo = todo[:len(todo)-1]
		}
	}
	return q.known[goal{from.print, to.print}]
}

// match tells whether a term reduces to another with no weak head step. If that
// depends on a goal that has not been tried, it returns no answer, and that goal.
func (q *search) match(p pair) (_ answer, first pair) {
	switch {
	case p.isAlike():
		return yes, first
	case !p.hasParts() || !p.a.has(anyRedex) || p.a.has(weakHeadRedex) != p.b.has(weakHeadRedex):
		return no, first
	}
	both := yes
	for _, part := range [...]pair{p.part(left), p.part(right)} {
		if part.a == nil || part.isAlike() || both == no {
			continue
		}
		got, tried := q.known[goal{part.a.print, part.b.print}]
		if !tried {
			return 0, part
		}
		both = min(both, got)
	}
	return both, first
}

// advance goes on to the next term of an attempt, and reports whether that is worth trying.
func (q *search) advance(a *attempt) bool {
	if a.best == yes || !a.from.has(weakHeadRedex) {
		return false
	} else if len(a.sequence) > q.bound {
		// The first half has been followed far enough for this round, and need not be again.
		a.best, a.sequence = unsure, a.sequence[:q.bound/2]
		return false
	}
	if q.next[a.from.print] == nil {
		if !q.judge.count(q.store) {
			return false
		}
		q.next[a.from.print] = q.stepKeepingNames(a.from, routeOf(a.from, outermost))
	}
	a.from = q.next[a.from.print]
	if rest := q.known[goal{a.from.print, a.to.print}]; rest != 0 {
		a.best = max(a.best, rest)
		return false
	} else if a.from.print == a.mark {
		return false
	}
	if a.sequence = append(a.sequence, a.from.print); len(a.sequence)&(len(a.sequence)-1) == 0 {
		a.mark = a.from.print // at each power of two, so that a cycle of any length is seen
	}
	return true
}

// remember records the answer of an attempt, for each term of its sequence.
func (q *search) remember(a *attempt) {
	for _, from := range a.sequence {
		q.known[goal{from, a.to.print}] = a.best
		q.nodes++
	}
}
