package machines

import "lkvm/internal/fresh"

// To the machines a variable is a cell, and a fresh name is a new cell. The
// names table remembers what the source called it, and makes up distinct
// spellings for the variables that somebody looks at.
type names struct {
	source  []sourceName
	index   map[string]ref // into source
	supply  fresh.Supply
	spelled map[ref]string // valid for the cells marked as named
}

type sourceName struct {
	text  string
	taken bool // some variable is spelled so
	free  ref  // the free variable of this name; used only while compiling
}

func (n *names) intern(text string) ref {
	id, ok := n.index[text]
	if !ok {
		if n.index == nil {
			n.index, n.spelled = map[string]ref{}, map[ref]string{}
			n.supply = fresh.Supply{Style: fresh.Subscripts, Taken: n.isInSource}
		}
		id = ref(len(n.source))
		n.source = append(n.source, sourceName{text: text})
		n.index[text] = id
	}
	return id
}

// unique returns the spelling of the variable x, whose cell is c.
func (n *names) unique(x ref, c *cell) string {
	name := &n.source[c.right]
	if c.kind == free {
		return name.text
	}
	if !c.named {
		spelling := name.text
		if name.taken || spelling == "" {
			spelling = n.supply.Next(name.text)
		}
		name.taken, c.named, n.spelled[x] = true, true, spelling
	}
	return n.spelled[x]
}

func (n *names) isInSource(text string) bool {
	_, ok := n.index[text]
	return ok
}

// numbers gives a number to each closure or environment that somebody looks at.
// A cell's address would not do, since the store uses it again.
type numbers struct {
	last  uint64
	given map[ref]uint64 // valid for the cells marked as named
}

// of returns the number of r, whose cell is c.
func (n *numbers) of(r ref, c *cell) uint64 {
	if !c.named {
		if n.last++; n.given == nil {
			n.given = map[ref]uint64{}
		}
		c.named, n.given[r] = true, n.last
	}
	return n.given[r]
}
