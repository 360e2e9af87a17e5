package profile

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/compiler"
	"lkvm/vm"
)

const program = `twice = \f x.
  f (f x)
outer = let go = \a. a in go
let go = \b. b in twice go outer (\c. c)
`

// example is a made-up run of the program, with its costs scaled.
func example(t *testing.T, file string, scale uint64) Profile {
	t.Helper()
	p, err := compiler.Compile(file, []byte(program), compiler.Options{})
	require.NoError(t, err)
	binder := func(name string) uint32 {
		return uint32(slices.IndexFunc(p.Code, func(in asm.Instr) bool { return in.Op == asm.Grab && p.Names[in.Arg] == name }))
	}
	twice, runtime := binder("f"), uint32(len(p.Code))
	run := &vm.Profile{
		Frames: []vm.Frame{
			{Parent: -1}, {Parent: 0, Function: twice}, {Parent: 1, Function: binder("a")}, {Parent: 1, Function: binder("b")},
			{Parent: 0, Function: binder("c")}, {Parent: -1, Function: runtime},
		},
		Instructions: map[string]uint64{"GRAB": 3000, "PUSH": 1000},
		Pairs:        map[[2]string]uint64{{"GRAB", "GRAB"}: 1, {"PUSH", "GRAB"}: 3},
	}
	for frame, at := range []struct{ addr, beta uint32 }{{0, 1}, {twice + 2, 50}, {binder("a"), 30}, {binder("b"), 10}, {binder("c"), 5}, {runtime, 4}} {
		cost := vm.Cost{Beta: scale * uint64(at.beta), Transitions: 2, Bytes: 1024}
		run.Samples = append(run.Samples, vm.Sample{Stack: frame, Addr: at.addr, Cost: cost})
	}
	b := NewBuilder(file)
	b.Add(p, vm.Result{Profile: run})

	var saved bytes.Buffer
	require.NoError(t, b.Profile().Write(&saved))
	parsed, err := Parse("saved", saved.Bytes())
	require.NoError(t, err)
	return parsed
}

func top(t *testing.T, v View, rows int) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, v.WriteTop(&text, rows))
	return text.String()
}

func TestTop(t *testing.T) {
	v := View{Profile: example(t, "p.lam", 1)}
	assert.Equal(t, `beta: 100 in all
  flat  flat%  cum   cum%  name           place
    50  50.0%   90  90.0%  twice          p.lam:1
    30  30.0%   30  30.0%  go@p.lam:3:13  p.lam:3
    10  10.0%   10  10.0%  go@p.lam:4:5   p.lam:4
     5   5.0%    5   5.0%  λc@p.lam:4:36  p.lam:4
     4   4.0%    4   4.0%  (runtime)
     1   1.0%   96  96.0%  main           p.lam:4
`, top(t, v, 0))
	assert.Contains(t, top(t, v, 2), "p.lam:3\n  and 4 more")

	v.Sample = "bytes"
	assert.Contains(t, top(t, v, 1), "bytes: 6KiB in all\n")
	v.Sample = "env_work"
	assert.Equal(t, "env_work: 0 in all\n", top(t, v, 1))
	v.Sample = "cpu"
	assert.EqualError(t, v.Check(), `there is no sample type "cpu"; the choices are beta, transitions, env_work, bytes`)
}

func TestDifference(t *testing.T) {
	v := View{Profile: example(t, "p.lam", 1), Base: new(example(t, "p.lam", 2))}
	assert.Regexp(t, `^beta: 100 in all, and 200 in the base.*\n.*\n +-50 +-25.0% +-90 +-45.0% +twice `, top(t, v, 1))
	v.Sample = "transitions"
	assert.NotContains(t, top(t, v, 0), "twice")
}

func TestInstructions(t *testing.T) {
	var text strings.Builder
	require.NoError(t, example(t, "p.lam", 1).WriteInstructions(&text, 1))
	assert.Equal(t, `instructions: 4,000 executed
  count  share  instruction
  3,000  75.0%  GRAB
  1,000  25.0%  PUSH

pairs: 4 executed
  count  share  first  second
      3  75.0%  PUSH   GRAB
  and 1 more; --top 0 shows all
`, text.String())
}

func TestListFindsTheSource(t *testing.T) {
	file := filepath.Join(t.TempDir(), "p.lam")
	require.NoError(t, os.WriteFile(file, []byte(program), 0o666))
	for _, v := range []View{
		{Profile: example(t, file, 1)},
		{Profile: example(t, "<term>", 1), Sources: map[string]string{"<term>": program}},
	} {
		var text, messages strings.Builder
		require.NoError(t, v.WriteList(t.Context(), &text, &messages, "twice"))
		assert.Regexp(t, `50 +50 +2:  f \(f x\)\n`, text.String())
		assert.Empty(t, messages.String())
		assert.ErrorContains(t, v.WriteList(t.Context(), &text, &messages, "thrice"), "no matches")
	}
}

func TestAProgramWithoutPlaces(t *testing.T) {
	p := &asm.Program{Code: []asm.Instr{{Op: asm.Push, Arg: 2}, {Op: asm.Free}, {Op: asm.Grab}, {Op: asm.Access}}, Names: []string{"x"}}
	b := NewBuilder("p.blc")
	b.Add(p, vm.Result{Profile: &vm.Profile{
		Frames:  []vm.Frame{{Parent: -1}, {Parent: 0, Function: 2}},
		Samples: []vm.Sample{{Stack: 1, Addr: 2, Cost: vm.Cost{Beta: 1}}, {Stack: 1, Addr: 3, Cost: vm.Cost{Beta: 2}}},
	}})
	v := View{Profile: b.Profile()}
	require.NoError(t, v.data.CheckValid())
	assert.Len(t, v.data.Sample, 1)
	assert.Regexp(t, `3 +100.0% +3 +100.0% +λx@2\n +0 +0.0% +3 +100.0% +main\n`, top(t, v, 0))
}

func TestTellingProfilesFromPrograms(t *testing.T) {
	var saved bytes.Buffer
	require.NoError(t, example(t, "p.lam", 1).Write(&saved))
	t.Chdir(t.TempDir())
	for name, c := range map[string]struct {
		data string
		want bool
	}{
		"cpu.out": {saved.String(), true}, "p.blc8": {saved.String(), false}, "p.lam": {program, false}, "empty.pprof": {"", true},
	} {
		require.NoError(t, os.WriteFile(name, []byte(c.data), 0o666))
		assert.Equal(t, c.want, IsSaved(name), name)
	}
	for _, data := range [][]byte{nil, []byte(program), saved.Bytes()[:saved.Len()/2]} {
		_, err := Parse("f", data)
		assert.ErrorContains(t, err, "f is not a pprof profile")
	}
}
