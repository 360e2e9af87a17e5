package trace

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/cmd/internal/named"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/heap"
	"lkvm/internal/meter"
	"lkvm/internal/termtest"
	"lkvm/term"
)

func compile(t *testing.T, source string) *asm.Program {
	t.Helper()
	p, err := compiler.Compile("test.lam", []byte(source), compiler.Options{})
	require.NoError(t, err)
	return p
}

const sampleSteps = 20

// samples yields random programs, closed for odd seeds.
func samples(t *testing.T) func(func(uint64, *asm.Program) bool) {
	return func(yield func(uint64, *asm.Program) bool) {
		for seed := range termtest.Effort[uint64](100, 400) {
			p, err := asm.FromTerm(termtest.Random(seed, 10+int(seed%50), seed%2 == 0))
			require.NoError(t, err)
			if !yield(seed, p) {
				return
			}
		}
	}
}

// watch shows each state of the KAM to see, within a number of beta steps, and returns the last.
func watch(t *testing.T, p *asm.Program, o Options, steps uint64, see func(*kam)) *kam {
	o, err := o.Resolve()
	require.NoError(t, err)
	for m, made := newKAM(t.Context(), p, o), 0; made < 1_000_000; made++ {
		see(m)
		if label, beta := m.next(); label == final || beta && m.transitions.Beta == steps {
			return m
		}
		m.step()
	}
	t.Fatal("overhead transitions must terminate")
	return nil
}

// follow is watch by name to weak head normal form, and returns the counts.
func follow(t *testing.T, p *asm.Program, machine run.Machine, steps uint64, see func(*kam)) meter.Counts {
	return watch(t, p, Options{Machine: machine}, steps, see).transitions
}

func counts(t *testing.T, p *asm.Program, machine run.Machine, steps uint64) meter.Counts {
	res, err := run.Exec(t.Context(), p, run.Config{Machine: machine, Limits: meter.Limits{MaxSteps: &steps}})
	require.NoError(t, err)
	return res.Transitions
}

// A beta transition is one step of the strategy, and no other changes the decoding.
func TestKAMTransitionsDecode(t *testing.T) {
	for seed, p := range samples(t) {
		for o, step := range map[Options]termtest.Stepper{
			{Machine: run.KAM}:     termtest.Step,
			{Machine: run.VM}:      termtest.Step,
			{Target: run.HNF}:      termtest.StepHead,
			{Target: run.NF}:       termtest.StepNormal,
			{Strategy: run.ByNeed}: termtest.ByNeed(p.Term()),
		} {
			if o.Strategy == run.ByNeed && named.New(p).HasRecursion() {
				continue
			}
			derivation, complete := termtest.Derive(p.Term(), step, sampleSteps)
			last := watch(t, p, o, uint64(len(derivation)-1), func(m *kam) {
				got, status := m.decode()
				if want := derivation[m.transitions.Beta]; status != meter.Done || !term.Equal(want, got) {
					t.Fatalf("seed %d with %+v: want %v, got %v", seed, o, want, got)
				}
			})
			label, _ := last.next()
			require.Equal(t, complete, label == final, "seed %d with %+v", seed, o)
			require.EqualValues(t, len(derivation)-1, last.transitions.Beta)
		}
	}
}

// The trace's KAM is a second one, so each of its figures is held against package vm's.
func requireLikeVM(t *testing.T, p *asm.Program, steps uint64) {
	t.Helper()
	for _, way := range run.Ways() {
		if !way.Machine.Bytecode() {
			continue
		}
		m := watch(t, p, Options{Machine: way.Machine, Strategy: way.Strategy, Target: way.Target}, steps, func(*kam) {})
		want, err := run.Exec(t.Context(), p, run.Config{Machine: way.Machine, Strategy: way.Strategy, Target: way.Target, Limits: meter.Limits{MaxSteps: &steps}})
		require.NoError(t, err)
		got := m.totals()
		if way.Machine.Tuned() {
			got.Transitions.App, got.Transitions.Var = 0, 0
		}
		if work, known := map[string]meter.Counts{"list": got.Work, "array": got.ArrayWork}[heap.Env]; want.Transitions != got.Transitions || known && want.Work != work {
			t.Fatalf("%v on %v: want %+v with work %+v, got %+v", way, p.Term(), want.Transitions, want.Work, got)
		}
		if decoded, _ := m.decode(); want.Status == meter.Done && !term.Equal(want.Term, decoded) {
			t.Fatalf("%v on %v: want %v, got %v", way, p.Term(), want.Term, decoded)
		}
	}
}

