// Package diagram draws a term as a syntax tree or as a Tromp diagram.
//
// A style lays the term out as a picture: lines and labels on a grid of
// character cells. A format then writes any picture, as text or as SVG.
package diagram

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"slices"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/printer"
	"lkvm/cmd/internal/run"
	"lkvm/internal/fresh"
	"lkvm/internal/token"
	"lkvm/term"
)

// The settings of a diagram, spelt as on the command line.
type (
	Style  string // --style
	Format string // --format
)

// The values of the settings.
const (
	Tree  Style = "tree"
	Tromp Style = "tromp"

	Text Format = "text"
	SVG  Format = "svg"
)

// The largest term that is drawn.
const (
	MaxNodes     = 5000
	maxNameBytes = 5000
)

// maxTitle is the most columns of the term in the title of a picture.
const maxTitle = 200

// Write draws t, with its sharing unfolded. It fails before writing if that is
// more than [MaxNodes] nodes.
func Write(w io.Writer, t term.Term, style Style, format Format) error {
	if err := cmp.Or(run.OneOf("style", style, []Style{Tree, Tromp}), run.OneOf("format", format, []Format{Text, SVG})); err != nil {
		return err
	}
	if size := t.RoughSize(); !size.IsInt64() || size.Int64() > MaxNodes {
		return fmt.Errorf("the term is too large to draw: it has %s nodes, and the limit is %s", console.BigCount(size), console.Count(MaxNodes))
	}
	layOut, render := layOutTree, picture.writeText
	if style == Tromp {
		layOut = layOutTromp
	}
	if format == SVG {
		render = picture.writeSVG
	}
	nodes := unfold(t)
	if slices.ContainsFunc(nodes, func(n node) bool { return len(n.name) > maxNameBytes }) {
		return fmt.Errorf("the term is too large to draw: it has a name of more than %s", console.Plural(maxNameBytes, "byte"))
	}
	tokens, out := printer.OfTerm(context.Background(), t, term.Source, fresh.Digits), bufio.NewWriter(w)
	rename(nodes, tokens)
	p := layOut(nodes)
	p.title += " of " + printer.Start(tokens, token.Greek, maxTitle).Cut(maxTitle).String()
	render(p, out)
	return out.Flush()
}

// A picture has its origin at the top left.
type picture struct {
	title         string
	width, height int
	lines         []line
	labels        []label // those of a row, from left to right
}

// A point is the middle of a cell.
type point struct{ x, y int }

// A line never goes up.
type line struct {
	from, to point
	colour   int
}

// A label is centred on its point, and hides the lines beneath it.
type label struct {
	point
	text   string
	colour int
}

// left returns the first column of a label.
func (l label) left() int { return l.x - printer.Width(l.text)/2 }

// A node is one of a term's tree, in a slice in prefix order. So a body or a
// function is the next node, and a loop over the slice stands in for recursion.
type node struct {
	kind   term.Kind
	name   string
	arg    int // of an App
	binder int // of a Var
	// colour tells a Lam and its variables from those nearby. Other nodes have 0.
	colour int
}

// rename gives nodes their names in the printed term, where no binder captures a
// variable. They come there in prefix order too. A long one is cut.
func rename(nodes []node, tokens iter.Seq[token.Token]) {
	const longest = 32
	for t := range tokens {
		if t.Kind == token.Name {
			nodes = nodes[slices.IndexFunc(nodes, func(n node) bool { return n.kind != term.App }):]
			nodes[0].name, nodes = printer.Cut(t.Text, longest), nodes[1:]
		}
	}
}

// unfold returns the tree of t.
func unfold(t term.Term) []node {
	type task struct {
		term.Term
		argOf int // the App whose argument this is, or -1
	}
	var nodes []node
	binders, lambdas := map[term.Binder]int{}, 0
	for todo := []task{{t, -1}}; len(todo) > 0; {
		t, here := todo[len(todo)-1], len(nodes)
		if todo = todo[:len(todo)-1]; t.argOf >= 0 {
			nodes[t.argOf].arg = here
		}
		n := node{kind: t.Kind()}
		if n.kind != term.App {
			n.name = t.Name()
		}
		switch n.kind {
		case term.App:
			todo = append(todo, task{t.Arg(), here}, task{t.Fun(), -1})
		case term.Lam:
			lambdas++
			n.colour, binders[t.Binder()] = lambdas, here
			todo = append(todo, task{t.Body(), -1})
		case term.Var:
			n.binder = binders[t.Binder()]
			n.colour = nodes[n.binder].colour
		case term.Free:
		}
		nodes = append(nodes, n)
	}
	return nodes
}
