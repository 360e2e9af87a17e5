package graph

import (
	"hash/maphash"

	"lkvm/internal/sparse"
	"lkvm/internal/stack"
)

// A dictionary gives the node of each name. Unlike a map it holds no pointers, so
// Go's collector never scans it, and it grows without looking at the names again.
type dictionary struct {
	index   sparse.Index // of hashes; a name whose hash is taken has the next one that is not
	entries []definition // by their numbers in index
	text    []byte       // the names, end to end
}

type definition struct {
	start  int // of its name in text
	length uint32
	node   Node
}

var seed = maphash.MakeSeed()

// find returns the node of a name, or else the key under which it is to be added.
func (d *dictionary) find(name string) (n Node, key uint32, ok bool) {
	for key = uint32(maphash.String(seed, name)); ; key++ {
		i, isTaken := d.index.Find(key)
		if !isTaken {
			return 0, key, false
		}
		if e := d.entries[i]; string(d.text[e.start:][:e.length]) == name {
			return e.node, key, true
		}
	}
}

// add adds a name that d does not have.
func (d *dictionary) add(name string, n Node) {
	_, key, _ := d.find(name)
	d.index.Add(key)
	d.entries = append(stack.Room(d.entries, 1), definition{len(d.text), uint32(len(name)), n})
	d.text = append(stack.Room(d.text, len(name)), name...)
}
