package vm_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/internal/raw"
	"lkvm/internal/termtest"
	"lkvm/term"
	"lkvm/vm"
)

// The checked build traces and collects at once, so shorter runs do there.
var (
	longSeeds = flag.Uint64("long", termtest.Effort[uint64](2, 6), "the number of long programs of each kind")
	longFirst = flag.Uint64("long-from", 0, "the seed of the first long program")
	longSteps = flag.Uint64("long-steps", 150_000>>(5*raw.CheckedBit), "the least number of steps that a long program takes")
)

// An answer is all that the machines must agree on.
type answer struct {
	vm.Result
	output string // of a stream, or the verdict of Equal
}

// A question puts a long program to one machine.
type question func(vm.Options) answer

func (a answer) requireSame(t *testing.T, b answer, where string) {
	t.Helper()
	require.Equal(t, a.Status, b.Status, where)
	require.Equal(t, a.Transitions.Beta, b.Transitions.Beta, "the steps %s", where)
	require.True(t, a.output == b.output, "the output differs %s", where)
	require.True(t, a.BLC == b.BLC, "the BLC differs %s", where)
	require.Equal(t, fmt.Sprint(a.Size, a.Numeral), fmt.Sprint(b.Size, b.Numeral), "the size and the numeral %s", where)
	require.Equal(t, a.Term.IsZero(), b.Term.IsZero(), "whether there is a term %s", where)
	require.True(t, a.Term.IsZero() || term.Equal(a.Term, b.Term), "the term differs %s", where)
}

// A longRun is a long program that has as many rounds as it needs, with the KAM's answer.
type longRun struct {
	termtest.Long
	options vm.Options
	want    answer
}

// lengthen adds rounds to a program until the KAM takes long enough. It reports
// false for a program of which a few rounds take too long already.
func lengthen(l termtest.Long, o vm.Options, ask func(termtest.Long) question) (longRun, bool) {
	const leastRounds = 8
	o.Machine, o.Limits = vm.KAM, vm.Limits{MaxSteps: new(*longSteps/2 + 20_000), MaxMemory: 64<<20 + 256*int64(*longSteps)}
	for l.Rounds = leastRounds; ; o.Limits.MaxSteps = new(20 * *longSteps) {
		a := ask(l)(o)
		if a.Status != vm.Done || a.Transitions.Beta >= *longSteps {
			return longRun{l, o, a}, a.Status == vm.Done
		}
		l.Rounds = int(uint64(l.Rounds)*(*longSteps+*longSteps/4)/a.Transitions.Beta) + leastRounds
	}
}

// hold requires every engine to give the KAM's answer: to the end, and in little memory at a random step limit.
func (r longRun) hold(t *testing.T, ask question) {
	t.Helper()
	random := rand.New(rand.NewPCG(r.Seed, r.want.Transitions.Beta))
	total := r.want.Transitions.Beta
	for _, steps := range []uint64{total, total - 1 - random.Uint64N(total)>>random.IntN(6)} {
		o, want := r.options, r.want
		if o.Limits.MaxSteps = &steps; steps < total {
			want = ask(o)
			require.Equal(t, vm.MaxSteps, want.Status)
			require.Equal(t, steps, want.Transitions.Beta)
		} else if r.Seed%2 == 0 { // a limit that is far away takes other paths than one that is just enough
			steps *= 100
		}
		for _, v := range variants()[1:] {
			o.Machine, o.Engine = v.Machine, v.Engine
			answerTo := ask
			if steps < total {
				answerTo = ask.inLittleMemory
			}
			want.requireSame(t, answerTo(o), fmt.Sprintf("on %s, within %d steps, of %+v", v.name, steps, r.Long))
		}
	}
}

// inLittleMemory asks with about the least memory that will do. The nursery is
// then small, so that much grows old and is updated there.
func (ask question) inLittleMemory(o vm.Options) answer {
	enough := o.Limits.MaxMemory
	for o.Limits.MaxMemory = 128 << 10; o.Limits.MaxMemory < enough; o.Limits.MaxMemory *= 3 {
		if a := ask(o); a.Status != vm.MaxMemory {
			return a
		}
	}
	o.Limits.MaxMemory = enough
	return ask(o)
}

