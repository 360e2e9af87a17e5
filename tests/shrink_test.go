package tests

import (
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// shrunk returns the path of a program after compile --shrink, packed.
func shrunk(t *testing.T, path string) string {
	out := filepath.Join(t.TempDir(), "shrunk.blc8")
	lkvm(t, "compile", path, "--shrink", "-o", out).exits(0)
	return out
}

// assertSameStream compares the start of a program's output before and after shrinking.
func assertSameStream(t *testing.T, path, unit, input string) {
	start := func(path string) string {
		p := lkvm(t, "exec", path, "--io", unit).reading(input)
		p.Stdout = nil
		out, err := p.StdoutPipe()
		require.NoError(t, err)
		p.start()
		text, err := io.ReadAll(io.LimitReader(out, 300))
		require.NoError(t, err)
		out.Close()
		p.exits(0)
		return string(text)
	}
	want := start(path)
	require.NotEmpty(t, want, path)
	assert.Equal(t, want, start(shrunk(t, path)), path)
}

func TestShrunkExamplesGiveTheSameOutput(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	assertSameStream(t, filepath.Join(root, "examples", "primes.lam"), "bits", "")
	assertSameStream(t, workload("sort"), "bytes", "abracadabra")
}

func TestShrunkAITGivesTheSameOutput(t *testing.T) {
	dir := checkoutNamedBy(t, "LKVM_AIT")
	encoded := func(format string, args ...string) string {
		return lkvm(t, append([]string{"compile", "--format", format, "-o", "-"}, args...)...).output()
	}
	primes := encoded("blc", filepath.Join(dir, "characteristic_sequences", "primes.lam"))
	runs := []struct{ files, unit, input string }{
		{"characteristic_sequences/*.lam", "bits", ""},
		{"ait/uni.lam", "bits", primes},
		{"ait/nf.lam", "bits", encoded("blc", "-e", "3 2")},
		{"ait/delimit.lam", "bits", "1111000111001"},
		{"ait/quine.lam", "bits", primes},
		{"lists/take*.lam", "bits", strings.Repeat("011", 30_000)},
		{"ait/uni8.lam", "bytes", " Hello"},
		{"ait/bf.lam", "bytes", readFile(t, filepath.Join(dir, "ait", "hw.bf"))},
		{"lists/sort.lam", "bytes", "abracadabra"},
		{"lists/reverse.lam", "bytes", "stressed"},
	}
	for _, r := range runs {
		files, err := filepath.Glob(filepath.Join(dir, r.files))
		require.NoError(t, err)
		require.NotEmpty(t, files, r.files)
		for _, file := range files {
			t.Run(filepath.Base(file), func(t *testing.T) { assertSameStream(t, file, r.unit, r.input) })
		}
	}
	t.Run("hilbert", func(t *testing.T) { // it is packed, with data after its term
		assertSameStream(t, tempFile(t, "hilbert.blc8", readFile(t, filepath.Join(dir, "hilbert"))), "bytes", "123")
	})
}

// LKVM_BLC names the blc of AIT. With -v, the test lists the programs on which the two differ.
func TestShrinkingBesideBLC(t *testing.T) {
	dir, blc := checkoutNamedBy(t, "LKVM_AIT"), os.Getenv("LKVM_BLC")
	if blc == "" {
		t.Skip("LKVM_BLC does not name a binary")
	}
	programs, logSum := 0.0, 0.0
	require.NoError(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, walkErr error) error {
		if filepath.Ext(path) != ".lam" {
			return walkErr
		}
		ours := len(lkvm(t, "compile", path, "--shrink", "--format", "blc", "-o", "-").output())
		theirs, err := strconv.Atoi(strings.TrimSpace(program(t, blc, "size", path).output()))
		ratio := float64(ours) / float64(theirs)
		if assert.LessOrEqual(t, ratio, 1.05, path); ours != theirs {
			t.Logf("%s: %d bits, and %d with blc", strings.TrimPrefix(path, dir), ours, theirs)
		}
		programs, logSum = programs+1, logSum+math.Log(ratio)
		return err
	}))
	require.NotZero(t, programs)
	mean := math.Exp(logSum / programs)
	t.Logf("the geometric mean of the ratios of %v programs is %.3f", programs, mean)
	assert.LessOrEqual(t, mean, 1.0)
}

func TestShrunkLambdaLispGivesTheSameOutput(t *testing.T) {
	dir := checkoutNamedBy(t, "LKVM_LAMBDALISP")
	lisp := shrunk(t, filepath.Join(dir, "bin", "lambdalisp.blc"))
	answers, err := filepath.Glob(filepath.Join(dir, "test", "*.out"))
	require.NoError(t, err)
	require.NotEmpty(t, answers)
	for _, answer := range answers {
		example := readFile(t, filepath.Join(dir, "examples", strings.TrimSuffix(filepath.Base(answer), ".out")))
		assert.Equal(t, readFile(t, answer), lkvm(t, "exec", lisp, "--io", "bytes").reading(example).output(), answer)
	}
}