func TestKAMIsThatOfPackageVM(t *testing.T) {
	for seed, p := range samples(t) {
		requireLikeVM(t, p, 10+seed%50)
	}
	for _, source := range []string{
		`import "prelude"; let go = \n. iszero n a (go (pred n)) in go (mul 2 2)`,
		`import "prelude"; fact = \n. iszero n 1 (mul n (fact (pred n))); (\x. pair x x) (fact 3)`,
		`import "prelude"; (\f. (\x. f (x x)) (\x. f (x x))) (\go n. iszero n a (go (pred n))) 3`,
		`import "prelude"; ones = cons 1 ones; head (tail (tail ones))`,
		`d = (\x. x) (\y. (\z. z) y); e = d d; g = w; \u. u e e d (\v. d) (g g)`,
	} {
		requireLikeVM(t, compile(t, source), 10_000)
	}
}

// scopes records the Grabs above each address from addr on, the innermost first.
func scopes(p *asm.Program, addr uint32, above []uint32, into map[uint32][]uint32) {
	switch into[addr] = above; p.Code[addr].Op {
	case asm.Push:
		scopes(p, p.Code[addr].Arg, above, into)
		scopes(p, addr+1, above, into)
	case asm.Grab:
		scopes(p, addr+1, append([]uint32{addr}, above...), into)
	default:
	}
}

// An environment has one entry for each binder above its code. Checking the
// state's is enough, since every closure takes its environment from a state.
func TestLocalEnvironmentsAreShort(t *testing.T) {
	for seed, p := range samples(t) {
		size, above := p.Term().Size().Int64(), map[uint32][]uint32{}
		scopes(p, 0, nil, above)
		follow(t, p, run.KAM, 2*sampleSteps, func(m *kam) {
			var binders []uint32
			for e := m.env; e != nil; e = e.rest {
				binders = append(binders, e.grab)
			}
			require.Equal(t, above[m.addr], binders, "seed %d", seed)
			require.LessOrEqual(t, int64(len(binders)), size, "seed %d", seed)
		})
	}
}

func TestKAMCountsEqualMAMAndVM(t *testing.T) {
	for seed, p := range samples(t) {
		for _, steps := range []uint64{seed % sampleSteps, 5 * sampleSteps} {
			traced := follow(t, p, run.KAM, steps, func(*kam) {})
			require.Equal(t, counts(t, p, run.MAM, steps), traced, "seed %d", seed)
			require.Equal(t, counts(t, p, run.KAM, steps), traced, "seed %d", seed)
		}
	}
}

// Only a free variable tells them apart: rβ1 substitutes it, and the KAM looks it up.
func TestShortcutIsTheEfficientMAM(t *testing.T) {
	for seed, p := range samples(t) {
		traced := follow(t, p, run.VM, sampleSteps, func(*kam) {})
		want := counts(t, p, run.EfficientMAM, sampleSteps)
		if seed%2 == 0 && traced.Var == want.Var+1 {
			want.Var++
		}
		require.Equal(t, want, traced, "seed %d", seed)
	}
}

func TestKAMConformance(t *testing.T) {
	for _, c := range termtest.Cases(t) {
		var last *kam
		made := follow(t, compile(t, c.Term), run.KAM, c.Beta, func(m *kam) { last = m })
		require.Equal(t, meter.Counts{Beta: c.Beta, App: c.App, Var: c.Var}, made, c.Term)
		got, _ := last.decode()
		require.True(t, term.Equal(compile(t, c.WHNF).Term(), got), c.Term)
	}
}

func TestKAMWithDefinitions(t *testing.T) {
	p := compile(t, `import "prelude"; let go = \n. iszero n a (go (pred n)) in go (mul 2 2)`)
	var last *kam
	require.Equal(t, counts(t, p, run.KAM, 10_000), follow(t, p, run.KAM, 10_000, func(m *kam) { last = m }))
	got, _ := last.decode()
	require.Equal(t, "a", got.String())
}

func initialCode(p *asm.Program, width int) string {
	l := named.New(p)
	return codeText(l.At(l.Target(0)), width, nil).String()
}

// The samples give one name to many binders, as assembly may.
func TestCodesParseBack(t *testing.T) {
	for seed, p := range samples(t) {
		text := initialCode(p, 100_000)
		require.True(t, term.Equal(p.Term(), compile(t, text).Term()), "seed %d: %s", seed, text)
	}
}

func TestNames(t *testing.T) {
	for source, want := range map[string]string{
		`(\x. \x. x) x`:                "(λx.λx.x) x",
		`I = \z. z; (\x. x I) I`:       "(λx.x I) I",
		`let a = \z. z in a 2`:         "(λa.a 2) (λz.z)",
		`g = y; f (\y. g)`:             "f (λy₁.g)",
		`g = y y; g (\y. g y) (\z. z)`: "g (λy₁.g y₁) (λz.z)",
	} {
		require.Equal(t, want, initialCode(compile(t, source), 200), source)
	}
}

func TestCodesAreCut(t *testing.T) {
	p := compile(t, `f (\x. x) b`)
	require.Equal(t, "f (λx.x) b", initialCode(p, 10))
	require.Equal(t, "f (λx…", initialCode(p, 5))
	require.Equal(t, "… a a…", initialCode(compile(t, "f"+strings.Repeat(" a", 2*minSpine)), 5))
}
