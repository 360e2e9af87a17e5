package vm_test

import (
	"fmt"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/vm"
	"lkvm/vm/internal/native"
)

const hotLoop = "not = \\b t f. b f t;\nspin = \\b. b (spin (not b)) (spin (\\t f. t));\nspin (\\t f. t)"

// spin runs hotLoop for long enough that it is traced and translated.
func spin(t *testing.T, o vm.Options) vm.Result {
	if o.Limits.MaxSteps == nil {
		o.Limits.MaxSteps = new(uint64(2 * hotSteps))
	}
	r := run(t, hotLoop, o)
	require.Equal(t, *o.Limits.MaxSteps, r.Transitions.Beta)
	return r
}

func TestHotCodeIsTracedAndListed(t *testing.T) {
	for _, v := range variants()[1:] {
		var listing strings.Builder
		v.Blocks = &listing
		spin(t, v.Options)
		require.Regexp(t, `(?m)^trace c\d+/\d: .* in (spin|not), at test.lam:\d:\d+\n.*\d+ beta steps, \d+ guards?`, listing.String())
		require.Regexp(t, `(?m)^    guard.* if its code is c\d+ \w+, else go to c\d+$`, listing.String())
		require.Regexp(t, `hottest.*\n +\d+% +c\d+/\d: `, listing.String())
		isNative := v.Engine == vm.Native || v.Engine == vm.Auto && native.IsTested && native.Unsupported() == nil
		require.Equal(t, isNative, regexp.MustCompile(`(?m)^ +[0-9a-f]+  cmp `).MatchString(listing.String()), v.name)
	}
}

func TestNativeCodeHasNames(t *testing.T) {
	if err := native.Unsupported(); err != nil {
		t.Skip(err)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2)) // one for the sampler
	var perfMap strings.Builder
	o := vm.Options{Engine: vm.Native, PerfMap: &perfMap, SampleNative: true}
	var times []vm.NativeTime
	for steps := uint64(1 << 20); len(times) == 0 && steps < 1<<32; steps *= 4 { // until a sample falls in it
		o.Limits.MaxSteps = &steps
		times = spin(t, o).Native.Times
	}
	sum := 0.0
	for _, time := range times {
		require.Contains(t, []string{"spin", "not", "main"}, time.Definition)
		require.Equal(t, map[string]int{"not": 1, "spin": 2, "main": 3}[time.Definition], time.Line)
		require.Equal(t, "test.lam", time.File)
		sum += time.Share
	}
	require.InDelta(t, 1, sum, 1e-9)
	for line := range strings.Lines(perfMap.String()) {
		require.Regexp(t, `^[0-9a-f]+ [0-9a-f]+ c\d+/\d: .* at test.lam:\d`, line)
	}
	require.NotEmpty(t, perfMap.String())
}

func TestAPerfMapNamesNoAddressTwice(t *testing.T) {
	if err := native.Unsupported(); err != nil {
		t.Skip(err)
	}
	var perfMap strings.Builder
	for range 4 {
		run(t, `(\x. x x) (\y. y) a`, vm.Options{Engine: vm.Native, PerfMap: &perfMap})
	}
	named := map[string]bool{}
	for line := range strings.Lines(perfMap.String()) {
		address := strings.Fields(line)[0]
		require.False(t, named[address], line)
		named[address] = true
	}
	require.GreaterOrEqual(t, len(named), 4)
}

func TestAShortRunMapsNothingAndCompilesNothing(t *testing.T) {
	if raw.Checked {
		t.Skip("this build collects at once, which no short run does")
	}
	var runner vm.Runner
	defer runner.Close()
	p, before := compile(t, `(\m n f. m (n f)) 2 3`), raw.Mapped()
	o := vm.Options{Engine: vm.Auto, Target: vm.NF, Readout: vm.AsSize}
	allocations := testing.AllocsPerRun(10, func() {
		r, err := runner.Run(t.Context(), p, o)
		require.NoError(t, err)
		require.EqualValues(t, 15, r.Size.Int64())
	})
	require.Equal(t, before, raw.Mapped())
	require.Less(t, allocations, 25.0, "the optimiser alone makes more")
}

