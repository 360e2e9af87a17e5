package scope

// A Layout says which variables an environment holds: a list of de Bruijn
// levels, innermost first. Equal layouts have equal numbers, and 0 is empty.
type Layout uint32

type layoutLink struct {
	level     uint32
	outermost uint32 // the last level of the list
	length    uint32
	rest      Layout
	jump      Layout // further down the list, as in a skew-binary list
}

type layouts struct {
	links   []layoutLink
	index   map[uint64]Layout
	longest uint32
}

func newLayouts() layouts {
	return layouts{links: make([]layoutLink, 1), index: map[uint64]Layout{}}
}

func (ls *layouts) length(l Layout) uint32 { return ls.links[l].length }

// add returns rest with a level in front, higher than any in it.
func (ls *layouts) add(level uint32, rest Layout) Layout {
	key := uint64(level)<<32 | uint64(rest)
	if l, ok := ls.index[key]; ok {
		return l
	}
	below := ls.links[rest]
	link := layoutLink{level: level, outermost: below.outermost, length: below.length + 1, rest: rest, jump: rest}
	if rest == 0 {
		link.outermost = level
	}
	if far := ls.links[below.jump]; below.length-far.length == far.length-ls.length(far.jump) {
		link.jump = far.jump
	}
	l := Layout(len(ls.links))
	ls.links, ls.index[key], ls.longest = append(ls.links, link), l, max(ls.longest, link.length)
	return l
}

// find returns the index of a level in l, in logarithmic time.
func (ls *layouts) find(l Layout, level uint32) (index uint32, ok bool) {
	at := l
	for at != 0 && ls.links[at].level > level {
		if jump := ls.links[at].jump; jump != 0 && ls.links[jump].level >= level {
			at = jump
		} else {
			at = ls.links[at].rest
		}
	}
	return ls.length(l) - ls.length(at), at != 0 && ls.links[at].level == level
}

// union merges two layouts, and keeps only the outermost maxOwn + 1 levels.
// That still tells exactly whether a term has more than maxOwn variables,
// because binders take levels away from the innermost end.
func (ls *layouts) union(a, b Layout) Layout {
	var levels [2 * (maxOwn + 1)]uint32
	n := 0
	for ; a != b && a != 0 && b != 0; n++ {
		first, second := ls.links[a], ls.links[b]
		levels[n] = max(first.level, second.level)
		if first.level == levels[n] {
			a = first.rest
		}
		if second.level == levels[n] {
			b = second.rest
		}
	}
	merged := max(a, b)
	for ; n > 0 && ls.length(merged) <= maxOwn; n-- {
		merged = ls.add(levels[n-1], merged)
	}
	return merged
}
