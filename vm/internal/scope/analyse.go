package scope

import (
	"slices"

	"lkvm/asm"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// A closure gets an environment of its own, with just its variables, if they
// are at most maxOwn and all within maxReach links. Otherwise it shares the
// environment around it. Either way @l takes constant time on lists.
const (
	maxOwn   = 8
	maxReach = 16
)

const noNode = ^graph.Node(0)

// A nodeInfo is what the analysis finds out about one node.
type nodeInfo struct {
	depth uint32 // the binders above it in its tree
	// layout is that of the node's closures. Until chooseLayouts, it is the
	// node's free variables.
	layout Layout
	// constant is, for a variable that is always bound to one closed term, that
	// term. Such a variable is in no environment.
	constant   state.Source
	used       bool  // for an abstraction: whether its variable takes a link
	loose      bool  // whether its layout is the one around it, which may have more than it uses
	below      uint8 // the nodes under it in its tree, counted up to maxShape
	isAnalysed bool
}

// A visit is a node on the path of a depth-first walk.
type visit struct {
	node  graph.Node
	stage uint8
	// pending is the place on the path of the application whose argument the
	// next abstraction takes, or −1.
	pending int32
}

// A binder is an abstraction on that path.
type binder struct {
	node     graph.Node
	constant state.Source
}

// A scopeWalk finds the constants and the free variables of trees.
type scopeWalk struct {
	*Scopes
	path    []visit
	binders []binder
	again   bool // whether the free variables of a first walk are known
	closed  bool // whether a closed recursive function was met
}

// analyse analyses the tree below top. It needs to know nothing of the other trees.
func (s *Scopes) analyse(top graph.Node) {
	w := scopeWalk{Scopes: s, path: make([]visit, 0, 16), binders: make([]binder, 0, 8)}
	w.walk(top)
	// That a recursive function is closed shows only after its body, in
	// which its own name is then a constant too.
	if w.closed && !s.mode.Identity {
		w.again = true
		w.walk(top)
	}
	s.chooseLayouts(top)
}

// walk visits arguments before functions, so that a let's value comes before its uses.
func (w *scopeWalk) walk(root graph.Node) {
	g := w.graph
	w.path = append(w.path, visit{node: root, pending: -1})
	for len(w.path) > 0 {
		top := len(w.path) - 1
		v := w.path[top]
		w.path[top].stage++
		info := &w.nodes[v.node]
		switch op := g.Op(v.node); {
		case op == asm.Push && v.stage == 0:
			w.descend(g.Arg(v.node), -1)
			continue
		case op == asm.Push && v.stage == 1:
			w.descend(g.Next(v.node), int32(top))
			continue
		case op == asm.Push:
			info.layout = w.layouts.union(w.free(g.Next(v.node)), w.free(g.Arg(v.node)))
			info.below = min(w.size(g.Next(v.node))+w.size(g.Arg(v.node)), maxShape)
			w.closed = w.closed || info.layout == 0 && g.IsRecursive(v.node)
		case op == asm.Grab && v.stage == 0:
			w.bind(v)
			continue
		case op == asm.Grab:
			w.binders = w.binders[:len(w.binders)-1]
			info.layout, info.below = w.free(g.Next(v.node)), min(w.size(g.Next(v.node)), maxShape)
			if link := w.layouts.links[info.layout]; info.layout != 0 && link.level == info.depth {
				info.layout = link.rest
			}
		case op == asm.Access:
			w.use(v.node)
		}
		w.path = w.path[:top]
	}
}

func (w *scopeWalk) descend(n graph.Node, pending int32) {
	if !w.graph.IsRoot(n) {
		w.nodes[n].depth = uint32(len(w.binders))
		w.path = append(w.path, visit{node: n, pending: pending})
	}
}

func (w *scopeWalk) free(n graph.Node) Layout { return w.nodes[n].layout }

// size returns what the child n adds to its parent's shape.
func (w *scopeWalk) size(n graph.Node) uint8 {
	if w.graph.IsRoot(n) {
		return 1
	}
	return 1 + w.nodes[n].below
}

func (w *scopeWalk) bind(v visit) {
	b, pending := binder{node: v.node}, int32(-1)
	if v.pending >= 0 {
		application := w.path[v.pending]
		b.constant, pending = w.constantOf(w.graph.Arg(application.node)), application.pending
	} else if w.again && w.graph.IsFunctional(v.node) {
		if function := w.path[len(w.path)-2].node; w.free(function) == 0 {
			b.constant = state.Source{Node: function, Role: state.Unfold}
		}
	}
	w.nodes[v.node].used = false
	w.binders = append(w.binders, b)
	w.descend(w.graph.Next(v.node), pending)
}

// constantOf returns the closed term that the argument n always is, if one
// closure can stand for it in all places.
func (w *scopeWalk) constantOf(n graph.Node) state.Source {
	switch source := w.SourceOf(n); {
	case w.graph.Op(n) == asm.Access:
		return w.nodes[n].constant
	case w.free(n) == 0 && source.Role != state.Thunk && !w.mode.Identity:
		return source
	}
	return state.Source{}
}

func (w *scopeWalk) use(n graph.Node) {
	level, info := w.Level(n), &w.nodes[n]
	b := w.binders[level]
	info.constant, info.layout = b.constant, 0
	if b.constant.IsZero() {
		info.layout = w.layouts.add(level, 0)
		w.nodes[b.node].used = true
	}
}

// Level returns the de Bruijn level of the variable n.
func (s *Scopes) Level(n graph.Node) uint32 { return s.nodes[n].depth - 1 - s.graph.Code[n].Arg }

// chooseLayouts replaces the free variables of each node of a tree by its layout.
func (s *Scopes) chooseLayouts(root graph.Node) {
	type place struct {
		node   graph.Node
		around Layout
	}
	g := s.graph
	for todo := append(make([]place, 0, 16), place{node: root}); len(todo) > 0; {
		p := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if p.node != root && g.IsRoot(p.node) {
			continue
		}
		info := &s.nodes[p.node]
		info.isAnalysed = true
		if !s.isNear(info.layout, p.around) {
			info.layout, info.loose, s.anyLoose = p.around, true, true
		}
		switch inner := info.layout; g.Op(p.node) {
		case asm.Push:
			todo = append(todo, place{g.Next(p.node), inner}, place{g.Arg(p.node), inner})
		case asm.Grab:
			if info.used {
				inner = s.layouts.add(info.depth, inner)
			}
			todo = append(todo, place{g.Next(p.node), inner})
		default:
		}
	}
	s.rooms.Compute(func(rooms []uint32) []uint32 { return s.findRooms(root, rooms) })
}

func (s *Scopes) isNear(own, around Layout) bool {
	if s.layouts.length(own) > maxOwn {
		return false
	}
	if own == 0 || s.layouts.length(around) <= maxReach {
		return true
	}
	index, _ := s.layouts.find(around, s.layouts.links[own].outermost)
	return index < maxReach
}

// findRooms gives each node of a tree room for the longest layout that its code goes on to.
func (s *Scopes) findRooms(root graph.Node, rooms []uint32) []uint32 {
	g, nodes := s.graph, []graph.Node{root}
	add := func(child graph.Node) {
		if !g.IsRoot(child) {
			nodes = append(nodes, child)
		}
	}
	for i := 0; i < len(nodes); i++ {
		if g.Op(nodes[i]) == asm.Push {
			add(g.Arg(nodes[i]))
		}
		if g.Op(nodes[i]) == asm.Push || g.Op(nodes[i]) == asm.Grab {
			add(g.Next(nodes[i]))
		}
	}
	for _, n := range slices.Backward(nodes) {
		next := noNode
		if g.IsRecursive(n) {
			next = g.Arg(n)
		} else if g.Op(n) == asm.Push || g.Op(n) == asm.Grab {
			next = g.Next(n)
		}
		own := s.Length(s.Layout(n))
		if rooms[n] = 0; next != noNode && s.Layout(next) != 0 {
			rooms[n] = max(own, s.Length(s.Layout(next))+rooms[next]) - own
		}
	}
	return rooms
}
