package block

import (
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/vm/internal/state"
)

func TestVerifyNamesEachFault(t *testing.T) {
	const t1, code = EnvSlot + 1, uint32(state.FirstCode)
	guard := Instr{Op: Guard, To: t1, A: -1, K: code, L: code}
	begin := Instr{Op: Begin, A: 1, L: 2}
	link := Instr{Op: Link, To: 0, A: t1, B: EnvSlot}
	enter := Instr{Op: Enter, To: 1, A: -1}
	require.NoError(t, Verify([]Instr{guard, begin, link, enter}, 1))

	for want, instrs := range map[string][]Instr{
		"guard, is out of place":    {begin, guard, link, enter},
		"link, is out of place":     {guard, link, begin, enter},
		"begin, is out of place":    {guard, begin},
		"link, has 33 as its field": {begin, link, enter},
		"guard, has 7 as its field": {{Op: Guard, To: t1, A: -1, K: code, L: 7}, begin, link, enter},
		"s[0] is left empty":        {guard, begin, enter},
		"does not allow for 4":      {guard, begin, link, link, enter},
		"1 notes":                   {guard, begin, link, {Op: Note, A: t1}, enter},
	} {
		require.ErrorContains(t, Verify(instrs, 1), want)
	}
}
