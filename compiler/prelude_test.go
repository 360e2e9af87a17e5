package compiler

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/machines"
	"lkvm/term"
)

func normalForm(t *testing.T, src string) term.Term {
	limits := machines.Limits{MaxSteps: new(uint64(5_000_000))}
	r, err := machines.Run(t.Context(), machines.Substitution, compile(t, `import "prelude";`+src).Term(), machines.Options{Normalize: true, Limits: limits})
	require.NoError(t, err, src)
	require.Equal(t, machines.Done, r.Status, src)
	return r.Term
}

func assertSame(t *testing.T, want, src string) {
	got := normalForm(t, src)
	assert.True(t, term.Equal(normalForm(t, want), got), "%s gave %v, not %s", src, got, want)
}

var arithmetic = map[string]func(m, n int) string{
	"add": number(func(m, n int) int { return m + n }),
	"sub": number(func(m, n int) int { return max(m-n, 0) }),
	"mul": number(func(m, n int) int { return m * n }),
	"pow": number(func(m, n int) int { return int(math.Pow(float64(m), float64(n))) }),
	"div": number(func(m, n int) int { return min(n, 1) * m / max(n, 1) }),
	"mod": number(func(m, n int) int { return m - m/max(n, 1)*n }),
	"min": number(func(m, n int) int { return min(m, n) }),
	"max": number(func(m, n int) int { return max(m, n) }),
	"eq":  truth(func(m, n int) bool { return m == n }),
	"leq": truth(func(m, n int) bool { return m <= n }),
	"geq": truth(func(m, n int) bool { return m >= n }),
	"lt":  truth(func(m, n int) bool { return m < n }),
	"gt":  truth(func(m, n int) bool { return m > n }),
}

func number(f func(m, n int) int) func(m, n int) string {
	return func(m, n int) string { return fmt.Sprint(f(m, n)) }
}

func truth(f func(m, n int) bool) func(m, n int) string {
	return func(m, n int) string { return fmt.Sprint(f(m, n)) }
}

func TestPreludeArithmetic(t *testing.T) {
	for name, want := range arithmetic {
		for m := range 6 {
			for n := range 4 {
				assertSame(t, want(m, n), fmt.Sprint(name, " ", m, n))
			}
		}
	}
}

// The prelude is parsed on demand and unchecked, so this checks all of it. Package tests checks its claims.
func TestPreludeIsClosedTestedAndDocumented(t *testing.T) {
	manual, err := os.ReadFile("../docs/prelude.md")
	require.NoError(t, err)
	tested := strings.TrimPrefix(preludeWithClaims, Prelude())

	var s Scope
	_, defined, err := s.Add("prelude.lam", []byte(Prelude()), Options{})
	require.NoError(t, err)
	for _, name := range defined {
		p, err := s.Program(name)
		require.NoError(t, err, name)
		assert.False(t, slices.ContainsFunc(p.Code, func(in asm.Instr) bool { return in.Op == asm.Free }), name)
		assert.True(t, regexp.MustCompile(`\b`+name+`\b`).MatchString(tested), "%s is in no claim", name)
		assert.True(t, regexp.MustCompile("`"+name+"[` ]").Match(manual), "%s is not in the manual", name)
	}
}
