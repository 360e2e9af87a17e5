package main

import (
	"bytes"
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/compiler"
)

// TestMain lets the test binary stand in for a contestant.
func TestMain(m *testing.M) {
	switch os.Args[len(os.Args)-1] {
	case "echo":
		io.Copy(os.Stdout, os.Stdin)
	case "endless":
		for {
			os.Stdout.WriteString("01")
		}
	case "crash":
		os.Stderr.WriteString("out of heap")
		os.Exit(3)
	default:
		os.Exit(m.Run())
	}
}

func TestJobsCheckTheirAnswers(t *testing.T) {
	b := &bench{dir: t.TempDir()}
	input, err := b.write("", random(100_000, 0))
	require.NoError(t, err)
	run := func(mode string, take int64, want text) error {
		_, err := job{args: []string{os.Args[0], mode}, stdin: input, take: take, want: is(want)}.run(t.Context(), time.Minute)
		return err
	}
	assert.NoError(t, run("echo", 0, random(100_000, 0)))
	assert.ErrorContains(t, run("echo", 0, random(100_000, 0xff)), "wrong answer")
	assert.ErrorContains(t, run("echo", 0, random(99_999, 0)), "wrong answer")
	assert.NoError(t, run("endless", 5, literal("01010")))
	assert.EqualError(t, run("crash", 5, literal("")), "exit status 3: out of heap")
}

func TestExpectedAnswers(t *testing.T) {
	assert.NoError(t, is(primes(12))(outputOf("001101010001")))
	assert.NoError(t, is(sorted(literal("lambda")))(outputOf("aabdlm")))
	assert.NoError(t, reports(record{Result: "y", Beta: 7})(outputOf(`{"result":"y","beta":7}`)))
	assert.Error(t, reports(record{Result: "y", Beta: 8})(outputOf(`{"result":"y","beta":7}`)))
	assert.Error(t, reports(record{Size: 3})(outputOf(`{"size":4}`)))
	assert.NoError(t, hasLines(3, 1)(outputOf("a", "\n", "\nb\n")))
	assert.Error(t, hasLines(3, 1)(outputOf("a\nb\nc\n")))
}

func outputOf(pieces ...string) (o output) {
	for _, piece := range pieces {
		io.WriteString(&o, piece)
	}
	return o
}

func TestGeneratedSourcesCompile(t *testing.T) {
	for nodes, source := range map[int64]text{1000: generatedSource(1000), 3: preludes(2)} {
		var written bytes.Buffer
		require.NoError(t, source(&written))
		program, err := compiler.Compile("generated", written.Bytes(), compiler.Options{})
		require.NoError(t, err)
		assert.Equal(t, nodes, program.Term().Size().Int64())
	}
}

func TestChoosingPartOfASuite(t *testing.T) {
	all := suites(peers{kam: "kam", ghc: "ghc"}, builds{})
	chosen, err := choose(all, []string{"name", "ghc/tak"})
	require.NoError(t, err)
	require.Len(t, chosen, 2)
	assert.Len(t, chosen[0].workloads, 3)
	assert.Equal(t, []string{"tak"}, chosen[1].workloadNames())
	assert.Equal(t, []target{mean(0.33, "queens", "tak", "sort", "primes", "flip"), each(0.7)}, chosen[1].rivals[0].targets)

	_, err = choose(all, []string{"tak"})
	assert.ErrorContains(t, err, `"tak" is no SUITE`)
}

func TestTable(t *testing.T) {
	took := func(seconds ...time.Duration) (c cell) {
		for _, s := range seconds {
			c.samples = append(c.samples, sample{s * time.Second, 8 * mebibyte})
		}
		return c
	}
	targets := []target{mean(0.6), each(0.6), mean(0.1, "a", "left out")}
	outcome := table{
		suite:       suite{title: "T", workloads: []workload{{name: "a", maxPeak: 4 * mebibyte}, {name: "b", tenfold: "a"}}},
		contestants: []contestant{{name: "lkvm"}, {name: "p", targets: targets}, {name: "q", targets: targets}},
		runs:        3,
		cells: [][]cell{
			{took(4, 1, 1), took(4, 4, 4), took(1, 1, 1)},
			{took(2, 2, 2), took(2, 2, 2), {err: errors.New("crash")}},
		},
	}
	var text strings.Builder
	outcome.write(&text, true)
	assert.True(t, outcome.failed())
	assert.Equal(t, `T (medians of 3)

| workload | lkvm | peak | p | peak | ratio | q | peak | ratio |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
| a | 1.000 s ±150% | 8 MiB | 4.000 s ±0% | 8 MiB | 0.25 (0.25–1.00) | 1.000 s ±0% | 8 MiB | 1.00 (1.00–4.00) |
| b | 2.000 s ±0% | 8 MiB | 2.000 s ±0% | 8 MiB | 1.00 (1.00–1.00) | failed | - | - |
| geometric mean |  |  |  |  | 0.50 (0.50–1.00) |  |  | - |

- peak of a: 8 MiB, target 4 MiB: MISSED
- q FAILED on b: crash
- time of b over a: 2.0, target 100: met
- a, b against p: 0.50 (0.50–1.00), target 0.6: met
- b, the worst, against p: 1.00 (1.00–1.00), target 0.6: MISSED

`, text.String())
}
