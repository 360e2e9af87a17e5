package syntax

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar, of one group at a time. Whatever is in inner parentheses is just
// one of the Atoms, and each binding of a let is just a Binding: they are groups
// of their own. So is each item of a list, where MoreItems stands for those before
// it, and each step of a claim. A term is a flat list of segments, and each lambda or let
// reaches to the end of its list. So the parser never recurses.
type (
	phrase struct {
		Import  bool     `parser:"  @Import String"`
		Binding *binding `parser:"| @@"`
		Term    *term    `parser:"| ( Claim Label Colon | Step ) @@ | Open @@ Close | ( OpenSquare | MoreItems ) ( CloseSquare | @@ ( Comma | CloseSquare ) ) | @@"`
	}
	binding struct {
		Name       []lexer.Token `parser:"@Defined"`
		Parameters []lexer.Token `parser:"@Parameters? Equals"`
		Value      term          `parser:"@@"`
	}
	term struct {
		Segments []*segment `parser:"@@+"`
	}
	segment struct {
		Heads []*head       `parser:"@@*"`
		Atoms []lexer.Token `parser:"@Atoms"`
	}
	head struct {
		Binders  []lexer.Token `parser:"  Lambda @Binders Dot? | @Binders Arrow"`
		Nameless []lexer.Token `parser:"| @Nameless Dot?"`
		Bindings []*letBinding `parser:"| Let @@+ In"`
	}
	letBinding struct {
		Binding []lexer.Token `parser:"@Binding Semicolon?"`
	}
)

// grammar is built on first use, which a program that only runs bytecode never makes.
var grammar = sync.OnceValue(func() *participle.Parser[phrase] {
	return participle.MustBuild[phrase](participle.Lexer(vocabulary{}), participle.UseLookahead(0))
})

// vocabulary names the kinds of token for the grammar.
type vocabulary struct{}

func (vocabulary) Symbols() map[string]lexer.TokenType {
	symbols := map[string]lexer.TokenType{"EOF": lexer.EOF}
	for name, k := range map[string]kind{
		"Atoms": nameToken, "Binders": binderToken, "Parameters": parameterToken, "Nameless": namelessToken,
		"Defined": definedToken, "Binding": bindingToken, "Lambda": lambdaToken, "Dot": dotToken, "Arrow": arrowToken,
		"Equals": equalsToken, "Semicolon": semicolonToken, "Open": openToken, "Close": closeToken,
		"OpenSquare": openSquareToken, "CloseSquare": closeSquareToken,
		"Let": letToken, "In": inToken, "Import": importToken, "String": stringToken,
		"Comma": commaToken, "MoreItems": moreItemsToken, "Claim": claimToken, "Label": labelToken, "Colon": colonToken, "Step": stepToken,
	} {
		symbols[name] = lexer.TokenType(k)
	}
	return symbols
}

// Lex is not supported: the parser is given tokens that have been marked.
func (vocabulary) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// forms returns, for each token of a phrase that has cells, what form they take.
// It is left at Name for atoms, which have their forms already.
func (p *phrase) forms() (forms []Form) {
	add := func(tokens []lexer.Token, f Form) {
		if tokens != nil {
			forms = append(forms, f)
		}
	}
	t := p.Term
	if b := p.Binding; b != nil {
		add(b.Name, Self)
		add(b.Parameters, Binder)
		t = &b.Value
	} else if t == nil { // an import, or the end of a list
		return nil
	}
	for _, s := range t.Segments {
		for _, h := range s.Heads {
			add(h.Binders, Binder)
			add(h.Nameless, Nameless)
			for _, b := range h.Bindings {
				add(b.Binding, Let)
			}
		}
		add(s.Atoms, Name)
	}
	return forms
}
