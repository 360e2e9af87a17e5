package vm_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/compiler"
	"lkvm/heap"
	"lkvm/internal/native"
	"lkvm/term"
	"lkvm/vm"
)

const omega = `(\x. x x) (\x. x x)`

// A variant is a machine with an engine.
type variant struct {
	name string
	vm.Options
}

// variants returns all that this build can run. The KAM comes first.
func variants() []variant {
	all := []variant{{"kam", vm.Options{Machine: vm.KAM}}, {"interp", vm.Options{}}}
	if heap.Env == "list" && native.Unsupported == nil {
		all = append(all, variant{"native", vm.Options{Engine: vm.Native}})
	}
	return all
}

// onEach runs a subtest for each variant and each of the given strategies.
func onEach(t *testing.T, test func(*testing.T, vm.Options), strategies ...vm.Strategy) {
	for _, v := range variants() {
		for _, v.Strategy = range strategies {
			t.Run(v.name+[]string{"-name", "-need"}[v.Strategy], func(t *testing.T) { test(t, v.Options) })
		}
	}
}

func compile(t testing.TB, source string) *asm.Program {
	t.Helper()
	p, err := compiler.Compile("test.lam", []byte(source), compiler.Options{})
	require.NoError(t, err, source)
	return p
}

func run(t testing.TB, source string, o vm.Options) vm.Result {
	t.Helper()
	r, err := vm.Run(t.Context(), compile(t, source), o)
	require.NoError(t, err)
	return r
}

func requireTerm(t testing.TB, want string, got term.Term) {
	t.Helper()
	require.False(t, got.IsZero(), "no term, where %s was wanted", want)
	require.True(t, term.Equal(compile(t, want).Term(), got), "want %s, got %s", want, got)
}

// A generator writes random programs with much shadowing, long spines, lets,
// recursion, definitions and free variables.
type generator struct {
	*rand.Rand
	scope []string
	names int
}

func randomProgram(seed uint64) string {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.names = []int{3, 6, 30}[g.IntN(3)]
	var b strings.Builder
	for i := range g.IntN(4) {
		name := fmt.Sprint("d", i)
		fmt.Fprintf(&b, "%s = %s;\n", name, g.term(1+g.IntN(10)))
		g.scope = append(g.scope, name, name)
	}
	return b.String() + g.application(8+g.IntN(90))
}

func (g *generator) term(size int) string {
	switch pick := g.IntN(20); {
	case size <= 1:
		return g.leaf()
	case pick < 7:
		return g.abstraction(size)
	case pick < 9:
		return g.under(func(x string) string {
			return fmt.Sprintf("(let %s = %s in %s)", x, g.abstraction(size/2), g.term(size/2))
		})
	case pick < 10:
		return g.under(func(x string) string {
			return fmt.Sprintf(`((\f. (\x. f (x x)) (\x. f (x x))) (\%s. %s))`, x, g.term(size-1))
		})
	case pick < 13:
		return fmt.Sprintf("(%s %s)", g.abstraction(size-size/3), g.term(size/3))
	}
	return g.application(size)
}

func (g *generator) leaf() string {
	switch pick := g.IntN(24); {
	case pick == 0:
		return "free"
	case pick < 3 || len(g.scope) == 0:
		return []string{`(\i. i)`, `(\t f. t)`, `(\t f. f)`, `(\x. x x)`, "2", "3"}[g.IntN(6)]
	}
	return g.scope[g.IntN(len(g.scope))]
}

func (g *generator) abstraction(size int) string {
	return g.under(func(x string) string {
		if g.IntN(2) == 0 {
			return fmt.Sprintf(`(\%s. %s)`, x, g.term(size-1))
		}
		return fmt.Sprintf(`(\%s. %s)`, x, g.abstraction(size))
	})
}

func (g *generator) application(size int) string {
	parts := make([]string, 2+g.IntN([]int{1, 3, 3, 12, 40}[g.IntN(5)]))
	for i := range parts {
		parts[i] = g.term(size / len(parts))
	}
	if g.IntN(4) == 0 {
		parts[0] = g.abstraction(size / 2)
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func (g *generator) under(body func(x string) string) string {
	g.scope = append(g.scope, fmt.Sprint("v", g.IntN(g.names)))
	defer func() { g.scope = g.scope[:len(g.scope)-1] }()
	return body(g.scope[len(g.scope)-1])
}
