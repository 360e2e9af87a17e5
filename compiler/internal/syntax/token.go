package syntax

import "lkvm/internal/source"

// A kind is a class of token.
type kind uint8

const (
	// The grammar knows these. Each of the first six stands there for a whole
	// run of its like, and has cells.
	nameToken      kind = iota // or, to the grammar, a string or a group in brackets
	binderToken                // a name that a lambda binds
	parameterToken             // a name between a defined one and "="
	namelessToken              // a lambda in de Bruijn's notation
	definedToken               // the name that a binding defines
	bindingToken               // to the grammar, a whole binding of a let
	lambdaToken
	dotToken
	arrowToken // "=>", which needs no lambda before its name
	equalsToken
	semicolonToken
	openToken
	closeToken
	openSquareToken
	closeSquareToken
	letToken
	inToken
	importToken
	stringToken // the path of an import
	commaToken
	moreItemsToken // to the grammar, the items of a list so far
	claimToken     // "eval" or "conf"
	labelToken     // the name of a claim
	colonToken
	stepToken

	// It accepts none of these.
	headToken    // a name that starts a line and, it may be, a binding with parameters
	skippedToken // one that has no meaning left
	textToken    // any other string, which goes to the grammar as an atom
	badCharacter
	badText
	badStep
	badMarkup
	unclosedString
	unclosedComment
	endToken // of the text
	kinds
)

// A token is a word or a mark of source.
type token struct {
	at     source.Place
	end    uint32 // the offset after it
	name   uint32 // of any kind of name: its index in the tree's names
	kind   kind
	margin bool // it is the first of a line that is not indented
	whole  bool // it is a name that markup holds together
}

func (k kind) endsTerm() bool { return k == nameToken || k == textToken || k.closes() }
func (k kind) opens() bool    { return k == openToken || k == openSquareToken || k == moreItemsToken }
func (k kind) closes() bool   { return k == closeToken || k == closeSquareToken }

// closer returns the kind that matches an opening one.
func (k kind) closer() kind {
	if k == openToken {
		return closeToken
	}
	return closeSquareToken
}
