package compiler

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lkvm/asm"
	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// text returns d as lam source, with its top-level names as they now are. The
// free variables of a bound value are renamed as given.
func (d *definition) text(renamed map[string]string) string {
	switch {
	case d.code != nil:
		t := renameFree(d.code, renamed).Term()
		if n, ok := t.Numeral(); ok && n > 0 && d.home.lookup(strconv.FormatUint(n, 10)) == nil {
			return fmt.Sprintf("%s = %d", d.name, n)
		}
		return d.name + " = " + t.String()
	case !d.verbatim:
		return d.printed()
	}
	names := []occurrence{{d.name, d.at}}
	for i, c := range d.cells {
		if c.Form() == syntax.Name && source.IsName(d.refs[c.Value()].name) { // and no string
			names = append(names, occurrence{d.refs[c.Value()].name, d.tree.Place(i)})
		} else if c.Form() == syntax.Variable && c.Value() == 0 { // the outermost binder is its own name
			names = append(names, occurrence{d.name, d.tree.Place(i)})
		}
	}
	slices.SortFunc(names, func(a, b occurrence) int { return cmp.Compare(a.at.Offset, b.at.Offset) })
	var b strings.Builder
	done := d.at.Offset
	for _, x := range names {
		rest := d.file.Text[x.at.Offset:]
		if written := rest[:source.NameLength(rest)]; source.Canonical(written) != x.name {
			b.WriteString(d.file.Text[done:x.at.Offset] + x.name)
			done = x.at.Offset + uint32(len(written))
		}
	}
	return b.String() + d.file.Text[done:d.item.End]
}

// printed returns the term that d was read as, in lam, after its name if it has
// one. The definitions that it uses stand by their names. It is "" if d cannot
// be compiled.
func (d *definition) printed() string {
	l := linker{watch: new(watch), isolated: true}
	p, err := l.link(d.file.Name, d)
	if err != nil {
		return ""
	} else if d.name == "" {
		return p.Term().String()
	}
	return d.name + " = " + p.Term().String()
}

func renameFree(p *asm.Program, renamed map[string]string) *asm.Program {
	if len(renamed) == 0 {
		return p
	}
	changed := &asm.Program{Code: slices.Clone(p.Code), Names: slices.Clone(p.Names)}
	for _, name := range p.Names {
		changed.Names = append(changed.Names, cmp.Or(renamed[name], name))
	}
	for i, in := range p.Code {
		if in.Op == asm.Free {
			changed.Code[i].Arg += uint32(len(p.Names))
		}
	}
	return changed
}
