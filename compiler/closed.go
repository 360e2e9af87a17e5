package compiler

import (
	"errors"
	"fmt"

	"lkvm/asm"
	"lkvm/internal/source"
)

// A freeUse is the first use of a free variable in a definition that a program reaches.
type freeUse struct {
	*definition
	ref reference
}

// closed returns a program, unless the options refuse its free variables, or
// warns of them if they ask for that. The uses are those in source. A free variable
// of bytecode has none, and is shown at its position, or else at the file's start.
func (w *watch) closed(name string, p *asm.Program, uses []freeUse) (*asm.Program, error) {
	if w.Free == AllowFree {
		return p, nil
	}
	consequence := "; the result may not be the list, numeral or boolean that is wanted"
	if w.Free == RefuseFree {
		consequence = ", which " + w.spell("closed", "") + " does not allow"
	}
	var faults []error
	seen := map[string]bool{}
	found := func(free string, e Error) {
		e.Message = source.Quote(free) + " is not defined, so it is a free variable" + consequence
		if seen[free] = true; w.Free == RefuseFree {
			faults = append(faults, &e)
		} else {
			e.Warning = true
			w.warnOnce(&e)
		}
	}
	for _, use := range uses[:min(len(uses), maxWarnings)] {
		found(use.ref.name, *errorAt(use.file, use.ref.at, ""))
	}
	if more := len(uses) - maxWarnings; more > 0 && w.Free == RefuseFree {
		faults = append(faults, fmt.Errorf("%s: and %d more free variables", name, more))
	}
	for addr, in := range p.Code {
		if in.Op != asm.Free || seen[p.Names[in.Arg]] || max(len(uses), len(seen)) >= maxWarnings {
			continue
		}

		e := Error{File: name, Line: 1, Column: 1}
		if len(p.Pos) > 0 && p.Pos[addr].Line > 0 {
			e = Error{File: p.Files[p.Pos[addr].File], Line: int(p.Pos[addr].Line), Column: int(p.Pos[addr].Column)}
		}
		found(p.Names[in.Arg], e)
	}
	if faults != nil {
		return nil, errors.Join(faults...)
	}
	return p, nil
}
