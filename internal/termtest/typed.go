package termtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A sort is the outermost constructor of a type.
type sort uint8

const (
	boolean  sort = iota
	numeral       // Church's
	atom          // a stuck term, which a program can build and pass on but not take apart
	list          // of its part, encoded as a stream's lists are
	binary        // a tree with its part in each inner node
	tuple         // of its parts
	function      // from all its parts but the last, to the last
)

// A simpleType is the type of a generated term.
type simpleType struct {
	sort  sort
	parts []simpleType
}

var booleanType, atomType = simpleType{sort: boolean}, simpleType{sort: atom}

func (t simpleType) equal(u simpleType) bool {
	return t.sort == u.sort && slices.EqualFunc(t.parts, u.parts, simpleType.equal)
}

// signature returns the parameters and the result of a function.
func (t simpleType) signature() ([]simpleType, simpleType) {
	return t.parts[:len(t.parts)-1], t.parts[len(t.parts)-1]
}

// functionType returns the type of a function, or result if there is no parameter.
func functionType(parameters []simpleType, result simpleType) simpleType {
	if len(parameters) == 0 {
		return result
	}
	return simpleType{function, append(slices.Clip(parameters), result)}
}

// library defines the names that generated terms use, but for the atoms a, b and c.
const library = `
true = \t f. t; false = \t f. f; not = \p t f. p f t; xor = \p q. p (not q) q;
strict = \p k. p (k true) (k false);
succ = \n f x. f (n f x); add = \m n f x. m f (n f x); pred = \n f x. n (\g h. h (g f)) (\_. x) (\u. u);
nil = false; cons = \h t p. p h t;
fold = \f z. let go = \l. l (\h t _. f h (go t)) z in go;
append = \l m. fold cons m l;
onto = \m l. l (\h t _. onto (cons h m) t) m; reverse = onto nil;
leaf = \n l. l; node = \left x right n l. n left x right;
foldTree = \f z t. t (\left x right. f (foldTree f z left) x (foldTree f z right)) z;
`

// A typedGenerator writes well-typed terms whose recursion is structural, so they all terminate.
type typedGenerator struct {
	*rand.Rand
	scope []typedTerm // the variables and the definitions
	names int
}

type typedTerm struct {
	text string
	of   simpleType
}

func apply(function string, arguments ...string) string {
	return "(" + strings.Join(append([]string{function}, arguments...), " ") + ")"
}

