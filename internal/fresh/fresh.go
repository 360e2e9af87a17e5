// Package fresh makes the new names that keep variables apart.
package fresh

import (
	"cmp"
	"strconv"
	"strings"

	"lkvm/internal/source"
)

// A Style is a way to make a new name from an old one.
type Style uint8

// The styles, each with the names that it makes from y.
const (
	Digits      Style = iota // y1, y2: for text that is read again
	Primes                   // y', y'', y''', y4: as on a board
	Subscripts               // y₁, y₂: as in the paper
	Underscores              // y_1, y_2: for definitions
)

// stem returns the part of a name that the new names keep.
func (s Style) stem(name string) string {
	switch s {
	case Primes:
		if name = strings.TrimRight(name, "'"); !source.IsName(name + "'") {
			name = ""
		}
	case Subscripts:
		name = strings.TrimRight(name, "₀₁₂₃₄₅₆₇₈₉")
	case Digits:
		if !source.IsName(name) {
			name = ""
		}
	case Underscores:
	}
	return cmp.Or(name, "x")
}

// Name returns the new name number n that resembles like. Different numbers
// give different names, whatever they resemble.
func (s Style) Name(like string, n int) string { return s.numbered(s.stem(like), n) }

func (s Style) numbered(stem string, n int) string {
	const mostPrimes = 3
	switch {
	case s == Subscripts:
		return stem + Subscript(uint64(n))
	case s == Primes && n <= mostPrimes:
		return stem + strings.Repeat("'", n)
	case s == Underscores || source.IsNumeral(stem[len(stem)-1:]):
		return stem + "_" + strconv.Itoa(n)
	}
	return stem + strconv.Itoa(n)
}

// Subscript writes n in subscript digits.
func Subscript(n uint64) string {
	return strings.Map(func(digit rune) rune { return digit - '0' + '₀' }, strconv.FormatUint(n, 10))
}

// A Supply makes names that differ from each other and from those that are taken.
type Supply struct {
	Style Style
	Taken func(name string) bool

	tried map[string]int // by stem: the last number
}

// Next returns a new name that resembles like.
func (s *Supply) Next(like string) string {
	if s.tried == nil {
		s.tried = map[string]int{}
	}
	stem := s.Style.stem(like)
	// The stems x1 and x1_ both lead to x1_1, so they share a count.
	key := strings.TrimRight(stem, "_")
	for {
		s.tried[key]++
		if name := s.Style.numbered(stem, s.tried[key]); !s.Taken(name) {
			return name
		}
	}
}

// Among returns a Taken that knows a list of names.
func Among(names []string) func(name string) bool {
	set := make(map[string]bool, len(names))
	for _, name := range names {
		set[name] = true
	}
	return func(name string) bool { return set[name] }
}
