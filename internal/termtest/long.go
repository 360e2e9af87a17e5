package termtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// A Purpose says what a long program computes.
type Purpose uint8

// The purposes.
const (
	Checksum   Purpose = iota // a few booleans, which need the whole run even to weak head normal form
	NormalForm                // a large normal form, with stuck applications under binders; open for one seed in three
	Number                    // a Church numeral
	BitStream                 // a function from a list of bits to another
	ByteStream                // a function from a list of bytes to another
)

// A Variation is a change to a program whose purpose is NormalForm.
type Variation uint8

// The variations.
const (
	Original  Variation = iota
	BetaEqual           // another way to the same normal form
	EtaEqual            // the normal form differs by eta only
	Unequal             // the normal form differs, after most of the run
)

// A Long describes a program that runs as real ones do: long enough to be
// traced, translated and collected. It is a loop that makes a list of items. Each
// round applies random typed code to other data, so guards both hold and fail.
//
// It terminates, in a number of steps that is linear in the rounds, by name as well
// as by need. With a few seeds one round is very costly, so set limits.
type Long struct {
	Seed    uint64
	Purpose Purpose
	// Rounds is rounded up to a multiple of 8. A stream makes one for each item of its input instead.
	Rounds    int
	Variation Variation
}

// Source returns the program's text. Only the seed and the purpose choose its random code.
func (l Long) Source() string {
	g := &typedGenerator{Rand: rand.New(rand.NewPCG(l.Seed, uint64(l.Purpose)))}
	definitions := library
	for range g.IntN(4) { // a definition captures nothing, so it is given the atoms
		t, name := functionType(g.types(g.arity(), 1), g.dataType(1)), g.name()
		definitions += fmt.Sprintf("%s = %s;\n", name, abstract([]string{"a", "b", "c"}, g.construct(t, 16)))
		g.scope = append(g.scope, typedTerm{apply(name, "a b c"), t})
	}
	source, element := fmt.Sprintf("(%d (4 (\\rest. cons true (cons false rest))) nil)", (l.Rounds+7)/8), booleanType
	item := simpleType{tuple, several(2, func() simpleType { return g.dataType(2) })}

	var main string
	//exhaustive:enforce
	switch l.Purpose {
	case Checksum:
		main = apply(checksum, g.parity(item), "true false false true false", g.items(source, element, item))
	case NormalForm:
		item.parts = append(item.parts, atomType)
		main = g.normalForm(g.items(source, element, item), l.Variation)
	case Number:
		main = fmt.Sprintf(`\f x. fold (\item rest. f (%s item (f rest) rest)) x %s`, g.parity(item), g.items(source, element, item))
	case BitStream:
		main = fmt.Sprintf(`\input. fold (\item rest. item \p q. %s p (cons (%s q) rest) (cons true (cons false rest))) nil %s`,
			g.parity(item.parts[0]), g.parity(item.parts[1]), g.items("input", element, item))
	case ByteStream:
		main = g.byteStream(item)
	}
	if l.Purpose == NormalForm && l.Seed%3 != 1 {
		main = `\a b c. ` + main
	}
	return definitions + main
}

// checksum feeds the parity of each item to a shift register, which it forces in each round.
const checksum = `(\parity. let go = \p q r s t l. l (\item rest _.
	strict (xor (parity item) (xor r t)) \u. strict p \p. strict q \q. strict r \r. strict s \s. go u p q r s rest) (a p q r s t) in go)`

// items returns the loop, applied to a source of elements. Beside those, its rounds
// get data from endless lists of different periods, and booleans from the round before.
func (g *typedGenerator) items(source string, element, item simpleType) string {
	return g.loop(source, element, func(string) string { return g.construct(item, 20+g.IntN(100)) })
}

// loop is items, with a function that writes the item for the name of an element.
func (g *typedGenerator) loop(source string, element simpleType, item func(element string) string) string {
	elements, sources := []simpleType{element}, []string{source}
	for _, period := range []int{3, 5, 7, 11}[:2+g.IntN(3)] {
		t, name := g.anyType(2), g.name()
		cycle := name
		for range period {
			cycle = apply("cons", g.construct(t, 2+g.IntN(12)), cycle)
		}
		elements, sources = append(elements, t), append(sources, fmt.Sprintf("(let %s = %s in %s)", name, cycle, name))
	}
	self, flags := g.name(), slices.Repeat([]simpleType{booleanType}, g.arity())
	lists, rests := several(len(sources), g.name), several(len(sources), g.name)
	round := g.lambda(flags, func([]string) string {
		heads := several(len(sources), g.name)
		for i, t := range elements {
			g.scope = append(g.scope, typedTerm{heads[i], t})
		}
		next := several(len(flags), g.name)
		text := apply("cons", item(heads[0]), apply(self, slices.Concat(next, rests)...))
		for _, flag := range next {
			text = apply("strict", g.construct(booleanType, 2+g.IntN(24)/len(flags)), abstract([]string{flag}, text))
		}
		for i := range slices.Backward(lists) {
			text = apply(lists[i], abstract([]string{heads[i], rests[i], "_"}, text), "nil")
		}
		return abstract(lists, text)
	})
	start := slices.Concat(slices.Repeat([]string{"true"}, len(flags)), sources)
	return apply(replays[g.IntN(len(replays))], fmt.Sprintf("(let %s = %s in %s)", self, round, apply(self, start...)))
}

// replays are ways to go through the items. All but the first keep them for long.
// By need they then update thunks that have grown old, and read them again later.
var replays = []string{
	`(\items. items)`,
	`(\items. append items items)`,
	`(\items. append (reverse items) items)`,
}

// normalForm returns a term that holds all the items.
func (g *typedGenerator) normalForm(items string, v Variation) string {
	end := "c"
	//exhaustive:enforce
	switch v {
	case BetaEqual:
		items = apply("fold cons nil", items)
	case EtaEqual:
		end = `(\z. c z)`
	case Unequal:
		items = apply("append", items, "(cons b nil)")
	case Original:
	}
	return fmt.Sprintf([]string{
		`fold (\item rest. a item rest) %s %s`,
		`fold (\item rest. item a (b rest)) %s %s`,
		`fold (\item rest. a (\z. z item) rest b) %s %s`,
		`fold (\item rest. (\shared. a shared (\z. z shared) rest) (item b)) %s %s`,
		`fold (\item rest. \z. z item rest) %s %s`,
		`fold (\item rest done. rest (a done item)) (\done. b done %s) %s a`,
	}[g.IntN(6)], end, items)
}

// byteStream returns a function that copies some bytes of its input, changes some, and makes others anew.
func (g *typedGenerator) byteStream(data simpleType) string {
	byteType := simpleType{list, []simpleType{booleanType}}
	return `\input. ` + g.loop("input", byteType, func(input string) string {
		fresh := "nil"
		for range 8 {
			fresh = apply("cons", g.term(booleanType, g.IntN(6)), fresh)
		}
		changed := fmt.Sprintf(`(fold (\bit. cons (%s bit)) nil %s)`, g.function([]simpleType{booleanType}, booleanType, 4), input)
		return apply(g.parity(data), g.construct(data, 10+g.IntN(40)), changed, apply(g.term(booleanType, 4), input, fresh))
	})
}
