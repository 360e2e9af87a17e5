package compiler

import (
	_ "embed"
	"strings"
	"sync"

	"lkvm/internal/source"
)

//go:embed prelude.lam
var preludeWithClaims string

// preludeText leaves out the claims, so that a program does not pay for reading them.
var preludeText, _, _ = strings.Cut(preludeWithClaims, "\n-- Claims:")

// preludeFile stands for the prelude in messages and in [asm.Program.Files].
const preludeFile = "<prelude>"

// Prelude returns the source that `import "prelude"` takes in. Positions in it
// have the file name "<prelude>".
func Prelude() string { return preludeText }

var (
	preludeOnce   sync.Once
	preludeModule module // which nothing changes once it is read
)

func prelude() *module {
	preludeOnce.Do(func() {
		f := &source.File{Name: preludeFile, Text: preludeText}
		u, _ := newLoader(Options{Spans: true}).parse(request{file: f, home: &preludeModule}, Lam) // the tests show that it has no error
		preludeModule.update(u.additions)
	})
	return &preludeModule
}

// inPrelude reports whether the prelude defines a name, without reading it all.
func inPrelude(name string) bool {
	return name != "" && len(name) < 16 && strings.Contains(preludeText, "\n"+name+" ")
}
