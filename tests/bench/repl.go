package main

import (
	"fmt"
	"io"
)

// sessions are definitions piped to the REPL, each at two sizes.
func sessions() (all []workload) {
	// In an entry, the verbs stand for its number and the one before.
	for _, kind := range []struct {
		name, entry string
		terms       int
	}{
		{"definitions", "d%[1]d = \\x. x d%[2]d\n", 0},
		{"used", "d%[1]d = \\x. x v%[2]d\nd%[1]d I\n", 1},
		{"chained", "d%[1]d = \\x. x d%[2]d\nK a b\n", 1},
	} {
		small := session(kind.name, kind.entry, 3000, kind.terms)
		large := session(kind.name, kind.entry, 30_000, kind.terms)
		large.tenfold, large.maxGrowth = small.name, 13
		all = append(all, small, large)
	}
	return all
}

// session repeats an entry that has so many terms, and ends with one more term.
func session(name, entry string, times, terms int) workload {
	input := func(w io.Writer) error {
		text := []byte("d0 = I\n")
		for i := range times {
			text = fmt.Appendf(text, entry, i+1, i)
		}
		_, err := w.Write(append(text, "a\n"...))
		return err
	}
	const linesPerTerm = 2 // the result and its comment
	return workload{name: fmt.Sprint(name, "-", times), args: []string{"repl"}, input: input, want: hasLines(linesPerTerm*(terms*times+1), 0)}
}
