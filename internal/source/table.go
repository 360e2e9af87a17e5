package source

// A Table numbers names in the order of their first use. The zero value is empty.
type Table struct {
	Names []string
	ids   map[string]uint32
}

// ID returns the index of name in t.Names, and adds it if it is new.
func (t *Table) ID(name string) uint32 {
	id, ok := t.ids[name]
	if !ok {
		if t.ids == nil {
			t.ids = map[string]uint32{}
		}
		id = uint32(len(t.Names))
		t.ids[name], t.Names = id, append(t.Names, name)
	}
	return id
}
