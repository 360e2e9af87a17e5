// Package compiler turns lambda terms, as people write them, into bytecode.
//
// Source goes through these stages, each with its file:
//
//	internal/syntax   text → a tree of imports, definitions and terms
//	resolve.go        a term of the tree → a body, whose variables know their binders
//	unit.go           a file → its definitions and its term, in one notation
//	guess.go          a file → the notation that it was meant in
//	module.go         definitions and imports → what each name stands for
//	warn.go           free variables → warnings and hints; closed.go refuses them
//	link.go, emit.go  a body and the definitions that it uses → an [asm.Program]
//	literal.go        numerals and strings → their code
//	claim.go          the claims of a file → a program for each of their terms
//
// Binary lambda calculus needs none of them: see blc.go. Nothing recurses on the
// depth of a term. Functions of this package may run at the same time.
package compiler

import (
	"fmt"
	"path/filepath"
	"strings"

	"lkvm/asm"
)

// Compile compiles a source file: its term, or else its definition of main.
// The name stands in messages, and imports are relative to its folder.
// An error that has a place in source is an [*Error].
func Compile(name string, src []byte, o Options) (*asm.Program, error) {
	l := newLoader(o)
	if o.Syntax.isBLC() {
		l.held = int64(len(src))
		return l.loadBLC(name, src, o.Syntax)
	}
	f, err := l.decode(name, src)
	if err != nil {
		return nil, err
	}
	m := &module{}
	p, u, err := l.compile(f, m)
	if p != nil || err != nil {
		return p, err
	} else if main := m.lookup("main"); main != nil {
		return l.link(name, main)
	}
	return nil, u.nothingToRun()
}

// Load reads a program in any format. Bytecode is known by its magic number,
// assembly by the extension .lka, and the others by [Options.Syntax], or else
// by [SyntaxOf] name. The program has passed [asm.Verify], or was compiled so
// that it would.
func Load(name string, data []byte, o Options) (*asm.Program, error) {
	w := &watch{Options: o, held: int64(len(data))}
	extension, syntax := strings.ToLower(filepath.Ext(name)), o.syntaxOf(name)
	switch {
	case len(data) == 0 && (extension == ".lkb" || syntax.isBLC()):
		return nil, fmt.Errorf("%s is empty, as if truncated; compile or copy it again", name)
	case asm.IsBytecode(data) || extension == ".lkb":
		p, err := asm.Loader{Watch: w.check}.Decode(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return w.closed(name, p, nil)
	case extension == ".lka":
		p, err := asm.Loader{Watch: w.check}.Assemble(name, data)
		if err != nil {
			return nil, err
		}
		return w.closed(name, p, nil)
	case syntax.isBLC():
		return w.loadBLC(name, data, syntax)
	}
	return Compile(name, data, o)
}
