package vm_test

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"lkvm/internal/raw"
)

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

// randomTree repeats a random function many times under binders, so that its normal form is large.
func randomTree(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 3))
	var part func(size int) string
	part = func(size int) string {
		if size <= 1 {
			return []string{"t", "t", "l", "n"}[random.IntN(4)]
		}
		return fmt.Sprintf([]string{
			`(n %s %s)`, `(l %s %s)`, `(n (\x. x %s) %s)`, `((\x. n x %s x) %s)`, `((\x y. y) %s %s)`, `((\f. f %s) (n %s))`,
		}[random.IntN(6)], part(size/2), part(size/2))
	}
	return fmt.Sprintf(`\l n. %d 2 (\t. n t %s) l`, 13-6*raw.CheckedBit, part(1+random.IntN(6)))
}
