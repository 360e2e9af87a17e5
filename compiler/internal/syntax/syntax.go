package syntax

import (
	"errors"
	"strings"
	"sync"

	"lkvm/internal/source"
)

// A Notation is a way to write terms.
type Notation uint8

// The notations. docs/language.md describes them.
const (
	Lam Notation = iota
	Letters
	DeBruijn // its indices are names, which are numerals
	Lisp
)

// The limits of a text.
const (
	maxNesting = 10_000_000 // groups that are open at once: parentheses, and right-hand sides of lets
	maxNodes   = 1 << 26    // variables, abstractions and applications, as in a program
)

// Options configure a reading.
type Options struct {
	Notation Notation
	// Whole reports whether a name is not to be split into [Letters].
	Whole func(name string) bool
	// Dialect, if not nil, is that of the text, as an earlier reading has found it.
	Dialect *Dialect
	// Places keeps the place of each cell.
	Places bool
	// Extents keeps the extent of each cell too. It needs Places.
	Extents bool
	// Watch, if not nil, is called now and then with the share of the text that
	// has been read, and the bytes that are needed. Its error ends the reading.
	Watch func(done float64, memory int64) error

	maxNesting int // in place of the limit, unless it is zero
}

// isFault reports whether an error is about the text.
func isFault(err error) bool {
	_, ok := errors.AsType[*source.Error](err)
	return ok
}

// parsers keeps the stacks of parsers, which cost a short text more than reading it.
var parsers sync.Pool

// parse goes through a text once.
func parse(f *source.File, o Options, d Dialect) (*Tree, error) {
	p, _ := parsers.Get().(*parser)
	if p == nil {
		p = new(parser)
	}
	t := p.start(f, o, d)
	err := p.run()
	if p.stacks.bytes() < 1<<20 {
		*p = parser{stacks: p.stacks}
		parsers.Put(p)
	}
	return t, err
}

var errTooLarge = errors.New("the source is too large: the limit is 2^26 variables, abstractions and applications")

// Glance looks at a line that is to be read by itself, and starts within so
// many block comments. It returns the line with those blanked, and one
// that it leaves open too, or "" if no token is left; and how many are then open.
func Glance(line string, n Notation, comments int) (text string, open int) {
	opening, shut := "{-", "-}"
	if n == Lisp {
		opening, shut = "#|", "|#"
	}
	if comments > 0 {
		length, left := skipNested(line, opening, shut, comments)
		if left > 0 {
			return "", left
		}
		line = strings.Repeat(" ", len([]rune(line[:length]))) + line[length:]
	}
	if line != "" && (strings.IndexByte(`(\0`, line[0]) >= 0 || strings.HasPrefix(line, "λ")) && !strings.Contains(line, opening) {
		return line, 0
	}
	s := scanner{Tree: &Tree{}, text: line}
	for t := (token{}); ; text = line {
		if n == Lisp {
			s.scanLisp(&t)
		} else {
			s.scan(&t)
		}
		switch {
		case t.kind == endToken:
			return text, 0
		case t.kind == unclosedComment:
			_, open = skipNested(line[t.at.Offset:], opening, shut, 0)
			if text != "" {
				text = line[:t.at.Offset] + strings.Repeat(" ", len(line[t.at.Offset:]))
			}
			return text, open
		case !strings.Contains(line, opening):
			return line, 0
		}
	}
}

// MayDeclare reports whether a text may be anything but one term: false is sure.
func MayDeclare(text string) bool {
	for i, c := range []byte(text) {
		switch rest := text[i:]; c {
		case '=', ';', '"', equalsSigns[1]: // the last starts all the other signs, and curly quotes
			return true
		case '\\':
			if _, k := roleOf(command(rest)); k == equalsToken {
				return true
			}
		case 'd', 'i':
			if strings.HasPrefix(rest, "define") || strings.HasPrefix(rest, "import") {
				return true
			}
		}
	}
	return false
}

// IsDefine reports whether a line is a comment that looks like C's #define.
func IsDefine(line string) bool { return isDefine(strings.TrimSpace(line)) }
