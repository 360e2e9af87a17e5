package block

import (
	"fmt"
	"strings"

	"lkvm/heap"
	"lkvm/vm/internal/state"
)

// Format returns the instruction as a line of a listing, given how to name a code and a branch.
func (in *Instr) Format(code, branch func(heap.Word) string) string {
	effect := Ops[in.Op].effect
	for _, f := range in.fields() {
		var text string
		switch word := heap.Word(f.value); f.meaning {
		case Unused, IsArgs:
		case Reads, Writes:
			text = slotName(Slot(f.value))
		case IsCode:
			text = code(word)
		case IsBranch:
			text = branch(word)
		case IsWord, IsFrame:
			text = wordName(word)
		case IsNote:
			if word >= state.FirstCode {
				text = "abstraction " + code(word)
			} else {
				text = noteNames[word]
			}
		case IsNumber:
			text = fmt.Sprint(f.value)
		case IsRise:
			if f.value != 0 {
				effect += fmt.Sprintf(", with the stack %+d", int32(f.value))
			}
		}
		effect = strings.ReplaceAll(effect, "{"+f.name+"}", text)
	}
	return fmt.Sprintf("%-10s %s", in.Op, effect)
}

var noteNames = map[heap.Word]string{
	state.NoteApplication: "application", state.NoteMark: "mark", state.NotePair: "pair", state.NoteBodies: "bodies",
	state.NoteSame: "same", state.NoteZero: "zero", state.NoteOne: "one", state.NoteByte: "byte",
}

func slotName(s Slot) string {
	switch {
	case s == EnvSlot:
		return "env"
	case s > EnvSlot:
		return fmt.Sprint("t", s-EnvSlot)
	}
	return fmt.Sprintf("s[%d]", s)
}

func wordName(w heap.Word) string {
	switch {
	case w == 0:
		return "nil"
	case state.IsTask(w):
		return "task " + taskName(state.Task(w))
	case w >= heap.Immediate:
		return fmt.Sprint(state.Number(w))
	}
	return fmt.Sprint("static ", w/2)
}

func taskName(t state.Task) string {
	switch {
	case t < state.Byte:
		return [...]string{"normalise", "left", "left body", "right", "waiting", "list of bits", "bit", "list of bytes"}[t-state.Normalise]
	case t.WantsBit():
		return fmt.Sprint("bit ", (t-state.Byte)/2+1, " of a byte")
	}
	return fmt.Sprint("byte after ", (t-state.Byte)/2, " bits")
}
