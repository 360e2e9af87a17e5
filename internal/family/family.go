// Package family writes the families of terms on which the machines' costs
// come apart. Every subterm stands in place, with no abbreviations or numerals,
// so the source is the term that the paper measures.
package family

import (
	"fmt"
	"slices"
	"strings"
)

// Names lists the families.
var Names = []string{"explode", "explode-open", "chain", "wide", "deep"}

// MaxN is the greatest member of a family that Source writes.
const MaxN = 1_000_000

const (
	identity = `(\z. z)`
	// repeat is Church 8 applied to Church 2: it applies a function 256 times.
	repeat = `(\s. \z. s (s (s (s (s (s (s (s z)))))))) (\s. \z. s (s z))`
)

// Source returns member n of the named family, on one line.
func Source(name string, n int) (string, error) {
	if !slices.Contains(Names, name) {
		return "", fmt.Errorf("there is no family %q: choose one of %s", name, strings.Join(Names, ", "))
	}
	least := 1
	if name == "explode-open" {
		least = 0
	}
	if n < least || n > MaxN {
		return "", fmt.Errorf("%s takes an N from %d to %d, not %d", name, least, MaxN, n)
	}
	switch name {
	case "explode":
		return explode(n), nil
	case "explode-open":
		return explodeOpen(n), nil
	case "chain":
		return chain(n), nil
	case "wide":
		return underBinders(n, `(\r. r`+numbered(" (x%[1]d x%[1]d)", n)+")"), nil
	default:
		return underBinders(n, "x1"), nil
	}
}

// explode is r_n I, where r_1 = \x. \y. y x x and r_n+1 = \x. r_n (\y. y x x).
func explode(n int) string {
	return strings.Repeat(`(\x. `, n) + `\y. y x x)` + strings.Repeat(` (\y. y x x))`, n-1) + " " + identity
}

// explodeOpen is t_n, where t_0 = y and t_n+1 = (\x. x x) t_n.
func explodeOpen(n int) string {
	if n == 0 {
		return "y"
	}
	return strings.Repeat(`(\x. x x) (`, n-1) + `(\x. x x) y` + strings.Repeat(")", n-1)
}

// chain is W W I … I, which takes 3n + 1 steps. Each round binds w to the w of
// the round before, and then looks it up. All code that is ever copied has
// constant size, so the renamings are the only cost that is not linear.
func chain(n int) string {
	const w = `(\w. \a. a w w)`
	return w + " " + w + strings.Repeat(" "+identity, n)
}

// underBinders runs a function 256 times in an environment of n entries.
func underBinders(n int, function string) string {
	return `(\f. f` + strings.Repeat(" "+identity, n) + `) (\x1` + numbered(" x%d", n)[len(" x1"):] +
		". " + repeat + " " + function + " y)"
}

// numbered joins a pattern filled in with each number from 1 to n.
func numbered(pattern string, n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, pattern, i+1)
	}
	return text.String()
}
