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

// A Comment is one that goes on from an earlier line. The zero value is none.
type Comment struct {
	block source.Block
	depth int
}

// IsOpen reports whether there is such a comment.
func (c Comment) IsOpen() bool { return c.depth > 0 }

// Glance prepares a line that is to be read by itself, and may start within the
// comment c. It puts spaces in place of the end of c, and of a comment that the line
// leaves open. It returns that text, or "" if it has no token, and the open comment.
func Glance(line string, n Notation, c Comment) (text string, open Comment) {
	blocks := source.Blocks
	if n == Lisp {
		blocks = lispBlocks
	}
	if c.IsOpen() {
		var length int
		if length, c.depth = c.block.Skip(line, c.depth); c.IsOpen() {
			return "", c
		}
		line = strings.Repeat(" ", len([]rune(line[:length]))) + line[length:]
	}
	mayOpen := source.MayOpen(line, blocks)
	if line != "" && (strings.IndexByte(`(\0`, line[0]) >= 0 || strings.HasPrefix(line, "λ")) && !mayOpen {
		return line, open
	}
	s := scanner{Tree: &Tree{}, text: line}
	for t := (token{}); ; text = line {
		if n == Lisp {
			s.scanLisp(&t)
		} else {
			s.scan(&t)
		}
		switch rest := line[t.at.Offset:]; {
		case t.kind == endToken:
			return text, open
		case t.kind == unclosedComment:
			open.block, _ = source.BlockAt(rest, blocks)
			if _, open.depth = open.block.Skip(rest, 0); text != "" {
				text = line[:t.at.Offset] + strings.Repeat(" ", len(rest))
			}
			return text, open
		case !mayOpen:
			return line, open
		}
	}
}

// mayDeclare marks the bytes that MayDeclare has to look at. In UTF-8, 0xe2 starts
// each of the equalsSigns but "=".
var mayDeclare = [256]bool{'=': true, ';': true, ':': true, 0xe2: true, '\\': true, 'd': true, 'i': true}

// MayDeclare reports whether a text may hold more than one term, such as a definition.
// It only looks for a few marks, so true may be wrong, but false never is.
func MayDeclare(text string) bool {
	for i, c := range []byte(text) {
		if !mayDeclare[c] {
			continue
		}
		switch rest := text[i:]; c {
		case '\\':
			if word := command(rest); len(word) > 1 {
				if _, k := roleOf(word); k == equalsToken {
					return true
				}
			}
		case 'd', 'i':
			if strings.HasPrefix(rest, "define") || strings.HasPrefix(rest, "import") {
				return true
			}
		default:
			return true
		}
	}
	return false
}
