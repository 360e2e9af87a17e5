package term

import (
	"bufio"
	"strconv"

	"lkvm/internal/fresh"
	"lkvm/internal/source"
	"lkvm/internal/token"
)

// An output is the part of a visitor that writes. Its Writer keeps the first error.
type output struct {
	*bufio.Writer
	style  *token.Style
	sink   *token.Sink // if not nil, it takes the place of the Writer
	enough bool        // the sink wants no more
}

func (o *output) write(kind token.Kind, text string) {
	if o.sink == nil {
		o.WriteString(text)
	} else if !o.enough {
		o.enough = !o.sink.Add(token.Token{Kind: kind, Text: text})
	}
}

func (o *output) punctuation(t token.Token) { o.write(t.Kind, t.Text) }
func (o *output) argument()                 { o.write(token.Space, o.style.Space) }

func (o *output) name(name string) {
	if o.style.Name != nil {
		name = o.style.Name(name)
	}
	o.write(token.Name, name)
}

func (o *output) err() error {
	if o.enough {
		return token.ErrEnough
	}
	_, err := o.Write(nil)
	return err
}

// An indexWriter writes the DeBruijn format.
type indexWriter struct {
	*output
	depth  uint32
	levels []uint32 // by binder: the depth of its body, or 0 if its Lam is outside the term
}

func (w *indexWriter) variable(t Term) {
	if t.Kind() == Free || w.levels[t.Binder()] == 0 {
		w.WriteString(t.FreeName())
		return
	}
	w.Write(strconv.AppendUint(w.AvailableBuffer(), uint64(w.depth-w.levels[t.Binder()]), 10))
}

func (w *indexWriter) enter(x Binder) {
	w.depth++
	w.levels[x] = w.depth
	w.WriteString(w.style.Lambda)
	w.WriteByte(' ')
}

func (w *indexWriter) leave(Binder) { w.depth-- }
func (*indexWriter) letName(Node)   {}

// A sourceWriter writes the Source and Shared formats, reading a census's tape as it goes.
//
// A binder captures only if the innermost visible variable of its name occurs
// in its body: those further out are hidden already, so they do not.
type sourceWriter struct {
	*output
	census   *census
	term     Term
	supply   fresh.Supply // it learns the term's names once a new one is needed
	here     uint32       // the place on the tape
	upcoming []uint32     // by variable: its next occurrence
	spelling []string     // by variable
	hidden   []uint32     // by binder: the variable that it hides, or renamed
	names    []nameState
	letNames map[Node]string
}

const renamed = ^uint32(0)

// A nameState is what a sourceWriter knows of one of the term's names.
type nameState struct {
	visible  uint32   // the innermost variable that is written with it
	bindable bool     // whether source allows it
	inUse    uint32   // how many of the aliases are in scope
	aliases  []string // for binders that cannot keep it
}

func (w *sourceWriter) reset(out *output, c *census, t Term) {
	g := c.graph
	*w = sourceWriter{
		output: out, census: c, term: t,
		here:     uint32(len(g.names.Names)),
		upcoming: c.last,
		spelling: zeroed(w.spelling, len(c.last)),
		hidden:   zeroed(w.hidden, len(g.binders)),
		names:    zeroed(w.names, len(g.names.Names)),
	}
	if out.sink != nil {
		w.supply.Style = out.sink.Fresh
	}
	for id, name := range g.names.Names {
		w.upcoming[id], w.spelling[id] = c.tape[id], name
		w.names[id] = nameState{visible: uint32(id), bindable: source.IsName(name)}
	}
}

func (w *sourceWriter) fresh(like string) string {
	if w.supply.Taken == nil {
		w.supply.Taken = w.term.taken()
	}
	return w.supply.Next(like)
}

func (w *sourceWriter) variable(t Term) {
	v, ok := w.census.number(t)
	if !ok {
		w.name(t.FreeName())
		return
	}
	w.upcoming[v] = w.census.tape[w.here]
	w.here++
	w.name(w.spelling[v])
}

func (w *sourceWriter) enter(x Binder) {
	c := w.census
	v, id := c.bound(x), c.graph.binders[x]
	end := c.tape[w.here+1]
	c.start[x], w.upcoming[v] = w.here, c.tape[w.here]
	w.here += 2

	name := &w.names[id]
	if rival := w.upcoming[name.visible]; name.bindable && (rival == 0 || rival >= end) {
		w.spelling[v], w.hidden[x], name.visible = c.graph.names.Names[id], name.visible, v
	} else {
		if int(name.inUse) == len(name.aliases) {
			name.aliases = append(name.aliases, w.fresh(c.graph.names.Names[id]))
		}
		w.spelling[v], w.hidden[x] = name.aliases[name.inUse], renamed
		name.inUse++
	}
	w.write(token.Lambda, w.style.Lambda)
	w.name(w.spelling[v])
	w.write(token.Dot, w.style.Dot)
}

func (w *sourceWriter) leave(x Binder) {
	if name := &w.names[w.census.graph.binders[x]]; w.hidden[x] == renamed {
		name.inUse--
	} else {
		name.visible = w.hidden[x]
	}
}

func (w *sourceWriter) letName(n Node) {
	name, ok := w.letNames[n]
	if !ok {
		if name = w.fresh("s"); w.letNames == nil {
			w.letNames = map[Node]string{}
		}
		w.letNames[n] = name
	}
	w.name(name)
}
