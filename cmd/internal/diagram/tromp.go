package diagram

import (
	"slices"

	"lkvm/cmd/internal/printer"
	"lkvm/term"
)

// layOutTromp draws one of John Tromp's lambda diagrams. An abstraction is a bar
// over its body, and a variable a line down from the bar that binds it. An
// application links the leftmost lines of its two parts, and the left one goes on.
// A free variable comes down from its name.
//
//	     y
//	─┬───┼─
//	 ├───┘
//	 │
func layOutTromp(nodes []node) picture {
	p := picture{title: "Tromp diagram"}
	// A part is a subterm's first row, the row after its last, and its outermost variables.
	type part struct{ top, bottom, first, last int }
	parts, columns := make([]part, len(nodes)), make([]int, len(nodes))
	if slices.ContainsFunc(nodes, func(n node) bool { return n.kind == term.Free }) {
		parts[0].top = 1
	}
	for i, n := range nodes {
		switch top := parts[i].top; n.kind {
		case term.Lam:
			parts[i+1].top = top + 1
		case term.App:
			parts[i+1].top, parts[n.arg].top = top, top
		case term.Var:
			columns[i] = p.addColumn(0)
		case term.Free:
			columns[i] = p.addColumn(printer.Width(n.name))
			p.labels = append(p.labels, label{point: point{columns[i], 0}, text: n.name})
		}
	}

	descend := func(variable, to int) {
		n, from := nodes[variable], point{columns[variable], 0}
		if n.kind == term.Var {
			from.y = parts[n.binder].top
		}
		p.lines = append(p.lines, line{from, point{from.x, to}, n.colour})
	}
	for i, n := range slices.Backward(nodes) {
		switch top := parts[i].top; n.kind {
		case term.Lam:
			body := parts[i+1]
			p.lines = append(p.lines, line{point{columns[body.first] - 1, top}, point{columns[body.last] + 1, top}, n.colour})
			parts[i] = part{top, body.bottom, body.first, body.last}
		case term.App:
			fun, arg := parts[i+1], parts[n.arg]
			link := max(fun.bottom, arg.bottom)
			descend(arg.first, link)
			p.lines = append(p.lines, line{from: point{columns[fun.first], link}, to: point{columns[arg.first], link}})
			parts[i] = part{top, link + 1, fun.first, arg.last}
		case term.Var, term.Free:
			parts[i] = part{top, top, i, i}
		}
	}
	descend(parts[0].first, parts[0].bottom)
	p.height = parts[0].bottom + 1
	return p
}

// addColumn widens p by the room for a variable under a name of some width, and returns its middle.
func (p *picture) addColumn(nameWidth int) int {
	if p.width > 0 {
		p.width++
	}
	left, width := p.width, max(nameWidth, 3)
	p.width += width
	return left + width/2
}
