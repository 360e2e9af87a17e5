package syntax

// An Extent is the text of a cell, as offsets. That of an atom takes in the
// brackets around it. That of a binder or a let starts at its lambda or keyword,
// if it is the first after that, and reaches to the end of its list.
type Extent struct {
	Start, End uint32
	NameEnd    uint32 // of a name, which starts at the cell's place
}

// Extent returns that of a cell, in a tree that was read with [Options.Extents].
func (t *Tree) Extent(cell uint32) Extent { return t.extents[cell] }

// HasExtents reports whether t was read with [Options.Extents].
func (t *Tree) HasExtents() bool { return t.extents != nil }

// measure gives extents to the cells that t has just added. There are several
// if its name was split into letters.
func (p *parser) measure(t *token) {
	first := len(p.pendingExtents)
	for i := first; i < len(p.pending); i++ {
		start, end := p.pendingPlaces[i].Offset, t.end
		if i+1 < len(p.pending) {
			end = p.pendingPlaces[i+1].Offset
		}
		if i == first && (p.last.kind == lambdaToken || p.last.kind == letToken) {
			start = p.last.at.Offset
		}
		p.pendingExtents = append(p.pendingExtents, Extent{start, end, end})
	}
}

// storeExtents moves the extents of a list, which starts at a pending cell, into the tree.
func (p *parser) storeExtents(first uint32) {
	list := p.pendingExtents[first:]
	for i := range list {
		if !p.pending[int(first)+i].IsAtom() {
			list[i].End = list[len(list)-1].End
		}
	}
	p.extents, p.pendingExtents = append(p.extents, list...), p.pendingExtents[:first]
}

// enclose widens the last pending cell to the brackets around it.
func (p *parser) enclose(start, end uint32) {
	e := &p.pendingExtents[len(p.pendingExtents)-1]
	e.Start, e.End = start, end
}
