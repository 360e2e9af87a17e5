package viewer

import (
	"bytes"
	"path/filepath"
	"slices"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/internal/source"
)

// A Program is bytecode, with what it was loaded from.
type Program struct {
	*asm.Program        // compiled with [compiler.Options.Spans], for a page to mark its source
	Name         string // as given to [compiler.Load]
	Data         []byte
	// ReadFile, if not nil, reads the files that the program imported.
	ReadFile func(path string) ([]byte, error)
	// Spell words the limit that ends a recording.
	Spell run.Speller
}

// A larger source file or program is left out of a recording.
const (
	maxFileBytes    = 256 << 10
	maxInstructions = 50_000
)

// A file is one of a program's sources.
type file struct {
	Name string `json:"name"`
	Text string `json:"text"` // empty if it is not to be had, or too large
}

// files returns p's sources, in the order of p.Files. A program that was loaded
// as bytecode has none: its files may have changed since.
func (p Program) files() []file {
	files := []file{}
	if !run.IsSource(p.Name, p.Data) {
		return files
	}
	for i, name := range p.Files {
		var data []byte
		switch {
		case i == 0:
			data = p.Data
		case name == "<prelude>":
			data = []byte(compiler.Prelude())
		case p.ReadFile != nil:
			data, _ = p.ReadFile(filepath.Join(filepath.Dir(p.Name), name)) // the page says that it has no text
		}
		f := file{Name: name}
		if len(data) <= maxFileBytes {
			f.Text, _ = source.Decode(data)
		}
		files = append(files, f)
	}
	return files
}

// listing returns p's assembly without its positions: a line for each
// instruction, and one that starts with .def before each definition.
func (p Program) listing() ([]string, error) {
	if len(p.Code) > maxInstructions {
		return []string{}, nil
	}
	bare := asm.Program{Code: p.Code, Names: p.Names}
	for _, def := range p.Defs {
		bare.Defs = append(bare.Defs, asm.Def{Addr: def.Addr, Name: def.Name})
	}
	var text bytes.Buffer
	err := asm.Disassemble(&text, &bare)
	return slices.DeleteFunc(strings.Split(text.String(), "\n"), func(line string) bool {
		return line == "" || strings.HasPrefix(line, ".version")
	}), err
}
