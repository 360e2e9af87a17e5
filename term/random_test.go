package term

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A generator makes small terms with heavy shadowing, shared open nodes, and
// nodes that the root does not reach.
type generator struct {
	*rand.Rand
	b       Builder
	scope   []Binder
	visible [][]Node // for each depth, the nodes that need no deeper binder
}

func randomTerm(seed uint64, size int) Term {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1)), visible: [][]Node{nil}}
	g.node(3)
	root, _ := g.node(size)
	return g.b.Term(root)
}

// node returns a node and a depth down to which it needs the binders in scope.
func (g *generator) node(size int) (n Node, needs int) {
	name := []string{"x", "y", "x1", "s1"}[g.IntN(4)]
	depth := g.IntN(len(g.scope) + 1)
	switch {
	case size <= 1 && len(g.visible[depth]) > 0 && g.IntN(2) == 0:
		return g.visible[depth][g.IntN(len(g.visible[depth]))], depth
	case size <= 1 && depth == 0:
		n = g.b.Free(name)
	case size <= 1:
		n, needs = g.b.Var(g.scope[depth-1]), depth
	case g.IntN(3) == 0:
		x := g.b.Bind(name)
		g.scope, g.visible = append(g.scope, x), append(g.visible, nil)
		body, inner := g.node(size - 1)
		g.scope, g.visible = g.scope[:len(g.scope)-1], g.visible[:len(g.scope)]
		n, needs = g.b.Lam(x, body), min(inner, len(g.scope))
	default:
		left := g.IntN(size)
		fun, first := g.node(left)
		arg, second := g.node(size - 1 - left)
		n, needs = g.b.App(fun, arg), max(first, second)
	}
	g.visible[needs] = append(g.visible[needs], n)
	return n, needs
}

// canonical is the reference for equality: the unfolded term, with de Bruijn levels.
func canonical(t Term, scope ...Binder) string {
	switch t.Kind() {
	case App:
		return "(" + canonical(t.Fun(), scope...) + " " + canonical(t.Arg(), scope...) + ")"
	case Lam:
		return `\` + canonical(t.Body(), append(scope, t.Binder())...)
	case Var:
		if level := slices.Index(scope, t.Binder()); level >= 0 {
			return "#" + strconv.Itoa(level)
		}
	case Free:
	}
	return t.FreeName()
}

// A reader parses what Print writes. A let becomes a shared node.
type reader struct {
	b      Builder
	tokens []string
	scope  []named
}

type named struct {
	name string
	node Node
}

func read(text string) Term {
	spaced := strings.NewReplacer("(", " ( ", ")", " ) ", `\`, ` \ `, ".", " ", ";", " ; ").Replace(text)
	r := &reader{tokens: append(strings.Fields(spaced), ")")}
	return r.b.Term(r.term())
}

func (r *reader) next() string {
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	return token
}

func (r *reader) term() Node {
	defer func(outer []named) { r.scope = outer }(r.scope)
	switch r.tokens[0] {
	case `\`:
		r.next()
		name := r.next()
		x := r.b.Bind(name)
		r.scope = append(r.scope, named{name, r.b.Var(x)})
		return r.b.Lam(x, r.term())
	case "let":
		for r.next() != "in" {
			name, _ := r.next(), r.next()
			value := r.term()
			r.scope = append(r.scope, named{name, value})
		}
		return r.term()
	}
	n := r.atom()
	for !slices.Contains([]string{")", ";", "in"}, r.tokens[0]) {
		n = r.b.App(n, r.atom())
	}
	return n
}

func (r *reader) atom() Node {
	token := r.next()
	if token == "(" {
		defer r.next()
		return r.term()
	}
	for _, entry := range slices.Backward(r.scope) {
		if entry.name == token {
			return entry.node
		}
	}
	return r.b.Free(token)
}

// doubled applies n to itself, and the result to itself, so many times.
func doubled(b *Builder, n Node, times int) Node {
	for range times {
		n = b.App(n, n)
	}
	return n
}
