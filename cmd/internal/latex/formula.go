// Package latex sets terms and machine states in the tables of a LaTeX document.
package latex

import (
	"strings"

	"lkvm/cmd/internal/printer"
	"lkvm/internal/source"
	"lkvm/internal/token"
)

// Preamble returns the start of a document, with some options for its page and
// more definitions. The packages are those of every LaTeX installation.
func Preamble(geometry, definitions string) string {
	return `\documentclass{article}
\usepackage[a4paper,` + geometry + `]{geometry}
\usepackage{amssymb,array,longtable}
\newcommand{\ap}{\allowbreak\hskip.3em\relax}% application
\newcommand{\cons}{\mathord{:}\mathord{:}\allowbreak}
` + definitions + `\pagestyle{empty}
\begin{document}
`
}

// style lets a line break after each binder and before each argument.
var style = token.Style{Lambda: `\lambda `, Dot: `.\allowbreak `, Space: `\ap `, Name: Name}

// signs has those of machine states and of lets. What a cut leaves of one is dropped.
var signs = map[string]string{
	"[": "[", "]": "]", ", ": `,\allowbreak `, "; ": `;\allowbreak `, " := ": `\mathrel{:=}`, " = ": "=", "#": `\#`, "□": `\square `,
	"←": `{\leftarrow}\allowbreak `, "::": `\cons `, "…": `\ldots `, "ε": `\epsilon `, "let ": `\mathbf{let}\ap `, " in ": `\ap\mathbf{in}\ap `,
}

// Formula returns a text as LaTeX's mathematics, in ASCII and without the dollars.
func Formula(text printer.Text) string {
	const longestRun = 6 // of parentheses, on one line
	var out strings.Builder
	run := 0
	for t := range text.Tokens() {
		if t.Kind == token.Sign {
			out.WriteString(signs[t.Text])
		} else {
			out.WriteString(style.Of(t))
		}
		if run++; t.Kind != token.Open && t.Kind != token.Close {
			run = 0
		} else if run%longestRun == 0 {
			out.WriteString(`\allowbreak `)
		}
	}
	return out.String()
}

// Name sets a name as a word in italics. A long one may break across lines.
func Name(name string) string {
	const (
		longName     = 12 // letters
		codePointLen = 5  // the letters that a code point is as wide as
	)
	if source.IsNumeral(name) && len(name) < longName {
		return name
	}
	letters := source.LaTeXLetters(name)
	if len(letters) == 1 {
		return asText(letters[0])
	}
	var out strings.Builder
	width := 0
	for _, letter := range letters {
		if width >= longName {
			out.WriteString(`}\allowbreak\mathit{`)
			width = 0
		}
		if width++; strings.Contains(letter, source.LaTeXCodePoint) {
			width += codePointLen
		}
		out.WriteString(asText(letter))
	}
	return `\mathit{` + out.String() + "}"
}

// asText keeps LaTeX from spacing a sign within a name as an operator.
func asText(letter string) string {
	switch {
	case letter == "-":
		return `\mbox{-}`
	case strings.ContainsAny(letter[:1], "+*<>="):
		return "{" + letter + "}"
	}
	return letter
}
