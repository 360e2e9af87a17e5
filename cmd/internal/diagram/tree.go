package diagram

import (
	"slices"

	"lkvm/cmd/internal/printer"
	"lkvm/term"
)

// layOutTree gives each subtree columns of its own, and puts a node midway above its children.
//
//	 λf
//	  │
//	┌─@─┐
//	│   │
//	f   y
func layOutTree(nodes []node) picture {
	const gap, levelRows = 3, 2
	// A box holds a subtree, whose root is at column root, and whose children start at column indent.
	type box struct{ width, root, indent int }
	boxes := make([]box, len(nodes))
	for i, n := range slices.Backward(nodes) {
		var below box
		switch n.kind {
		case term.Lam:
			below = boxes[i+1]
		case term.App:
			fun, arg := boxes[i+1], boxes[n.arg]
			below = box{width: fun.width + gap + arg.width, root: (fun.root + fun.width + gap + arg.root) / 2}
		case term.Var, term.Free:
		}
		width := max(printer.Width(n.caption()), 1)
		indent := max(width/2-below.root, 0)
		root := indent + below.root
		boxes[i] = box{max(indent+below.width, root-width/2+width), root, indent}
	}

	p := picture{title: "Syntax tree", width: boxes[0].width}
	corners := make([]point, len(nodes))
	for i, n := range nodes {
		at := point{corners[i].x + boxes[i].root, corners[i].y}
		p.labels, p.height = append(p.labels, label{at, n.caption(), n.colour}), max(p.height, at.y+1)
		corner := point{corners[i].x + boxes[i].indent, at.y + levelRows}
		for _, child := range n.children(i) {
			p.lines = append(p.lines, line{from: at, to: point{corner.x + boxes[child].root, corner.y}})
			corners[child] = corner
			corner.x += boxes[child].width + gap
		}
	}
	return p
}

func (n node) caption() string {
	switch n.kind {
	case term.App:
		return "@"
	case term.Lam:
		return "λ" + n.name
	case term.Var, term.Free:
	}
	return n.name
}

// children returns those of the node at index i.
func (n node) children(i int) []int {
	switch n.kind {
	case term.App:
		return []int{i + 1, n.arg}
	case term.Lam:
		return []int{i + 1}
	case term.Var, term.Free:
	}
	return nil
}
