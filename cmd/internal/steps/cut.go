package steps

import (
	"slices"
	"sync"

	"lkvm/cmd/internal/printer"
	"lkvm/internal/token"
)

// A piece is a stretch of a line. Its tokens start at the end that matters most.
type piece struct {
	tokens    []token.Token
	style     *token.Style
	width     int
	backwards bool
	claim     int // on the room, if the line is too long
}

// spareTokens holds the lists of pieces that have been cut. Growing a new list
// for each piece would take a third of the time of a long line.
var spareTokens = sync.Pool{New: func() any { return new([]token.Token) }}

// Each piece of a redex gets twice the room of the text on one side of it.
const (
	contextClaim = 1
	redexClaim   = 2
)

func (p piece) widthOf(t token.Token) int { return printer.Width(p.style.Of(t)) }

// share divides the room by the pieces' claims. What a short one does not need goes to the others.
func share(pieces []piece, room int) []int {
	order, claims := make([]int, len(pieces)), 0
	for i, p := range pieces {
		order[i], claims = i, claims+p.claim
	}
	slices.SortFunc(order, func(i, j int) int { return pieces[i].width*pieces[j].claim - pieces[j].width*pieces[i].claim })
	rooms := make([]int, len(pieces))
	for _, i := range order {
		rooms[i] = min(pieces[i].width, room*pieces[i].claim/claims)
		room, claims = room-rooms[i], claims-pieces[i].claim
	}
	return rooms
}

// cut returns the text of p within room, with an ellipsis for the rest. It uses p up.
func (p piece) cut(room int) printer.Text {
	defer spareTokens.Put(new(p.tokens[:0]))
	tokens := p.tokens
	if p.width > room {
		tokens = p.shortened(room - p.widthOf(printer.Ellipsis))
	}
	if p.backwards {
		slices.Reverse(tokens)
	}
	text := printer.NewBuilder()
	for _, t := range tokens {
		text.Add(p.style, t)
	}
	return text.Finish()
}

// shortened keeps the first tokens, and closes the parentheses that they open.
// It does not stop within a binder, or after a name, which would then seem to be cut itself.
func (p piece) shortened(room int) []token.Token {
	opener, closer, binderEnd := token.Opening, token.Closing, token.Dot
	if p.backwards {
		opener, closer, binderEnd = closer, opener, token.Lambda
	}
	kept, closers, open := 0, 0, 0
	for i, t := range p.tokens {
		if t == opener {
			open++
		} else if t == closer && open > 0 {
			open--
		}
		if room -= p.widthOf(t); room < open {
			break
		}
		if t == opener || t == closer || t.Kind == token.Space || t.Kind == binderEnd {
			kept, closers = i+1, open
		}
	}
	return slices.Concat(p.tokens[:kept], []token.Token{printer.Ellipsis}, slices.Repeat([]token.Token{closer}, closers))
}
