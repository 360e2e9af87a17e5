package compiler

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar. A term is a flat list of segments, and each lambda or let
// reaches to the end of its list. So only parentheses and the right-hand sides
// of a let make the parser recurse.
type (
	statement struct {
		Import     []lexer.Token `parser:"  Import @String"`
		Definition *binding      `parser:"| @@"`
		Term       *expression   `parser:"| @@"`
	}
	binding struct {
		Name  []lexer.Token `parser:"@Defined Equals"`
		Value expression    `parser:"@@"`
	}
	expression struct {
		Segments []*segment `parser:"@@+"`
	}
	segment struct {
		Heads []*head       `parser:"@@*"`
		Names []lexer.Token `parser:"( @(Name+)"`
		Group *expression   `parser:"| Open @@ Close"`
		Rest  []lexer.Token `parser:"| @Rest )"` // of a long expression; see parse.go
	}
	head struct {
		Binders  []lexer.Token `parser:"  Lambda @(Binder+) Dot?"`
		Bindings []*binding    `parser:"| Let (@@ Semicolon?)+ In"`
	}
)

// parser is built on first use, which a program that only runs bytecode never makes.
var parser = sync.OnceValue(func() *participle.Parser[statement] {
	return participle.MustBuild[statement](participle.Lexer(vocabulary{}), participle.UseLookahead(0))
})

// vocabulary names the kinds of token for the grammar.
type vocabulary struct{}

func (vocabulary) Symbols() map[string]lexer.TokenType {
	symbols := map[string]lexer.TokenType{"EOF": lexer.EOF}
	for name, k := range map[string]kind{
		"Name": nameToken, "Binder": binderToken, "Defined": definedToken, "String": stringToken,
		"Lambda": lambdaToken, "Dot": dotToken, "Equals": equalsToken, "Semicolon": semicolonToken,
		"Open": openToken, "Close": closeToken, "Let": letToken, "In": inToken, "Import": importToken,
		"Rest": restToken,
	} {
		symbols[name] = lexer.TokenType(k)
	}
	return symbols
}

// Lex is not supported: the parser is given tokens that layout has marked.
func (vocabulary) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }
