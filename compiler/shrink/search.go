package shrink

import (
	"context"
	"math/rand/v2"
	"slices"

	"lkvm/asm"
)

// The search is simulated annealing. It tries a rule at a random place, and keeps
// the result unless that is longer by more than a random slack. The numbers are
// those that did best on the programs of AIT and on LambdaLisp.
const (
	// Work is counted in nodes read. A round on n nodes does roundWork·n² of it.
	roundWork = 24
	maxRounds = 8
	maxWork   = 1 << 28
	// The chance of each further bit of slack falls in a round from hot to cold, in percent.
	hot, cold = 70, 20
	// A rule reads and writes only a subterm around its place, mostly of up to so many more nodes.
	windowNodes = 1 << 12
	// How often each rule is tried. The rule name has the rest of every 20 tries.
	betaTries, unfoldTries, moveTries, allTries = 2, 1, 5, 20
)

type search struct {
	contractor
	namer  namer
	random *rand.Rand
	name   int32 // of new binders
	slack  int64

	t, best              code
	bits, least          int64 // of those two
	trial, spare, middle code
	path, variables      []int
	gains                []int64
}

// shortest returns the shortest code that the search finds from start.
func shortest(ctx context.Context, start code, name int32) code {
	s := search{
		contractor: contractor{ctx: ctx, maxNodes: 2*len(start) + windowNodes},
		random:     rand.New(rand.NewPCG(0, 0)), name: name, best: start, least: start.bits(),
	}
	n := int64(len(start))
	work := min(roundWork*n*n, maxWork)
	for round := range min(maxWork/work, maxRounds) {
		// A contraction is hard to undo, so every other round starts afresh.
		s.anneal([]code{start, s.best}[round%2], work)
	}
	return s.best
}

func (s *search) anneal(start code, work int64) {
	s.t, s.bits = append(s.t[:0], start...), start.bits()
	for s.work = 0; s.work < work && s.ctx.Err() == nil; {
		for s.slack = 0; s.random.Int64N(100) < hot-(hot-cold)*s.work/work; {
			s.slack++
		}
		s.step()
	}
	s.keepIfBest()
}

func (s *search) keepIfBest() {
	if s.bits < s.least {
		s.best, s.least = slices.Clone(s.t), s.bits
	}
}

// step tries one rule.
func (s *search) step() {
	try, i := s.random.IntN(allTries), s.random.IntN(len(s.t))
	b, isBinding := s.t.binding(i)
	for left := 32; try < betaTries+unfoldTries+moveTries && !isBinding && left > 0; left-- {
		i = s.random.IntN(len(s.t))
		b, isBinding = s.t.binding(i)
	}
	root := s.window(i)
	t, b := s.t.at(root), binding{b.application - root, b.abstraction - root}
	var ok bool
	switch {
	case !isBinding || try >= betaTries+unfoldTries+moveTries:
		ok = s.tryName(t, s.patternFrom(t.at(i-root)), i-root, s.name, s.slack)
	case try < betaTries:
		ok = s.tryBeta(t, b)
	case try < betaTries+unfoldTries:
		ok = s.tryUnfold(t, b)
	default:
		ok = s.tryMove(t, b)
	}
	if !ok {
		return
	}
	s.work += int64(len(s.trial) / 2)
	if growth := s.trial.bits() - t.bits(); growth <= s.slack && len(s.t)-len(t)+len(s.trial) <= s.maxNodes {
		if growth > 0 {
			s.keepIfBest()
		}
		s.replace(root)
		s.bits += growth
	}
}

// window returns the ancestor of node i that a rule works on.
func (s *search) window(i int) int {
	limit := windowNodes
	for limit < len(s.t) && s.random.IntN(2) == 0 {
		limit *= 2
	}
	s.path = s.t.path(s.path[:0], i)
	s.work += int64(8 + len(s.path)/4)
	return s.path[slices.IndexFunc(s.path, func(j int) bool { return int(s.t[j].size-s.t[i].size) <= limit })]
}

// replace puts the trial in the place of the subterm at root.
func (s *search) replace(root int) {
	old := s.t[root]
	s.path = s.t.path(s.path[:0], root)
	for _, i := range s.path {
		s.t[i].size += int32(len(s.trial)) - old.size
	}
	s.t = slices.Replace(s.t, root, root+int(old.size), s.trial.measure(old.depth)...)
	s.work += int64(len(s.t) / 64)
}

