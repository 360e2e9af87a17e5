package block

import (
	"cmp"
	"fmt"

	"lkvm/heap"
	"lkvm/vm/internal/state"
)

// Verify checks a block's instructions against the table, where so many
// temporaries are filled at its start: that they come in the right order, that
// each reads only slots which have been filled, and that Begin allows for what
// the body does. The checked build calls it on every block.
func Verify(instrs []Instr, temporaries int) error {
	filled := map[Slot]bool{}
	for i := range Slot(temporaries) {
		filled[EnvSlot+i] = true
	}
	var allowed *Instr // the Begin, once it has been met
	words, notes := 0, 0
	for i := range instrs {
		in := &instrs[i]
		var isInPlace bool
		switch Ops[in.Op].place {
		case start:
			isInPlace = i == 0
		case guard, begin:
			isInPlace = allowed == nil
		case anywhere:
			isInPlace = true
		case body:
			isInPlace = allowed != nil
		case last:
			isInPlace = i == len(instrs)-1
		}
		if !isInPlace || i == len(instrs)-1 && Ops[in.Op].place != last {
			return fmt.Errorf("instruction %d, %v, is out of place", i, in.Op)
		}
		if err := in.verifyFields(filled, allowed != nil); err != nil {
			return fmt.Errorf("instruction %d, %v, %w", i, in.Op, err)
		}
		if words += cellWords[in.Op]; in.Op == Begin {
			allowed = in
		} else if in.Op == Note || in.Op == NoteWord {
			notes++
		}
	}
	if allowed == nil {
		return nil
	}
	rise := instrs[len(instrs)-1].To
	for s := range rise {
		if !filled[s] {
			return fmt.Errorf("s[%d] is left empty", s)
		}
	}
	if words > int(allowed.L) || notes != int(allowed.B) || rise > allowed.A {
		return fmt.Errorf("begin does not allow for %d words, %d notes and a rise of %d", words, notes, rise)
	}
	return nil
}

// cellWords gives the most words that each instruction on plain cells allocates.
var cellWords = map[Op]int{Link: 2, Close1: 2, Close2: 4, Close3: 6, Set: BarrierWords, Set2: 2 + BarrierWords, Jump2: 2}

func (in *Instr) verifyFields(filled map[Slot]bool, hasBegun bool) error {
	if first, second, ok := in.Halves(); ok {
		return cmp.Or(first.verifyFields(filled, hasBegun), second.verifyFields(filled, hasBegun))
	}
	fields := in.fields()
	for _, f := range fields {
		isValid := true
		switch s, word := Slot(f.value), heap.Word(f.value); f.meaning {
		case Unused:
			isValid = f.value == 0
		case Reads:
			isValid = s < 0 || filled[s]
		case Writes:
			isValid = s < Headroom && (hasBegun || s > EnvSlot)
		case IsCode, IsBranch:
			isValid = word >= heap.Immediate && word%state.CodeSpacing == 0
		case IsFrame, IsNote:
			isValid = word >= heap.Immediate
		case IsRise:
			isValid = s <= MaxPushes
		case IsWord, IsNumber, IsArgs:
		}
		if !isValid {
			return fmt.Errorf("has %d as its field %s", int32(f.value), f.name)
		}
	}
	for _, f := range fields {
		if f.meaning == Writes {
			filled[Slot(f.value)] = true
		}
	}
	return nil
}
