package trace

import "lkvm/internal/stack"

// A globalEnv follows a machine's global environment as the list that its rules
// speak of. The machine itself keeps each entry in its variable, in no order.
// Environments are numbered by their first entry, and 0 is the empty one.
//
// While the MAD evaluates the entry of x in E₁::[x←t]::E₂, the environment is
// only E₂. So new entries end up behind that of x, whose rest then changes.
type globalEnv struct {
	now, last uint64
	links     map[string]link // on the MAD, by variable
	waiting   []uint64        // for each frame of its dump, the environment to come back to
}

// A link is an entry's place in the list.
type link struct{ number, rest uint64 }

// linkBytes is the memory of a link, with its name and its share of the map.
const linkBytes = 96

// extend puts an entry in front, and returns its rest.
func (g *globalEnv) extend(x string) (rest uint64) {
	g.last++
	if rest, g.now = g.now, g.last; g.links != nil {
		g.links[x] = link{g.now, rest}
	}
	return rest
}

// enter leaves only what is behind the entry of the variable x, on the MAD.
func (g *globalEnv) enter(x string) {
	g.waiting, g.now = append(g.waiting, g.now), g.links[x].rest
}

// update undoes the last enter, which was that of x. It returns the entry's
// place if the entry has a new rest, and else the zero link.
func (g *globalEnv) update(x string) (moved link) {
	if l := g.links[x]; l.rest != g.now {
		moved = link{l.number, g.now}
		g.links[x] = moved
	}
	g.now = stack.Pop(&g.waiting)
	return moved
}
