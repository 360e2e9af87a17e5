package run

import (
	"iter"

	"lkvm/internal/stack"
	"lkvm/term"
)

// uses yields t, and then each child of each distinct node of t, from the left:
// a shared node comes once for each parent that it has.
func uses(t term.Term) iter.Seq[term.Term] {
	return func(yield func(term.Term) bool) {
		seen := make([]bool, t.Node()+1)
		for todo := []term.Term{t}; len(todo) > 0; {
			t := stack.Pop(&todo)
			if !yield(t) {
				return
			}
			switch {
			case seen[t.Node()]:
			case t.Kind() == term.Lam:
				todo = append(todo, t.Body())
			case t.Kind() == term.App:
				todo = append(todo, t.Arg(), t.Fun())
			}
			seen[t.Node()] = true
		}
	}
}

// sharedFits reports whether t has at most limit nodes once each shared part is
// written a single time, and as a variable at its other uses.
func sharedFits(t term.Term, limit int) bool {
	for range uses(t) {
		if limit--; limit < 0 {
			return false
		}
	}
	return true
}

// firstFree names the leftmost free variable of t, if it has one.
func firstFree(t term.Term) string {
	for part := range uses(t) {
		if part.Kind() == term.Free {
			return part.Name()
		}
	}
	return ""
}
