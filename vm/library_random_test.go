package vm_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/internal/raw"
	"lkvm/internal/termtest"
	"lkvm/term"
	"lkvm/vm"
)

// A session makes random calls on a library, and holds each against a fresh run of the unfolded term.
type session struct {
	*testing.T
	*rand.Rand
	library  vm.Library
	terms    term.Builder // of the definitions and the queries
	names    []string
	unfolded term.Builder
	meanings map[string]term.Node // in unfolded
	seen     map[string]int
}

// enough is a number of steps after which a term counts as endless.
const enough = 10_000 >> (3 * raw.CheckedBit)

// constants are free. One of them is defined half way through a session.
var constants = []string{"a", "b", "late"}

var stock = []string{
	`2`, `3`, `7`, `\m n f. m (n f)`, `\m n f x. m f (n f x)`, `\h t p. p h t`, `\x y. x`, `\x y. y`, `4 5`,
	`\f. (\x. f (x x)) (\x. f (x x))`, `\r n. n (\p. r (\t f. f)) b`, `\p. p (3 6 (\x. x) a) (4 4)`, `a (3 5 (\x. x) b) (2 2)`,
	`let count = \n. n (\m. count m) a in count (200 (\m s z. s m) (\s z. z))`,
}

// copyInto copies t to a builder, with its sharing, and with meanings for its free names.
func copyInto(b *term.Builder, t term.Term, meanings map[string]term.Node) term.Node {
	nodes, binders := map[term.Node]term.Node{}, map[term.Binder]term.Binder{}
	var walk func(term.Term) term.Node
	walk = func(t term.Term) (n term.Node) {
		n, ok := nodes[t.Node()]
		switch kind := t.Kind(); {
		case ok:
		case kind == term.App:
			n = b.App(walk(t.Fun()), walk(t.Arg()))
		case kind == term.Lam:
			binders[t.Binder()] = b.Bind(t.Name())
			n = b.Lam(binders[t.Binder()], walk(t.Body()))
		case kind == term.Free:
			if n, ok = meanings[t.Name()]; !ok {
				n = b.Free(t.Name())
			}
		default:
			if x, ok := binders[t.Binder()]; ok {
				n = b.Var(x)
			} else {
				n = b.Free(t.FreeName())
			}
		}
		nodes[t.Node()] = n
		return n
	}
	return walk(t)
}

// grow returns a random term that may use, and so share, the visible nodes.
func (s *session) grow(size int, visible []term.Node) term.Node {
	b := &s.terms
	switch choice := s.IntN(12); {
	case size <= 1 && choice < 6 && len(visible) > 0:
		return visible[s.IntN(len(visible))]
	case size <= 1 && choice < 9 && len(s.names) > 0:
		return b.Free(s.names[s.IntN(len(s.names))])
	case size <= 1 && choice < 11:
		return copyInto(b, compile(s, stock[s.IntN(len(stock))]).Term(), nil)
	case size <= 1:
		return b.Free(constants[s.IntN(len(constants))])
	case choice < 4:
		x := b.Bind("x")
		return b.Lam(x, s.grow(size-1, append(visible, b.Var(x))))
	}
	function := s.grow(size/2, visible)
	return b.App(function, s.grow(size/2, append(visible, function)))
}

func (s *session) term() term.Term { return s.terms.Term(s.grow(1+s.IntN(12), nil)) }

func (s *session) define(name string, t term.Term) {
	require.NoError(s, s.library.Define(name, t))
	s.names, s.meanings[name] = append(s.names, name), copyInto(&s.unfolded, t, s.meanings)
}

// program returns t with its definitions unfolded, or nil if that is too large.
func (s *session) program(t term.Term) *asm.Program {
	t = s.unfolded.Term(copyInto(&s.unfolded, t, s.meanings))
	if t.Size().BitLen() > 14 {
		return nil
	}
	p, err := asm.FromTerm(t)
	require.NoError(s, err)
	return p
}

// call returns random options, and a context that they may cancel. Unless isCut, only a term that is endless is stopped.
func (s *session) call() (_ context.Context, o vm.Options, isCut bool) {
	o = variants()[s.IntN(len(variants()))].Options
	o.Strategy, o.Target = vm.Strategy(min(s.IntN(4), 1)), vm.Target(s.IntN(3))
	o.Limits = vm.Limits{MaxSteps: new(uint64(4 * enough)), MaxMemory: 64 << 20}
	ctx, cancel := context.WithCancel(s.Context())
	s.Cleanup(cancel)
	switch s.IntN(8) {
	case 0, 1:
		*o.Limits.MaxSteps = s.Uint64N(1 << s.IntN(12))
	case 2:
		polls := s.IntN(5)
		o.Progress = func(uint64) {
			if polls--; polls < 0 {
				cancel()
			}
		}
	case 3:
		o.Limits.MaxMemory = 1 << (14 + s.IntN(8))
	default:
		return ctx, o, false
	}
	return ctx, o, true
}

func freshOptions(o vm.Options, steps uint64) vm.Options {
	return vm.Options{Machine: vm.KAM, Strategy: o.Strategy, Target: o.Target, Limits: vm.Limits{MaxSteps: &steps, MaxMemory: 8 << 20}}
}