// eachLong runs a subtest for each long program of a purpose, which holds the
// engines against the KAM and then calls check. A failure logs the program.
func eachLong(t *testing.T, purpose termtest.Purpose, o vm.Options, ask func(*testing.T, termtest.Long) question, check func(*testing.T, longRun)) {
	seed := *longFirst
	for ran := uint64(0); ran < *longSeeds; seed++ {
		require.Less(t, seed-*longFirst, 4+2**longSeeds, "too few of the programs end")
		r, ok := lengthen(termtest.Long{Seed: seed, Purpose: purpose}, o, func(l termtest.Long) question { return ask(t, l) })
		if !ok {
			continue
		}
		ran++
		passed := t.Run(fmt.Sprint([]string{"name-", "need-"}[o.Strategy], seed), func(t *testing.T) {
			r.hold(t, ask(t, r.Long))
			if check != nil {
				check(t, r)
			}
		})
		if !passed {
			t.Fatalf("-long-from %d -long 1 repeats this, on:%s", seed, r.Source())
		}
	}
}

var strategies = []vm.Strategy{vm.ByName, vm.ByNeed}

func askRun(t *testing.T, l termtest.Long) question {
	p := compile(t, l.Source())
	return func(o vm.Options) answer {
		r, err := vm.Run(t.Context(), p, o)
		require.NoError(t, err)
		return answer{Result: r}
	}
}

func TestLongRunsToWeakHeadNormalForm(t *testing.T) {
	for _, s := range strategies {
		eachLong(t, termtest.Checksum, vm.Options{Strategy: s}, askRun, nil)
	}
}

func TestLongRunsToNormalForm(t *testing.T) {
	for _, s := range strategies {
		eachLong(t, termtest.NormalForm, vm.Options{Strategy: s, Target: vm.NF}, askRun, func(t *testing.T, r longRun) {
			ask, normal := askRun(t, r.Long), r.want.Term
			// The other readouts are held against the term, and not against the driver's own.
			r.options.Readout, r.want.Term, r.want.Size = vm.AsSize, term.Term{}, normal.Size()
			r.hold(t, ask)
			if size := r.want.Size; !size.IsInt64() || size.Int64() > 1<<20 {
				return
			}
			var text strings.Builder
			if err := normal.WriteBLC(&text, false, nil); err != nil { // it has a free variable
				text.Reset()
			}
			r.options.Readout, r.want.Size, r.want.BLC = vm.AsBLC, nil, text.String()
			r.options.Limits.MaxMemory = 1 << 30
			r.hold(t, ask)
		})
	}
}

func TestLongRunsToANumber(t *testing.T) {
	for _, s := range strategies {
		eachLong(t, termtest.Number, vm.Options{Strategy: s, Target: vm.NF, Readout: vm.AsNumeral}, askRun, func(t *testing.T, r longRun) {
			require.NotNil(t, r.want.Numeral)
			require.GreaterOrEqual(t, r.want.Numeral.Int64(), int64(r.Rounds))
		})
	}
}

func TestLongComparisons(t *testing.T) {
	for _, c := range []struct {
		name       string
		variation  termtest.Variation
		eta, equal bool
	}{
		{"beta", termtest.BetaEqual, false, true},
		{"eta", termtest.EtaEqual, true, true},
		{"only-eta", termtest.EtaEqual, false, false},
		{"unequal", termtest.Unequal, false, false},
	} {
		ask := func(t *testing.T, l termtest.Long) question {
			var pair [2]*asm.Program
			pair[l.Seed%2] = compile(t, l.Source())
			l.Variation = c.variation
			pair[1-l.Seed%2] = compile(t, l.Source())
			return func(o vm.Options) answer {
				equal, r, err := vm.Equal(t.Context(), pair[0], pair[1], c.eta || c.variation != termtest.EtaEqual && l.Seed%4 < 2, o)
				require.NoError(t, err)
				return answer{r, fmt.Sprint(equal && r.Status == vm.Done)}
			}
		}
		t.Run(c.name, func(t *testing.T) {
			eachLong(t, termtest.NormalForm, vm.Options{Strategy: vm.ByNeed}, ask, func(t *testing.T, r longRun) {
				require.Equal(t, fmt.Sprint(c.equal), r.want.output)
			})
		})
	}
}

func TestLongStreams(t *testing.T) {
	for encoding, purpose := range []termtest.Purpose{vm.Bits: termtest.BitStream, vm.Bytes: termtest.ByteStream} {
		ask := func(t *testing.T, l termtest.Long) question {
			p, in := compile(t, l.Source()), randomBytes(l.Rounds)
			return func(o vm.Options) answer {
				var out strings.Builder
				r, err := vm.Stream(t.Context(), p, vm.Encoding(encoding), bytes.NewReader(in), &out, o)
				require.NoError(t, err)
				return answer{r, out.String()}
			}
		}
		t.Run([]string{"bits", "bytes"}[encoding], func(t *testing.T) {
			for _, s := range strategies {
				eachLong(t, purpose, vm.Options{Strategy: s}, ask, func(t *testing.T, r longRun) {
					require.GreaterOrEqual(t, len(r.want.output), r.Rounds)
				})
			}
		})
	}
}
