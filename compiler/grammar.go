package compiler

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"lkvm/internal/source"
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
		Group *expression   `parser:"| Open @@ Close )"`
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

// Participle's one limit on repetition is global. The size of source is ours.
func init() { participle.MaxIterations = max(participle.MaxIterations, maxSource+1) }

// vocabulary names the kinds of token for the grammar.
type vocabulary struct{}

func (vocabulary) Symbols() map[string]lexer.TokenType {
	symbols := map[string]lexer.TokenType{"EOF": lexer.EOF}
	for name, k := range map[string]kind{
		"Name": nameToken, "Binder": binderToken, "Defined": definedToken, "String": stringToken,
		"Lambda": lambdaToken, "Dot": dotToken, "Equals": equalsToken, "Semicolon": semicolonToken,
		"Open": openToken, "Close": closeToken, "Let": letToken, "In": inToken, "Import": importToken,
	} {
		symbols[name] = lexer.TokenType(k)
	}
	return symbols
}

// Lex is not supported: the parser is given tokens that layout has marked.
func (vocabulary) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// A feed gives the tokens of an item to the parser.
type feed struct {
	item
	given int
}

func (f *feed) Next() (lexer.Token, error) {
	if f.given == len(f.tokens) {
		return lexer.EOFToken(position(f.next.at)), nil
	}
	t := f.tokens[f.given]
	f.given++
	value := t.text(*f.file)
	if t.kind <= definedToken {
		value = source.Canonical(value)
	}
	return lexer.Token{Type: lexer.TokenType(t.kind), Value: value, Pos: position(t.at)}, nil
}

func position(at source.Place) lexer.Position {
	return lexer.Position{Offset: int(at.Offset), Line: int(at.Line), Column: int(at.Column)}
}

func placeOf(t lexer.Token) source.Place {
	return source.Place{Offset: uint32(t.Pos.Offset), Line: uint32(t.Pos.Line), Column: uint32(t.Pos.Column)}
}

// parse returns the syntax tree of an item.
func (it item) parse() (*statement, error) {
	if err := it.checkDepth(); err != nil {
		return nil, err
	}
	tokens, err := lexer.Upgrade(&feed{item: it})
	if err != nil {
		return nil, err
	}
	s, err := parser().ParseFromLexer(tokens)
	if e, ok := errors.AsType[participle.Error](err); ok {
		return nil, it.explain(uint32(e.Position().Offset))
	}
	return s, err
}

func (it item) checkDepth() error {
	if it.tooDeep == nil {
		return nil
	}
	return it.file.Errorf(it.tooDeep.at, "nested too deeply: the limit is 100,000 levels; name parts with definitions, or use BLC or assembly, which have no limit")
}