func (s *session) run(t term.Term) term.Term {
	p := s.program(t)
	if p == nil {
		return term.Term{}
	}
	ctx, o, isCut := s.call()
	if o.Strategy == vm.ByName { // the KAM's renaming chains make its time quadratic in the steps
		*o.Limits.MaxSteps = min(*o.Limits.MaxSteps, enough/8)
	}
	want, err := vm.Run(s.Context(), p, freshOptions(o, min(*o.Limits.MaxSteps, enough)))
	require.NoError(s, err)
	if want.Status == vm.MaxMemory {
		return term.Term{}
	}
	if want.Status != vm.Done {
		*o.Limits.MaxSteps = min(*o.Limits.MaxSteps, enough)
	}
	got, err := s.library.Run(ctx, t, o)
	require.NoError(s, err)
	s.seen[string(got.Status)]++
	switch {
	case isCut && (got.Status == vm.Interrupted || got.Status == vm.MaxMemory):
	case o.Strategy == vm.ByName:
		require.Equal(s, want.Status, got.Status, t)
		require.Equal(s, want.Transitions.Beta, got.Transitions.Beta, t)
		require.True(s, term.Equal(want.Term, got.Term), t)
	case want.Status != vm.Done || isCut && got.Status != vm.Done:
	case o.Target == vm.NF:
		require.True(s, term.Equal(want.Term, got.Term), t)
	default: // how far the arguments are evaluated depends on the calls before
		require.Equal(s, vm.Done, got.Status, t)
		require.Equal(s, want.Term.Kind(), got.Term.Kind(), t)
		back, err := asm.FromTerm(got.Term.WithLets("s"))
		require.NoError(s, err)
		same, r, err := vm.Equal(s.Context(), p, back, false, freshOptions(o, enough))
		require.NoError(s, err)
		require.True(s, same || r.Status != vm.Done, t)
	}
	return got.Term
}

func (s *session) equal(a, b term.Term) {
	p, q, eta := s.program(a), s.program(b), s.IntN(2) == 0
	if p == nil || q == nil {
		return
	}
	ctx, o, isCut := s.call()
	want, fresh, err := vm.Equal(s.Context(), p, q, eta, freshOptions(o, enough))
	require.NoError(s, err)
	if o.Locate = s.IntN(2) == 0; fresh.Status != vm.Done {
		*o.Limits.MaxSteps = min(*o.Limits.MaxSteps, enough)
	}
	got, r, err := s.library.Equal(ctx, a, b, eta, o)
	require.NoError(s, err)
	if fresh.Status == vm.Done && r.Status == vm.Done {
		s.seen[fmt.Sprint(got)]++
		require.Equal(s, want, got, "%v and %v", a, b)
		require.True(s, isCut || (r.Difference != nil) == (o.Locate && !got))
	} else if fresh.Status == vm.Done && !isCut {
		require.True(s, term.Equal(p.Term(), q.Term()), "%v and %v: %v", a, b, r.Status) // endless, and alike only when unfolded
	}
}

// part returns a random subterm of t.
func (s *session) part(t term.Term) term.Term {
	for t.Kind() >= term.Lam && s.IntN(3) > 0 {
		if t.Kind() == term.App && s.IntN(2) == 0 {
			t = t.Arg()
		} else {
			t = t.Fun()
		}
	}
	return t
}

func TestLibraryAgreesWithFreshRuns(t *testing.T) {
	const turns = 100
	seen := map[string]int{}
	for seed := range *seeds / 2 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			s := session{T: t, Rand: rand.New(rand.NewPCG(seed, 26)), meanings: map[string]term.Node{}, seen: seen}
			defer s.library.Close()
			for turn := range turns {
				switch query := s.term(); {
				case turn == turns/2:
					s.define("late", query)
				case s.IntN(4) == 0:
					s.define(fmt.Sprint("Def.", turn), query)
				case s.IntN(8) == 0:
					s.library.Collect(s.IntN(2) == 0)
				case s.IntN(6) == 0:
					s.equal(query, s.term())
				default:
					if result := s.run(query); !result.IsZero() && result.Nodes() < 2000 {
						s.equal(query, result)
						s.run(s.part(result))
					}
				}
			}
		})
	}
	for _, outcome := range []string{"done", "max-steps", "interrupted", "max-memory", "true", "false"} {
		require.Positive(t, seen[outcome], outcome)
	}
}

// Long programs reach traces and native code, as a definition and as the term of a call.
func TestLibraryRunsLongPrograms(t *testing.T) {
	for seed := range *seeds / 10 {
		p := compile(t, termtest.Long{Seed: seed, Purpose: termtest.NormalForm, Rounds: 256 >> (4 * raw.CheckedBit)}.Source())
		want, err := vm.Run(t.Context(), p, vm.Options{Strategy: vm.ByNeed, Target: vm.NF, Limits: vm.Limits{MaxSteps: new(uint64(3e6))}})
		require.NoError(t, err)
		if want.Status != vm.Done {
			continue
		}
		onEach(t, func(t *testing.T, o vm.Options) {
			var l vm.Library
			defer l.Close()
			require.NoError(t, l.Define("long", p.Term()))
			o.Target = vm.NF
			for _, query := range []term.Term{parse(t, "long"), p.Term(), parse(t, "long")} {
				for _, steps := range []uint64{want.Transitions.Beta / 3, 2 * want.Transitions.Beta} {
					o.Limits.MaxSteps = &steps
					got, err := l.Run(t.Context(), query, o)
					require.NoError(t, err)
					require.True(t, got.Status == vm.MaxSteps && steps < want.Transitions.Beta || term.Equal(want.Term, got.Term), "seed %d", seed)
				}
			}
		}, vm.ByNeed)
	}
}
