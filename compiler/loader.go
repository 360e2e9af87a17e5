package compiler

import (
	"fmt"

	"lkvm/asm"
	"lkvm/internal/raw"
	"lkvm/internal/source"
)

// The limits of source.
const (
	maxSource   = 256 << 20  // bytes of UTF-8, imports included
	maxNumerals = 10_000_000 // the sum of the distinct numerals that a program uses
	maxFiles    = 1000       // imported files

	// maxEncoded is the most bytes that source within the limit takes: as UTF-32, with a byte-order mark.
	maxEncoded = 4 * (maxSource + 1)
	// maxPlaced is the longest file whose instructions get positions unasked.
	maxPlaced = 8 << 20
)

const (
	longText = 1 << 12 // a shorter text is parsed with no look at the limits
	parsing  = 0.7     // the share of a load's progress that parsing stands for
)

// A loader reads the files of one compilation.
type loader struct {
	watch
	modules    map[string]*module // by identity
	identities map[string]string  // by path
	reading    []string           // the files whose imports are being read, outermost first
	size       int                // of the source so far
	unchecked  []*unit            // imported ones that have not been searched for warnings
	termsOnly  bool               // the imports have been seen to
	checker
}

func newLoader(o Options) *loader { return &loader{watch: watch{Options: o}} }

// decode returns the text of a file, which may share the bytes of data. Neither
// a program nor an error keeps any of it, but definitions do.
func (l *loader) decode(name string, data []byte) (*source.File, error) {
	tooLong := func() error {
		return fmt.Errorf("%s is too long: the limit is 256 MiB of source, imports included", name)
	}
	if asm.IsBytecode(data) {
		return nil, fmt.Errorf("%s is bytecode, and source is needed here; name the .lam file", name)
	} else if len(data) > maxEncoded {
		return nil, tooLong()
	}
	text, ok := source.DecodeBytes(data)
	if !ok {
		return nil, l.binaryFile(name)
	} else if l.size += len(text); l.size > maxSource {
		return nil, tooLong()
	}
	if l.held += int64(len(data)); len(text) != len(data) {
		l.held += int64(len(text))
	}
	return &source.File{Name: name, Text: raw.Text(text)}, l.check(0, 0)
}

func (o *Options) binaryFile(name string) error {
	return fmt.Errorf("%s is a binary file, not source text; name a .lam file, or if it is packed BLC give it the extension .blc8 or use %s", name, o.choose(BLC8))
}

// read reads a file that is not imported, in the notation that the options ask for.
func (l *loader) read(f *source.File, home *module) (u *unit, err error) {
	switch r := (request{file: f, home: home}); l.Syntax {
	case Auto:
		u, err = l.guess(r)
	case ByExtension:
		u, err = l.parse(r, Lam)
	default:
		u, err = l.parse(r, l.Syntax)
	}
	if err == nil {
		l.held += u.tree.Bytes()
	}
	return u, err
}

// compile adds a file's imports and definitions to home, reports its warnings,
// and compiles its term. The program is nil if there is none. The unit is
// returned even with an error, if it has been installed.
func (l *loader) compile(f *source.File, home *module) (*asm.Program, *unit, error) {
	if l.Syntax.isBLC() {
		p, err := l.readBits(*f, []byte(f.Text))
		return p, &unit{}, err
	}
	u, err := l.read(f, home)
	if err == nil && !l.termsOnly {
		err = u.install()
	}
	if err != nil {
		return nil, u, err
	}
	if l.warn(u); u.main == nil {
		return nil, u, nil
	}
	p, err := l.link(f.Name, u.main)
	if l.Syntax == Auto {
		p, err = l.guessBits(f, p, err)
	}
	return p, u, err
}
