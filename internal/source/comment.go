package source

import (
	"slices"
	"strings"
)

// A Block is a kind of comment that may go on over several lines.
type Block struct {
	Open, Shut string // two bytes each
	Nests      bool
}

// Blocks are those of lam.
var Blocks = []Block{{"{-", "-}", true}, {"/*", "*/", false}}

// BlockAt returns that one of the blocks which starts text, if one does.
func BlockAt(text string, blocks []Block) (Block, bool) {
	for _, b := range blocks {
		if len(text) > 1 && text[0] == b.Open[0] && text[1] == b.Open[1] {
			return b, true
		}
	}
	return Block{}, false
}

// MayOpen reports whether text has the mark that opens one of the blocks.
func MayOpen(text string, blocks []Block) bool {
	return slices.ContainsFunc(blocks, func(b Block) bool { return strings.Contains(text, b.Open) })
}

// Skip goes through text that starts within so many comments, or with one,
// until they are all closed. It returns how far that is, and how many are not.
func (b Block) Skip(text string, depth int) (length, left int) {
	for i := 0; i+1 < len(text); i++ {
		switch pair := text[i : i+2]; {
		case pair == b.Open && (b.Nests || depth == 0):
			i, depth = i+1, depth+1
		case pair == b.Shut:
			if i, depth = i+1, depth-1; depth == 0 {
				return i + 1, 0
			}
		}
	}
	return len(text), depth
}

// CommentLength returns the length of the comment of lam that starts text, or 0
// if there is none or it never ends.
func CommentLength(text string) int {
	if strings.HasPrefix(text, "#") || strings.HasPrefix(text, "--") || strings.HasPrefix(text, "//") {
		return LineLength(text)
	} else if b, ok := BlockAt(text, Blocks); ok {
		if length, left := b.Skip(text, 0); left == 0 {
			return length
		}
	}
	return 0
}

// LineLength returns the length of the first line of text, without its end.
func LineLength(text string) int {
	line, _, _ := strings.Cut(text, "\n")
	return len(line)
}
