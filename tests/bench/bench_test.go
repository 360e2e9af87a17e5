package main

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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
		_, err := job{[]string{os.Args[0], mode}, input, take, is(want)}.run(t.Context(), time.Minute)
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
	assert.NoError(t, reaches("y", 7)(outputOf(`{"result":"y","beta":7}`)))
	assert.Error(t, reaches("y", 8)(outputOf(`{"result":"y","beta":7}`)))
}

func outputOf(s string) (o output) {
	io.WriteString(&o, s)
	return o
}

func TestChoosingPartOfASuiteDropsItsMeanTarget(t *testing.T) {
	chosen, err := choose(suites(options{}), []string{"name", "tak"})
	require.NoError(t, err)
	require.Len(t, chosen, 2)
	assert.NotEmpty(t, chosen[0].targets.mean)
	assert.Equal(t, []string{"tak"}, chosen[1].workloadNames())
	assert.Empty(t, chosen[1].targets.mean)

	_, err = choose(suites(options{}), []string{"tack"})
	assert.ErrorContains(t, err, `no suite or workload "tack"`)
}

func TestTable(t *testing.T) {
	took := func(seconds ...time.Duration) (c cell) {
		for _, s := range seconds {
			c.samples = append(c.samples, sample{s * time.Second, 8 << 20})
		}
		return c
	}
	bounds := map[string]float64{"interp": 0.6, "native": 0.2}
	outcome := table{
		suite:       suite{title: "T", workloads: []workload{{name: "a"}, {name: "b"}}, targets: targets{mean: bounds, worst: bounds}},
		contestants: []contestant{{name: "peer"}, {name: "i", engine: "interp"}, {name: "n", engine: "native"}},
		runs:        3,
		cells:       [][]cell{{took(4), took(9, 1, 1), took(1)}, {took(2), took(1, 3), {err: errors.New("crash")}}},
	}
	var text strings.Builder
	outcome.write(&text, true)
	assert.True(t, outcome.failed())
	assert.Equal(t, `T (medians of 3)

| workload | peer | peak | i | peak | ratio | n | peak | ratio |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
| a | 4.000 s | 8 MiB | 1.000 s | 8 MiB | 0.25 | 1.000 s | 8 MiB | 0.25 |
| b | 2.000 s | 8 MiB | 2.000 s | 8 MiB | 1.00 | failed | - | - |
| geometric mean |  |  |  |  | 0.50 |  |  | - |

- i: geometric mean 0.50, target 0.60: met
- i: worst ratio 1.00, target 0.60: MISSED
- n FAILED on b: crash

`, text.String())
}
