package viewer

import (
	"cmp"
	"context"
	"io"

	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/trace"
)

// A figure describes the machine of a trace.
type figure struct {
	Environment string            `json:"environment"` // local, global, or empty
	Arrays      bool              `json:"arrays"`      // its work is counted for arrays too
	Rules       map[string]string `json:"rules"`
	Listing     []string          `json:"listing,omitzero"` // if it runs bytecode
}

// A traceFrame is a state of a machine, and the transition that leaves it.
type traceFrame struct {
	Rule    string            `json:"rule"`
	Address *uint32           `json:"address,omitempty"`
	Source  *span             `json:"source,omitempty"`
	Code    string            `json:"code"`
	Env     uint64            `json:"env"`
	Lists   []list            `json:"lists"`
	Entry   *trace.Entry      `json:"entry,omitempty"`
	Updates []trace.HeapWrite `json:"updates,omitempty"`
	Costs   []cost            `json:"costs"`
	Decoded string            `json:"decoded,omitempty"`
}

// A list is the top of a stack, a control or a dump.
type list struct {
	Name   string `json:"name"`
	Items  []item `json:"items"`
	Length int    `json:"length"`
}

type item struct {
	trace.Closure
	Kind  trace.ItemKind `json:"kind"`
	Saved []list         `json:"saved,omitempty"`
}

// A cost is what one kind of transition has taken so far.
type cost struct {
	Kind      string `json:"kind"`
	Count     uint64 `json:"count"`
	Work      uint64 `json:"work"`
	ArrayWork uint64 `json:"arrayWork,omitempty"`
}

// RecordTrace writes the recording of p's run on a machine.
func RecordTrace(ctx context.Context, w io.Writer, p Program, o trace.Options) (trace.Outcome, error) {
	const width, items = 80, 8
	o.Width, o.Items = cmp.Or(o.Width, width), items
	o, err := o.Resolve()
	if err != nil {
		return trace.Outcome{}, err
	}
	of := trace.FigureOf(o)
	h := header{Title: of.Title, Files: p.files()}
	if h.Machine, err = describe(of, o.Machine, p); err != nil {
		return trace.Outcome{}, err
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	r, m := newRecorder(w, h), newSourceMap(p.Program, h.Files)
	outcome, err := trace.Follow(ctx, p.Program, o, func(row trace.Row) {
		if !add(r, frameOf(row, of, m)) {
			stop()
		}
	})
	return outcome, cmp.Or(r.end(p.endingOf(outcome.Status, outcome.Transitions.Beta, o.Limits)), err)
}

func describe(of trace.Figure, m run.Machine, p Program) (f *figure, err error) {
	f = &figure{Arrays: m.Bytecode() && !m.Tuned(), Rules: map[string]string{}}
	if of.Local {
		f.Environment = "local"
	} else if of.Global {
		f.Environment = "global"
	}
	for _, rule := range of.Rules {
		f.Rules[rule.Label] = rule.Text
	}
	if of.Bytecode {
		f.Listing, err = p.listing()
	}
	return f, err
}

func frameOf(row trace.Row, of trace.Figure, m sourceMap) traceFrame {
	f := traceFrame{Rule: row.Transition, Code: row.Code.String(), Env: row.Env, Entry: row.Entry, Lists: []list{}, Costs: costsOf(row.Totals), Decoded: row.Decoded.String()}
	if row.Place != nil {
		f.Address, f.Source = &row.Place.Address, m.at(row.Place.Address)
	}
	if of.Control {
		f.Lists = append(f.Lists, listOf("Control", row.Control))
	}
	if of.Stack {
		f.Lists = append(f.Lists, listOf("Stack", row.Stack))
	}
	if of.Dump {
		f.Lists = append(f.Lists, listOf("Dump", row.Dump))
	}
	for _, w := range row.Heap {
		if w.Update {
			f.Updates = append(f.Updates, w)
		}
	}
	return f
}

func listOf(name string, l trace.List) list {
	items := make([]item, len(l.Items))
	for i, from := range l.Items {
		items[i] = item{Closure: from.Closure, Kind: from.Kind}
		if from.Kind == trace.Saved {
			items[i].Saved = append(items[i].Saved, listOf("Stack", from.Stack))
		}
		if from.Control.Len > 0 {
			items[i].Saved = append(items[i].Saved, listOf("Control", from.Control))
		}
	}
	return list{name, items, l.Len}
}

func costsOf(t trace.Totals) []cost {
	costs := []cost{
		{"beta", t.Transitions.Beta, t.Work.Beta, t.ArrayWork.Beta},
		{"var", t.Transitions.Var, t.Work.Var, t.ArrayWork.Var},
		{"app", t.Transitions.App, t.Work.App, t.ArrayWork.App},
	}
	for _, other := range t.Others {
		costs = append(costs, cost{Kind: other.Key, Count: other.Count, Work: other.Work})
	}
	return costs
}