func abstract(names []string, body string) string {
	return `(\` + strings.Join(names, " ") + ". " + body + ")"
}

func (g *typedGenerator) name() string {
	g.names++
	return fmt.Sprint("v", g.names)
}

// arity is usually small, and sometimes more than a block or a small closure holds.
func (g *typedGenerator) arity() int { return 1 + g.IntN([]int{2, 2, 3, 4, 11}[g.IntN(5)]) }

// dataType returns a type that has no function in it.
func (g *typedGenerator) dataType(depth int) simpleType {
	if depth == 0 || g.IntN(3) == 0 {
		return simpleType{sort: []sort{boolean, boolean, numeral, atom}[g.IntN(4)]}
	}
	if s := []sort{list, list, binary, tuple}[g.IntN(4)]; s != tuple {
		return simpleType{s, []simpleType{g.dataType(depth - 1)}}
	}
	return simpleType{tuple, several(g.arity(), func() simpleType { return g.dataType(depth - 1) })}
}

func (g *typedGenerator) anyType(depth int) simpleType {
	if depth == 0 || g.IntN(3) > 0 {
		return g.dataType(min(depth, 1))
	}
	return functionType(g.types(g.arity(), depth-1), g.anyType(depth-1))
}

func (g *typedGenerator) types(n, depth int) []simpleType {
	return several(n, func() simpleType { return g.anyType(depth) })
}

func several[T simpleType | string](n int, next func() T) []T {
	all := make([]T, n)
	for i := range all {
		all[i] = next()
	}
	return all
}

// terms returns a term of each type, of about the given size together.
func (g *typedGenerator) terms(types []simpleType, size int) (texts []string) {
	for _, t := range types {
		texts = append(texts, g.term(t, size/len(types)))
	}
	return texts
}

// lambda binds a new variable of each type around a body, which is given their names.
func (g *typedGenerator) lambda(types []simpleType, body func(names []string) string) string {
	outer, names := len(g.scope), several(len(types), g.name)
	for i, t := range types {
		g.scope = append(g.scope, typedTerm{names[i], t})
	}
	text := abstract(names, body(names))
	g.scope = g.scope[:outer]
	return text
}

func (g *typedGenerator) function(parameters []simpleType, result simpleType, size int) string {
	return g.lambda(parameters, func([]string) string { return g.term(result, size) })
}

// pick returns something in scope that fits, more often a near one than a far one.
func (g *typedGenerator) pick(fits func(simpleType) bool) (typedTerm, bool) {
	found := slices.DeleteFunc(slices.Clone(g.scope), func(v typedTerm) bool { return !fits(v.of) })
	if len(found) == 0 {
		return typedTerm{}, false
	}
	return found[len(found)-1-g.IntN(1+g.IntN(len(found)))], true
}

// term returns a term of type t, of about the given size.
func (g *typedGenerator) term(t simpleType, size int) string {
	if size <= 1 {
		if v, ok := g.pick(t.equal); ok && g.IntN(8) > 0 {
			return v.text
		}
		return g.construct(t, size)
	}
	v, ok := g.pick(func(u simpleType) bool { return u.sort != atom })
	switch choice := g.IntN(10); {
	case choice < 3:
		return g.construct(t, size)
	case choice < 5:
		bound := g.types(g.arity(), 2)
		return apply(g.function(bound, t, size/2), g.terms(bound, size/2)...)
	case choice < 6 || !ok:
		u := g.anyType(2)
		return g.eliminate(typedTerm{g.term(u, size/3), u}, t, size/2)
	}
	return g.eliminate(v, t, size-1)
}

// construct returns a term that starts with a constructor of t, or with an operation on it.
func (g *typedGenerator) construct(t simpleType, size int) string {
	half := func() string { return g.term(t, size/2) }
	switch isLeaf := size <= 1; {
	case t.sort == function:
		parameters, result := t.signature()
		return g.function(parameters, result, size-1)
	case t.sort == tuple:
		return abstract([]string{"k"}, apply("k", g.terms(t.parts, size-1)...))
	case isLeaf:
		constants := [][]string{boolean: {"true", "false"}, numeral: {"0", "1", "2", "3"}, atom: {"a", "b", "c"}, list: {"nil"}, binary: {"leaf"}}
		return constants[t.sort][g.IntN(len(constants[t.sort]))]
	case t.sort == boolean:
		return apply("xor", half(), half())
	case t.sort == numeral && g.IntN(2) == 0:
		return apply("add", half(), half())
	case t.sort == numeral:
		return apply([]string{"succ", "pred"}[g.IntN(2)], half())
	case t.sort == atom:
		return g.stuck(g.term(t, size/4), size)
	case t.sort == list:
		return apply("cons", g.term(t.parts[0], size/4), g.construct(t, size/2))
	}
	return apply("node", half(), g.term(t.parts[0], size/4), g.construct(t, size/3))
}

// stuck applies an atom to data, and to abstractions over atoms. It gets no other
// function, because a recursive one has no normal form.
func (g *typedGenerator) stuck(head string, size int) string {
	n := g.arity()
	return apply(head, several(n, func() string {
		switch part := (size - 1) / n; g.IntN(4) {
		case 0:
			return g.term(g.dataType(1), part)
		case 1:
			return g.function([]simpleType{atomType}, atomType, part)
		default:
			return g.term(atomType, part)
		}
	})...)
}

// eliminate returns a term of type t that takes v apart.
func (g *typedGenerator) eliminate(v typedTerm, t simpleType, size int) string {
	switch v.of.sort {
	case boolean:
		return apply(v.text, g.term(t, size/2), g.term(t, size/2))
	case numeral:
		return apply(v.text, g.function([]simpleType{t}, t, size/2), g.term(t, size/3))
	case tuple:
		return apply(v.text, g.function(v.of.parts, t, size-1))
	case list, binary:
		return g.recurse(v, t, size)
	case function:
		parameters, result := v.of.signature()
		call := apply(v.text, g.terms(parameters, size/2)...)
		if result.equal(t) {
			return call
		}
		return g.eliminate(typedTerm{call, result}, t, size/2)
	case atom:
	}
	return apply(g.function([]simpleType{atomType}, t, size-1), v.text)
}

// recurse returns a recursive function over the list or tree v, applied to v and to any accumulators.
func (g *typedGenerator) recurse(v typedTerm, t simpleType, size int) string {
	self, accumulators := g.name(), g.types(g.arity()-1, 1)
	fields := []simpleType{v.of.parts[0], v.of, booleanType} // a list also hands over its other case, which is dropped
	if v.of.sort == binary {
		fields = []simpleType{v.of, v.of.parts[0], v.of}
	}
	definition := g.lambda(append([]simpleType{v.of}, accumulators...), func(parameters []string) string {
		step := g.lambda(fields, func(names []string) string {
			if v.of.sort == list {
				g.scope = g.scope[:len(g.scope)-1]
			}
			// Each call is bound by a redex, so that by need it is made once.
			var results []simpleType
			var calls []string
			for i, field := range fields {
				if field.equal(v.of) {
					results, calls = append(results, t), append(calls, apply(apply(self, names[i]), g.terms(accumulators, size/4)...))
				}
			}
			return apply(g.lambda(results, func(names []string) string { return g.combine(names, t, size/2) }), calls...)
		})
		return apply(parameters[0], step, g.term(t, size/4))
	})
	return fmt.Sprintf("(let %s = %s in %s)", self, definition, apply(apply(self, v.text), g.terms(accumulators, size/4)...))
}

// combine returns a term of type t that is likely to need the results of recursive calls.
func (g *typedGenerator) combine(results []string, t simpleType, size int) string {
	text := g.term(t, size)
	for _, result := range results {
		switch t.sort {
		case boolean:
			text = apply("xor", text, result)
		case list:
			text = apply("cons", g.term(t.parts[0], size/2), apply(g.term(booleanType, 1), result, text))
		case atom:
			text = apply(result, text)
		default:
			text = apply(g.term(booleanType, size/2), result, text)
		}
	}
	return text
}

// parity returns a function that reads all of a value of a data type, but its atoms, and gives a boolean.
func (g *typedGenerator) parity(t simpleType) string {
	switch t.sort {
	case boolean:
		return "not"
	case numeral:
		return `(\n. n not true)`
	case list:
		return fmt.Sprintf(`(fold (\x rest. xor (%s x) (not rest)) true)`, g.parity(t.parts[0]))
	case binary:
		return fmt.Sprintf(`(foldTree (\left x right. xor (%s x) (xor left right)) true)`, g.parity(t.parts[0]))
	case tuple:
		names, sum := several(len(t.parts), g.name), "true"
		for i, part := range t.parts {
			sum = apply("xor", apply(g.parity(part), names[i]), sum)
		}
		return abstract([]string{"all"}, apply("all", abstract(names, sum)))
	default:
		return `(\_. true)`
	}
}
