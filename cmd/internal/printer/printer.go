// Package printer turns terms into tokens, for the commands that cut, mark,
// draw or typeset them. A [token.Style] then says how the tokens are written.
//
//	printer.go  any tree with names → tokens, as far as they are wanted
//	text.go     a line of tokens, which can be measured, cut and joined
package printer

import (
	"context"
	"iter"
	"slices"

	"lkvm/internal/fresh"
	"lkvm/internal/stack"
	"lkvm/internal/token"
	"lkvm/term"
)

// A Tree is a term whose names are to be written as they are.
type Tree[T any] interface {
	Kind() term.Kind
	Fun() T
	Arg() T
	Body() T
	Name() string
}

// A Part is a term in some role, or one of its own tokens.
type Part[T Tree[T]] struct {
	term T
	role role
}

// A role is the kind of a token, or else the place of a term, which decides
// whether that needs parentheses. A Lambda stands for its name and its dot too.
type role = token.Kind

const (
	whole role = token.Sign + 1 + iota
	function
	argument
)

// Whole returns t where it needs no parentheses.
func Whole[T Tree[T]](t T) Part[T] { return Part[T]{t, whole} }

// Halves returns the function and the argument of an application.
func Halves[T Tree[T]](t T) (fun, arg Part[T]) {
	return Part[T]{t.Fun(), function}, Part[T]{t.Arg(), argument}
}

func needsParentheses(kind term.Kind, r role) bool {
	return kind == term.Lam && r != whole || kind == term.App && r == argument
}

// expand appends the parts that an application or an abstraction is written as, the last first.
func expand[T Tree[T]](parts []Part[T], p Part[T], kind term.Kind) []Part[T] {
	switch t := p.term; {
	case needsParentheses(kind, p.role):
		return append(parts, Part[T]{t, token.Close}, Part[T]{t, whole}, Part[T]{t, token.Open})
	case kind == term.App:
		return append(parts, Part[T]{t.Arg(), argument}, Part[T]{t, token.Space}, Part[T]{t.Fun(), function})
	default:
		return append(parts, Part[T]{t.Body(), whole}, Part[T]{t, token.Lambda})
	}
}

// Around returns what an application or an abstraction has before and after one
// of its children: its argument, or else its function or body.
func Around[T Tree[T]](parent T, isArgument bool) (before, after []Part[T]) {
	parts := expand(nil, Whole(parent), parent.Kind())
	slices.Reverse(parts)
	hole := len(parts) - 1
	if parent.Kind() == term.App && !isArgument {
		hole = 0
	}
	child := parts[hole]
	if before, after = parts[:hole:hole], parts[hole+1:]; needsParentheses(child.term.Kind(), child.role) {
		return append(before, Part[T]{child.term, token.Open}), slices.Insert(after, 0, Part[T]{child.term, token.Close})
	}
	return before, after
}

// A Printer walks trees of one type. It takes time bounded by the depth of a
// tree and the tokens that are taken, however large the tree is.
type Printer[T Tree[T]] struct {
	Backwards bool // the last token comes first
	// MaxArguments, if not 0, bounds the depth too: a function that has more
	// arguments waiting behind it is written as an ellipsis.
	MaxArguments int
	// Suffix, if not nil, gives what follows a term inside its parentheses. It is only for going forwards.
	Suffix func(T) Text
}

// Tokens yields the tokens of some parts, which are in the order of the text.
func (pr Printer[T]) Tokens(parts ...Part[T]) iter.Seq[token.Token] {
	return func(yield func(token.Token) bool) {
		todo, waiting := append(make([]Part[T], 0, 32), parts...), 0
		if !pr.Backwards {
			slices.Reverse(todo)
		}
		var suffixes []Text // of the open parentheses
		for len(todo) > 0 {
			p := stack.Pop(&todo)
			next := token.Token{Kind: p.role}
			switch p.role {
			case token.Lambda:
				name, last := token.Token{Kind: token.Name, Text: p.term.Name()}, token.Token{Kind: token.Dot}
				if pr.Backwards {
					next, last = last, next
				}
				if !yield(next) || !yield(name) {
					return
				}
				next = last
			case token.Space:
				waiting--
			case token.Open:
				if next = token.Opening; pr.Suffix != nil {
					suffixes = append(suffixes, pr.Suffix(p.term))
				}
			case token.Close:
				if next = token.Closing; pr.Suffix != nil && !stack.Pop(&suffixes).yieldTokens(yield) {
					return
				}
			default:
				if kind := p.term.Kind(); kind != term.App && kind != term.Lam {
					next = token.Token{Kind: token.Name, Text: p.term.Name()}
				} else if pr.MaxArguments > 0 && waiting > pr.MaxArguments {
					next = Ellipsis
				} else {
					old := len(todo)
					if todo = expand(todo, p, kind); todo[old].role == argument {
						waiting++
					}
					if pr.Backwards {
						slices.Reverse(todo[old:])
					}
					continue
				}
			}
			if !yield(next) {
				return
			}
		}
	}
}

// OfTerm yields the tokens of t in a format of [term.Term.Print], which renames
// the binders that would capture a variable. They end early if ctx does.
func OfTerm(ctx context.Context, t term.Term, format term.Format, names fresh.Style) iter.Seq[token.Token] {
	return func(yield func(token.Token) bool) {
		_ = t.Print(ctx, &token.Sink{Fresh: names, Add: yield}, format, 0) // the caller sees ctx, and has bounded the size
	}
}
