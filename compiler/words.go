package compiler

import (
	"slices"
	"strings"
	"unicode"

	"lkvm/internal/source"
)

// How a name looks: like a word, or like letters that were run together.

// commonWords are short names that programmers use, beside the prelude's.
const commonWords = " foo bar baz qux acc arg args val var env lst str tmp res fun fn op xs ys zs ns ms ks xss ctx cnt idx len num ret rec" +
	" car cdr suc neg one two yes no is of do go if then else key get set put new old top end lhs rhs exp app lam abs inc dec "

// isSigned reports whether a name has parts that no run of letters has, as
// is-nil? and my_list do.
func isSigned(name string) bool {
	_, after, _ := strings.Cut(name, "_")
	return len(name) > 1 && strings.ContainsFunc(name, source.IsSign) ||
		len(after) > 1 && isLatin(rune(after[0])) && isLatin(rune(after[1]))
}

func isLatin(r rune) bool { return 'a' <= r|' ' && r|' ' <= 'z' }

// isKnownWord reports whether a name is a word whatever stands around it.
func isKnownWord(name string) bool {
	isForeign := func(r rune) bool {
		return unicode.IsLetter(r) && !isLatin(r) && !unicode.In(r, unicode.Greek, unicode.Common)
	}
	lower := strings.ToLower(name)
	return isSigned(name) || strings.ContainsFunc(name, isForeign) || strings.Contains(commonWords, " "+lower+" ") || inPrelude(name) || inPrelude(lower)
}

// isWord reports whether a free name of several letters is a word, given how
// many of them splitting would bind.
func isWord(name string, bound int) bool {
	parts := letters(name)
	switch count := len(parts); {
	case bound == count && (count == 2 || name == strings.ToUpper(name)):
		return false
	case isKnownWord(name):
		return true
	case count < 3 || !isPronounceable(name):
		return false
	default:
		return 2*bound <= count || len(distinct(parts)) >= 4
	}
}

// isWordBinder reports whether a binder of several letters looks like one name.
// Nobody binds a letter twice in a row of binders.
func isWordBinder(name string) bool {
	parts := letters(name)
	return isKnownWord(name) || len(parts) >= 4 && isPronounceable(name) || len(distinct(parts)) < len(parts)
}

func distinct(parts []string) []string { return slices.Compact(slices.Sorted(slices.Values(parts))) }

// isPronounceable reports whether a name has a vowel among its first three
// letters, and does not start as a run of the alphabet.
func isPronounceable(name string) bool {
	start := strings.ToLower(name[:min(len(name), 3)])
	return strings.ContainsAny(start, "aeiou") && !isRun(start) && !strings.HasPrefix(start, "xy")
}

// isRun reports whether each letter of a name follows the one before in the alphabet.
func isRun(name string) bool {
	for i := 1; i < len(name); i++ {
		if name[i] != name[i-1]+1 {
			return false
		}
	}
	return true
}