func TestOnePassOverALargeProgramNeedsNoBlocks(t *testing.T) {
	if raw.Checked || heap.Copied {
		t.Skip("this build collects or copies more than a trial allows")
	}
	p := compile(t, `100000 (\x. x) a`)
	allocated := func(o vm.Options) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		r, err := vm.Run(t.Context(), p, o)
		runtime.ReadMemStats(&after)
		require.NoError(t, err)
		require.EqualValues(t, 100_002, r.Transitions.Beta)
		return after.TotalAlloc - before.TotalAlloc
	}
	require.Less(t, allocated(vm.Options{Engine: vm.Auto}), allocated(vm.Options{Engine: vm.Interpreter})/2)
}

func TestTheOptimisersTablesCountAgainstTheMemoryLimit(t *testing.T) {
	p, limits := compile(t, `3 (100000 (\x. x)) a`), vm.Limits{MaxMemory: 2 << 20}
	r, err := vm.Run(t.Context(), p, vm.Options{Engine: vm.Interpreter, Limits: limits})
	require.NoError(t, err)
	require.Equal(t, vm.MaxMemory, r.Status)
	require.Zero(t, r.Transitions.Beta, "the tables are refused before they are made")

	r, err = vm.Run(t.Context(), p, vm.Options{Engine: vm.Auto, Limits: limits})
	require.NoError(t, err)
	require.Equal(t, vm.Done, r.Status, "the plain bytecode needs no tables")
	require.Equal(t, "a", r.Term.String())
}

func TestFarArgumentsKeepTheirOrder(t *testing.T) {
	const n = 1500 >> (4 * raw.CheckedBit) // more than a block walks along a list
	var binders, shuffled, constants []string
	for i := range n {
		binders, constants = append(binders, fmt.Sprint("x", i)), append(constants, fmt.Sprint("a", i))
		shuffled = append(shuffled, fmt.Sprint("x", (7*i+1)%n))
	}
	source := fmt.Sprintf(`40 (\k %s. k %s) f %s`, strings.Join(binders, " "), strings.Join(shuffled, " "), strings.Join(constants, " "))
	for _, strategy := range []vm.Strategy{vm.ByName, vm.ByNeed} {
		require.Equal(t, vm.Done, agree(t, "a shuffle", compile(t, source), strategy, vm.NF, 100*n).Status)
	}
}

// The listing shows which moves traces make, and so which need no return to the driver.
func TestHotWalksStayInTheEngine(t *testing.T) {
	var listing strings.Builder
	o := vm.Options{Blocks: &listing}
	requireTraced := func(instructions ...string) {
		for _, want := range instructions {
			require.Regexp(t, `(?m)^    `+want, listing.String())
		}
		listing.Reset()
	}

	o.Target, o.Readout = vm.NF, vm.AsSize
	run(t, `\f x. 14 2 (\r. f (\y. r)) x`, o)
	requireTraced(`guardframe .* task normalise`, `noteword +application`, `noteword +abstraction`)

	o.Target, o.Readout = vm.WHNF, vm.AsTerm
	same, _, err := vm.Equal(t.Context(), compile(t, `\f x. 14 2 (\r. f (\y. r)) x`), compile(t, `\f x. 7 4 (\r. f (\y. r)) x`), false, o)
	require.NoError(t, err)
	require.True(t, same)
	requireTraced(`guardframe .* task (left|right)`, `guard(same|other)`)

	const copies = `copy = \list. list (\byte rest _ p. p (byte (\bit bits q. q bit bits)) (copy rest)) list; copy`
	input := strings.Repeat("lambda", 2000)
	var output strings.Builder
	o.Strategy = vm.ByNeed
	_, err = vm.Stream(t.Context(), compile(t, copies), vm.Bytes, strings.NewReader(input), &output, o)
	require.NoError(t, err)
	require.Equal(t, input, output.String())
	requireTraced(`guardbit`, `noteword +byte`)
}
