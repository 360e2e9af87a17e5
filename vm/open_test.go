package vm_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/machines"
	"lkvm/term"
	"lkvm/vm"
)

func TestOpenSubtermsOfAResultStayApart(t *testing.T) {
	body := run(t, `\x. (\y. \x. f (y x) (x y)) x`, vm.Options{Target: vm.NF}).Term.Body().Body()
	var programs []*asm.Program
	for want, part := range map[string]term.Term{"x x1": body.Fun().Arg(), "x1 x": body.Arg()} {
		require.Equal(t, want, part.String())
		onTrees, err := machines.Run(t.Context(), machines.MAM, part, machines.Options{})
		require.NoError(t, err)
		requireTerm(t, want, onTrees.Term)
		p, err := asm.FromTerm(part)
		require.NoError(t, err)
		programs = append(programs, p)
	}
	require.False(t, term.Equal(body.Fun().Arg(), body.Arg()))
	equal, _, err := vm.Equal(t.Context(), programs[0], programs[1], false, vm.Options{})
	require.NoError(t, err)
	require.False(t, equal)
}
