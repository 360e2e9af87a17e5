package compiler

import (
	"cmp"
	"errors"
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lkvm/internal/source"
)

// Participle takes hundreds of bytes for each token and kilobytes of stack for
// each level, and limits repetition. So a long item is parsed in pieces: once a
// piece is full, one Rest token stands for what is left of each open expression,
//
//	f a (g b c) d   →   f a (g Rest) Rest
//
// and each Rest is a piece of its own, parsed when the resolver comes to it.
// A piece may also start within a let or a lambda, which then becomes two.

// pieceSize is the number of tokens that fill a piece.
const pieceSize = 512

// pieces parses an item. A piece is known by the index of its first token, and
// piece 0 is the item itself.
type pieces struct {
	item
	size int
	ends []uint32 // by token: where a piece that starts with it ends; nil if there is one piece
}

func newPieces(it item, size int) *pieces {
	p := &pieces{item: it, size: size}
	if len(it.tokens) <= size {
		return p
	}
	p.ends = make([]uint32, len(it.tokens))
	last := uint32(len(it.tokens))
	end, outer := last, []uint32{last} // of the expression at hand, and of those around it
	for i, t := range slices.Backward(it.tokens) {
		top := len(outer) - 1
		switch t.kind {
		case closeToken, inToken:
			outer, end = append(outer, end), uint32(i)
		case openToken, letToken:
			end, outer = outer[top], outer[:max(top, 1)]
		case semicolonToken:
			end = uint32(i)
		case definedToken:
			p.ends[i], end = outer[top], uint32(i)
			continue
		}
		p.ends[i] = end
	}
	p.ends[0] = last
	return p
}

// canCut reports whether a piece can start at token i.
func (p *pieces) canCut(i int) bool {
	switch before := p.tokens[i-1].kind; p.tokens[i].kind {
	case nameToken, openToken, lambdaToken, letToken:
		return true
	case binderToken:
		return before == binderToken
	case definedToken:
		return before == semicolonToken || p.tokens[i-1].endsTerm()
	}
	return false
}

// lex returns the tokens of a piece, for the parser.
func (p *pieces) lex(start int) []lexer.Token {
	end := len(p.tokens)
	if p.ends != nil {
		end = int(p.ends[start])
	}
	list := make([]lexer.Token, 0, min(end-start, p.size)+2)
	add := func(k kind, i int) { list = append(list, p.export(k, p.tokens[i])) }
	if k := p.tokens[start].kind; start > 0 && k == definedToken {
		add(letToken, start)
	} else if k == binderToken {
		add(lambdaToken, start)
	}
	for i := start; i < end; i++ {
		if i-start < p.size || !p.canCut(i) {
			add(p.tokens[i].kind, i)
			continue
		}
		if p.tokens[i].kind == definedToken {
			add(inToken, i)
		}
		add(restToken, i)
		i = int(p.ends[i]) - 1
	}
	next := p.next
	if end < len(p.tokens) {
		next = p.tokens[end]
	}
	return append(list, lexer.EOFToken(position(next.at)))
}

// export returns t as a token of kind k for the parser.
func (p *pieces) export(k kind, t token) lexer.Token {
	value := t.text(*p.file)
	if k != stringToken {
		value = source.Canonical(value)
	}
	return lexer.Token{Type: lexer.TokenType(k), Value: value, Pos: position(t.at)}
}

// startOf returns the piece that a Rest token stands for.
func (p *pieces) startOf(rest lexer.Token) int {
	i, _ := slices.BinarySearchFunc(p.tokens, rest.Pos.Offset, func(t token, offset int) int {
		return cmp.Compare(int(t.at.Offset), offset)
	})
	return i
}

// A feed gives tokens to the parser. The last is EOF.
type feed []lexer.Token

func (f *feed) Next() (lexer.Token, error) {
	t := (*f)[0]
	*f = (*f)[1:]
	return t, nil
}

func parseTokens(list feed) (*statement, error) {
	tokens, err := lexer.Upgrade(&list)
	if err != nil {
		return nil, err
	}
	return parser().ParseFromLexer(tokens)
}

// parse returns the syntax tree of a piece. If it has none, the error is the
// first in the whole item.
func (p *pieces) parse(start int) (*statement, error) {
	if err := p.checkDepth(); err != nil {
		return nil, err
	}
	s, err := parseTokens(p.lex(start))
	if err != nil {
		return nil, p.explain(uint32(p.firstFault(0)))
	}
	return s, nil
}

// firstFault returns the offset of the first token that does not fit, in a
// piece and the pieces within it. If there is none, it is past the text.
func (p *pieces) firstFault(start int) int {
	list := p.lex(start)
	fault := len(p.file.Text) + 1
	_, err := parseTokens(list)
	if e, ok := errors.AsType[participle.Error](err); ok {
		fault = e.Position().Offset
	}
	for _, t := range list {
		if t.Type == lexer.TokenType(restToken) && t.Pos.Offset < fault {
			fault = min(fault, p.firstFault(p.startOf(t)))
		}
	}
	return fault
}

func position(at source.Place) lexer.Position {
	return lexer.Position{Offset: int(at.Offset), Line: int(at.Line), Column: int(at.Column)}
}

func placeOf(t lexer.Token) source.Place {
	return source.Place{Offset: uint32(t.Pos.Offset), Line: uint32(t.Pos.Line), Column: uint32(t.Pos.Column)}
}