// Each try leaves what it makes of t in s.trial, or reports false.

// tryBeta and tryUnfold go on with all the contractions that then pay.
func (s *search) tryBeta(t code, b binding) bool {
	if s.findVariables(t, b); !s.canCopy(t, b) {
		return false
	}
	s.trial, s.spare = s.contract(t.beta(s.trial[:0], b).measure(t[0].depth), s.spare)
	return true
}

func (s *search) tryUnfold(t code, b binding) bool {
	if s.findVariables(t, b); len(s.variables) == 0 {
		return false
	}
	variable := s.variables[s.random.IntN(len(s.variables))]
	s.trial, s.spare = s.contract(t.unfold(s.trial[:0], b, variable).measure(t[0].depth), s.spare)
	return true
}

func (s *search) tryMove(t code, b binding) bool {
	if s.findVariables(t, b); len(s.variables) == 0 || !s.canCopy(t, b) {
		return false
	}
	s.middle = t.beta(s.middle[:0], b).measure(t[0].depth)
	s.work += int64(len(s.middle) / 2)
	p := pattern{value: t.value(b)}
	for p.arity < maxArity && p.value[p.arity].op == asm.Grab && !p.value[p.arity+1].isVariable() && s.takesParameter() {
		p.arity++
	}
	// Before the copy for a variable, two nodes of the binding have gone, and the other variables have grown.
	k := s.random.IntN(len(s.variables))
	return s.tryName(s.middle, p, s.variables[k]-2+k*(len(p.value)-1), t[b.abstraction].arg, s.slack+t.bits()-s.middle.bits())
}

func (s *search) findVariables(t code, b binding) {
	s.variables = t.variables(s.variables[:0], b)
	s.work += int64(len(t) / 8)
}

// canCopy reports whether a value is small enough to be copied to all its variables.
func (s *search) canCopy(t code, b binding) bool {
	return int64(len(s.variables))*int64(len(t.value(b))) <= int64(len(t)+2*windowNodes)
}

// tryName binds a pattern above its instance at i, near the place where that
// saves most. It gives up if that seems to cost more than the slack.
func (s *search) tryName(t code, p pattern, i int, name int32, slack int64) bool {
	s.path = t.path(s.path[:0], i)
	scope := p.value.scope()
	path := s.path[slices.IndexFunc(s.path, func(j int) bool { return t[j].depth >= scope }):]
	s.gains = s.namer.estimate(s.gains, t, p, path)
	s.work += int64(int(t[path[0]].size) * (1 + p.arity) / 2)
	k, highest := 0, s.gains[0]
	for j, gain := range s.gains {
		if gain += s.random.Int64N(3 * (s.slack + 1)); gain >= highest {
			k, highest = j, gain
		}
	}
	if s.gains[k]+2 < -slack {
		return false
	}
	// The value has the shortest indices outside the bindings around it, as b has in (\x. \y. t) a b.
	b := binding{path[k], path[k]}
	for waiting := 0; k > 0 && path[k-1]+1 == path[k] && waiting >= 0; {
		if k--; t[path[k]].op == asm.Grab {
			waiting++
		} else if waiting--; waiting == 0 {
			if s.random.IntN(8) == 0 {
				break
			}
			b.application = path[k]
		}
	}
	s.trial = s.namer.name(s.trial[:0], t, p, b, name)
	return true
}

func (s *search) takesParameter() bool { return s.random.IntN(5) < 2 }

// patternFrom returns a pattern of which a subterm is an instance, with parameters for some random parts.
func (s *search) patternFrom(subterm code) pattern {
	p := pattern{value: subterm}
	for p.arity < maxArity && !p.value[p.arity].isVariable() && s.takesParameter() {
		v, hole := p.value, p.arity
		for hole == p.arity || !v[hole].isVariable() && s.random.IntN(4) > 0 {
			if v[hole].op == asm.Push && s.random.IntN(2) == 0 {
				hole = v.argument(hole)
			} else {
				hole++
			}
		}
		if s.work += int64(len(v)); v.at(hole).scope() <= v[0].depth {
			p = p.generalise(hole, s.name)
		}
	}
	return p
}
