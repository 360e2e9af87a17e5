package heap

// An Extent is what an array needs to know of an environment, and the other
// representations ignore.
//
// Each representation is one file, chosen by build tag, with the same few
// functions: Extend for rβ, Capture for @l, Lookup for var, and their sizes.
// Those that allocate do so at next, and return the new next. Other packages
// use those, [Rooms] and [Heap.Pack]. Only the compiling of blocks has to know
// more, and asks for one of two traits:
//
//   - [OfCells]: an environment is made of plain cells, so compiled code may
//     build and walk one by itself. It may also be packed: its last link is left
//     out, and the closure stands in that place, so a packed environment of one
//     closure is that closure. Without the trait, packing changes nothing.
//   - [Copied]: an environment belongs to one closure, so a new closure needs a
//     copy, and a closure's two words cannot be copied to another cell.
//
// Deprecated: It serves package vm alone.
type Extent struct {
	Len  uint32 // the closures that it holds
	Room uint32 // how many more the code that runs in it may add
}

// Rooms holds the Room of the environments of each node of a program. Where
// environments need no room, it stays empty, and its methods cost nothing.
type Rooms struct{ byNode []uint32 }

// Compute has a function give the rooms from those so far, if they are needed.
func (r *Rooms) Compute(from func([]uint32) []uint32) {
	if Copied {
		r.byNode = from(r.byNode)
	}
}

// Of returns the room for a node.
func (r *Rooms) Of(node uint32) uint32 {
	if !Copied {
		return 0
	}
	return r.byNode[node]
}

// Pack returns a packed environment of some closures, from the outermost on, with
// room for more. The caller has made room for PackWords.
func (h *Heap) Pack(room uint32, closures ...Word) (env Word) {
	for i, closure := range closures {
		if OfCells && i == 0 {
			env = closure
		} else {
			env, h.Next = h.Extend(h.Mem, h.Next, env, closure, Extent{Len: uint32(i), Room: room + uint32(len(closures)-i)})
		}
	}
	return env
}

// PackWords returns the most words that Pack allocates for an environment of this extent.
func PackWords(e Extent) int {
	return ExtendWords(Extent{Room: e.Len + e.Room}) + int(e.Len)*ExtendWords(Extent{Len: 1})
}
