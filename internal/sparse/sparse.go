// Package sparse numbers the nodes or binders that one term uses, at a cost that
// does not depend on how many more its builder holds.
package sparse

// An Index gives each key that it is shown the next number, from 0. It is as
// fast as an array where the keys lie close together, as those of one term
// mostly do. The zero value is empty.
type Index struct {
	buckets []uint32 // the number of the newest key in each, plus 1
	entries []entry  // by number
	bits    uint8    // there are 1 << bits buckets
}

type entry struct {
	key  uint32
	next uint32 // the number of the key before it in its bucket, plus 1
}

const firstBits = 6

// Reset empties x in constant time, and keeps its memory.
func (x *Index) Reset() { x.buckets, x.entries = x.buckets[:0], x.entries[:0] }

// Find returns the number of a key, if it has one.
func (x *Index) Find(key uint32) (number uint32, ok bool) {
	if len(x.buckets) == 0 {
		return 0, false
	}
	for at := *x.bucket(key); at != 0; at = x.entries[at-1].next {
		if x.entries[at-1].key == key {
			return at - 1, true
		}
	}
	return 0, false
}

// Add returns the number of a key, and reports whether the key is new.
func (x *Index) Add(key uint32) (number uint32, isNew bool) {
	if len(x.entries) == len(x.buckets) {
		x.grow()
	}
	bucket := x.bucket(key)
	for at := *bucket; at != 0; at = x.entries[at-1].next {
		if x.entries[at-1].key == key {
			return at - 1, false
		}
	}
	x.entries = append(x.entries, entry{key, *bucket})
	*bucket = uint32(len(x.entries))
	return *bucket - 1, true
}

// bucket keeps neighbouring keys in neighbouring buckets, and scatters the runs of them.
func (x *Index) bucket(key uint32) *uint32 {
	const golden = 0x9e3779b9
	return &x.buckets[(key+(key>>(x.bits&31)*golden)>>((32-x.bits)&31))&uint32(len(x.buckets)-1)]
}

func (x *Index) grow() {
	if x.bits += 2; len(x.buckets) == 0 {
		x.bits = firstBits
	}
	if size := 1 << x.bits; size <= cap(x.buckets) {
		x.buckets = x.buckets[:size]
		clear(x.buckets)
	} else {
		x.buckets, x.entries = make([]uint32, size), append(make([]entry, 0, size), x.entries...)
	}
	for i := range x.entries {
		bucket := x.bucket(x.entries[i].key)
		x.entries[i].next, *bucket = *bucket, uint32(i+1)
	}
}
