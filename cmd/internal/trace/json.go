package trace

import (
	"bufio"
	"encoding/json"
	"fmt"

	"lkvm/cmd/internal/printer"
	"lkvm/internal/meter"
)

// A jsonFormat writes a line for each transition, and one more that has the status.
type jsonFormat struct {
	Figure
	out  *bufio.Writer
	last jsonRow // waits for the outcome
}

// In these types a nil field is a component that the machine does not have.
type (
	jsonRow struct {
		Step        uint64       `json:"step,omitempty"`
		Transition  string       `json:"transition,omitempty"`
		Address     *uint32      `json:"address,omitempty"`
		Instruction string       `json:"instruction,omitempty"`
		Code        string       `json:"code,omitempty"`
		Env         *uint64      `json:"env,omitempty"`
		Entry       *jsonEntry   `json:"entry,omitempty"`
		Stack       []jsonItem   `json:"stack,omitzero"`
		Control     []jsonItem   `json:"control,omitzero"`
		Dump        []jsonItem   `json:"dump,omitzero"`
		Heap        []jsonWrite  `json:"heap,omitempty"`
		Decoded     string       `json:"decoded,omitempty"`
		Cut         bool         `json:"cut,omitempty"`
		Status      meter.Status `json:"status,omitempty"`
	}
	jsonClosure struct {
		ID   uint64  `json:"id,omitempty"`
		Code string  `json:"code,omitempty"`
		Env  *uint64 `json:"env,omitempty"`
	}
	jsonEntry struct {
		Variable string `json:"variable"`
		jsonClosure
		Rest uint64 `json:"rest"`
	}
	jsonItem struct {
		Kind ItemKind `json:"kind,omitempty"`
		jsonClosure
		Stack   []jsonItem `json:"stack,omitzero"`
		Control []jsonItem `json:"control,omitzero"`
	}
	jsonWrite struct {
		Variable string `json:"variable,omitempty"`
		jsonClosure
		Update bool   `json:"update,omitempty"`
		SameAs uint64 `json:"same_as,omitempty"`
		Rest   uint64 `json:"rest,omitempty"`
	}
)

func (f *jsonFormat) page(rows []Row) {
	for _, r := range rows {
		if r.Status != "" {
			f.last = f.convert(r)
		} else {
			f.out.Write(append(encode(f.convert(r)), '\n'))
		}
	}
}

// end adds the counts to the last line. Their keys depend on the machine.
func (f *jsonFormat) end(o Outcome) {
	f.last.Status = o.Status
	line, made := encode(f.last), o.Transitions
	fmt.Fprintf(f.out, `%s,"beta":%d,"app":%d,"var":%d`, line[:len(line)-len("}")], made.Beta, made.App, made.Var)
	for _, tally := range o.Others {
		fmt.Fprintf(f.out, ",%q:%d", tally.Key, tally.Count)
	}
	f.out.WriteString("}\n")
}

func encode(line jsonRow) []byte {
	data, _ := json.Marshal(line) // it holds only strings and numbers
	return data
}

func (f *jsonFormat) convert(r Row) jsonRow {
	c := conversion{Figure: f.Figure}
	line := jsonRow{Step: r.Step, Transition: r.Transition, Code: c.code(r.Code), Decoded: c.code(r.Decoded)}
	if f.Bytecode && r.Place != nil && r.Status == "" {
		line.Address, line.Instruction = &r.Place.Address, r.Place.Instruction
	}
	if f.Local || f.Global {
		line.Env = &r.Env
	}
	if e := r.Entry; e != nil {
		line.Entry = &jsonEntry{e.Variable, c.closure(e.Closure, f.Local), e.Rest}
	}
	line.Stack, line.Control = c.stackAndControl(r.Stack, r.Control)
	if f.Dump {
		line.Dump = c.list(r.Dump, f.Local)
	}
	if f.Heap {
		for _, w := range r.Heap {
			line.Heap = append(line.Heap, jsonWrite{w.Variable, c.closure(w.Closure, f.Local), w.Update, w.SameAs, w.Rest})
		}
	}
	line.Cut = c.cut
	return line
}

// A conversion turns the parts of one row into JSON, and notes whether any is cut.
type conversion struct {
	Figure
	cut bool
}

func (c *conversion) code(text printer.Text) string {
	c.cut = c.cut || text.IsCut()
	return text.String()
}

func (c *conversion) closure(closure Closure, hasEnv bool) jsonClosure {
	converted := jsonClosure{Code: c.code(closure.Code)}
	if hasEnv {
		converted.Env = &closure.Env
	}
	if c.Heap {
		converted.ID = closure.ID
	}
	return converted
}

func (c *conversion) stackAndControl(stack, control List) (s, ctl []jsonItem) {
	if c.Stack {
		s = c.list(stack, c.Local)
	}
	if c.Control {
		ctl = c.list(control, false)
	}
	return s, ctl
}

func (c *conversion) list(l List, hasEnv bool) []jsonItem {
	c.cut = c.cut || l.isCut()
	items := make([]jsonItem, len(l.Items))
	for i, item := range l.Items {
		items[i] = jsonItem{Kind: item.Kind, jsonClosure: c.closure(item.Closure, hasEnv && item.Kind != Binder && item.Kind != Head)}
		if item.Kind == Saved {
			items[i].Stack, items[i].Control = c.stackAndControl(item.Stack, item.Control)
		}
	}
	return items
}
