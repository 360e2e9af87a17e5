package compiler

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// Options configure a compilation. The zero value reads source as [Lam], drops
// warnings, and imports from the file system.
type Options struct {
	// Syntax is the notation of the main file. Imported files are always [Lam].
	Syntax Syntax
	// Prelude reads the source as if it began with `import "prelude"`.
	Prelude bool
	// ByteInput says that the program is to run on a stream of bytes. Then
	// [Auto] reads BLC characters whose input is bits too as the packed file
	// that they spell.
	ByteInput bool
	// Positions keeps the position of each instruction even for source of more
	// than 8 MiB, where they take more memory than all the rest of the program.
	Positions bool
	// Spans gives a program that is compiled from source its [asm.Program.Spans],
	// and implies Positions.
	Spans bool
	// Free says what to do about the free variables that the program can reach.
	Free FreeRule
	// Imports says what source may import. It does not bear on Prelude.
	Imports ImportRule

	// Spell, if not nil, words each setting that a message advises. The settings
	// are "syntax" and "imports", which have a value, and "prelude", "lines" and
	// "closed", whose value is "". If it is nil, they are worded as flags, such
	// as "--syntax letters".
	Spell func(setting, value string) string
	// Warn, if not nil, is called with each warning and each note.
	Warn func(*Error)
	// ReadFile, if not nil, reads the imported files. Set it to confine what
	// untrusted source can import.
	ReadFile func(path string) ([]byte, error)
	// Imported, if not nil, is called with the path of each file that was
	// imported, whether or not the program uses it.
	Imported func(path string)

	// Context, if not nil, stops a long load with its error once it is done.
	Context context.Context
	// MaxMemory, if not zero, bounds the bytes that a load takes for its text,
	// its tables and the program. Past it, the error is [ErrMemory].
	MaxMemory int64
	// Progress, if not nil, is called every few milliseconds of a long load with
	// the share of the work that is done, from 0 to 1.
	Progress func(done float64)
}

// A FreeRule says what to do about free variables.
type FreeRule uint8

// The rules for free variables. With RefuseFree, the error joins an [*Error] for each.
const (
	AllowFree FreeRule = iota
	WarnOfFree
	RefuseFree
)

// An ImportRule says what source may import.
type ImportRule uint8

// The rules for imports.
const (
	ImportAll     ImportRule = iota
	ImportPrelude            // and no file
	ImportNone
)

func (o *Options) spell(setting, value string) string {
	if o.Spell != nil {
		return o.Spell(setting, value)
	}
	return strings.TrimSpace("--" + setting + " " + value)
}

// choose words the setting that chooses a notation.
func (o *Options) choose(s Syntax) string { return o.spell("syntax", s.String()) }

// A Syntax is a notation for programs. docs/language.md describes them.
type Syntax uint8

// The notations.
const (
	// ByExtension, the zero value, guesses nothing: a file is BLC if its
	// extension says so, and else Lam.
	ByExtension Syntax = iota
	// Auto goes by the extension, and then by the look of the text. It reports
	// each guess and each doubt to [Options.Warn].
	Auto
	Lam       // \f x. f (f x), with definitions and imports
	Letters   // λfx.f(fx): a name is one letter, unless it is defined
	DeBruijn  // λλ1 (1 0)
	DeBruijn1 // λλ2 (2 1)
	Lisp      // (lambda (f x) (f (f x)))
	BLC       // binary lambda calculus, as the characters 0 and 1
	BLC8      // the same, with eight bits in a byte
)

var syntaxNames = [...]string{"default", "auto", "lam", "letters", "debruijn", "debruijn1", "lisp", "blc", "blc8"}

// SyntaxNames returns the names that a user can choose from, "auto" first.
func SyntaxNames() []string { return slices.Clone(syntaxNames[Auto:]) }

// ParseSyntax returns the notation with one of the [SyntaxNames].
func ParseSyntax(name string) (Syntax, error) {
	if i := slices.Index(syntaxNames[:], name); i >= int(Auto) {
		return Syntax(i), nil
	}
	return 0, fmt.Errorf("there is no syntax %s; choose from %s", source.Quote(name), strings.Join(SyntaxNames(), ", "))
}

// String returns the notation's name, as --syntax takes it.
func (s Syntax) String() string {
	if s > BLC8 {
		return fmt.Sprintf("Syntax(%d)", uint8(s))
	}
	return syntaxNames[s]
}

// SyntaxOf returns [BLC] or [BLC8] if the extension of a file's name stands for
// one of them, and else [ByExtension]. Only .Blc, which is packed, differs by case.
func SyntaxOf(name string) Syntax {
	switch extension := filepath.Ext(name); {
	case extension == ".Blc" || strings.EqualFold(extension, ".blc8"):
		return BLC8
	case strings.EqualFold(extension, ".blc") || strings.EqualFold(extension, ".bitblc"):
		return BLC
	}
	return ByExtension
}

func (s Syntax) isBLC() bool { return s == BLC || s == BLC8 }

func (s Syntax) isDeBruijn() bool { return s == DeBruijn || s == DeBruijn1 }

// notation returns how the parser is to read source in s.
func (s Syntax) notation() syntax.Notation {
	//exhaustive:enforce
	switch s {
	case Letters:
		return syntax.Letters
	case DeBruijn, DeBruijn1:
		return syntax.DeBruijn
	case Lisp:
		return syntax.Lisp
	case ByExtension, Auto, Lam, BLC, BLC8:
	}
	return syntax.Lam
}

// syntaxOf returns the notation that o asks for in the named file.
func (o Options) syntaxOf(name string) Syntax {
	if o.Syntax > Auto {
		return o.Syntax
	}
	return cmp.Or(SyntaxOf(name), o.Syntax)
}
