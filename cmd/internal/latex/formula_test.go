package latex

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"lkvm/cmd/internal/printer"
	"lkvm/internal/token"
)

func TestNames(t *testing.T) {
	for name, want := range map[string]string{
		"x₁₂''": `x_{\mathrm{12}}''`,
		"my_f":  `\mathit{my\_f}`,
		"αΩ":    `\mathit{{\alpha}{\Omega}}`,
		"é":     `\acute{e}`,
		"数":     `\mbox{\tiny[U+6570]}`,
		"a|b&%": `\mathit{a|b\&\%}`,
		"a-b+":  `\mathit{a\mbox{-}b{+}}`,
		"42":    "42",
		`\$`:    `\mathit{\mbox{\tiny[U+005C]}\mbox{\tiny[U+0024]}}`,
	} {
		assert.Equal(t, want, Name(name))
	}
}

func TestANameIsNeverTakenForASign(t *testing.T) {
	text := printer.Join(printer.Name("ε"), printer.Of(token.Token{Kind: token.Space}), printer.Name("x"), printer.Sign("::"), printer.Sign("ε"))
	assert.Equal(t, `{\varepsilon}\ap x\cons \epsilon `, Formula(text))
}
