package trace

import (
	"slices"

	"lkvm/cmd/internal/named"
	"lkvm/cmd/internal/printer"
)

// A codeCache keeps the text of short codes, since a run shows the same few again and again.
type codeCache map[named.Site]printer.Text

// text is codeText, for a width that does not change.
func (c codeCache) text(code named.Site, width int) printer.Text {
	const mostCodes, longest = 1 << 12, 1 << 10
	text, ok := c[code]
	if !ok {
		if text = codeText(code, width, nil); len(c) < mostCodes && text.Len() <= longest {
			c[code] = text
		}
	}
	return text
}

func (m *kam) describe(r *Row, within reach) {
	if r.Env = m.env.name(); m.placed {
		r.Code, r.Place = m.texts.text(m.At(m.addr), within.width), placeOf(m.Program.Program, m.addr)
	} else {
		r.Code = codeText(m.finished, within.width, nil)
	}
	if m.last.extended {
		r.Entry = &Entry{m.Variable(m.env.grab), m.show(m.env.value, within), m.env.rest.name()}
	}
	for _, c := range m.last.made {
		r.Heap = append(r.Heap, HeapWrite{Closure: m.show(c, within)})
	}
	if c := m.last.updated; c != nil {
		r.Heap = append(r.Heap, m.showUpdate(c, within))
	}
	r.Stack = listOf(within, len(m.stack), m.fromTop, func(f frame) Item {
		if f.normal != nil {
			return Item{Kind: f.kind, Closure: Closure{Code: codeText(f.normal, within.width, nil)}}
		}
		return Item{Kind: f.kind, Closure: m.show(f.closure, within)}
	})
}

// show describes what c stands for, under c's own number.
func (m *kam) show(c *closure, within reach) Closure {
	value := c.follow()
	if value.isNeutral() {
		return Closure{ID: c.id, Code: codeText(value.normal, within.width, nil)}
	}
	return Closure{c.id, m.texts.text(m.Subterm(value.addr), within.width), value.env.name()}
}

func (m *kam) showUpdate(c *closure, within reach) HeapWrite {
	w := HeapWrite{Closure: m.show(c, within), Update: true}
	if c.same != nil {
		w.SameAs = c.same.id
	}
	return w
}

func (m *kam) fromTop(yield func(frame) bool) {
	for _, f := range slices.Backward(m.stack) {
		if !yield(f) {
			return
		}
	}
}
