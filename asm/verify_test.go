package asm

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestVerifyRefuses(t *testing.T) {
	x := []string{"x"}
	id := []Instr{{Grab, 0}, {Access, 0}}
	for cause, p := range map[string]*Program{
		"no instruction":                     {},
		"address 0, Op(9) 0: unknown":        {Code: []Instr{{9, 0}}},
		"PUSH 2: the target is out of range": {Code: []Instr{{Push, 2}, {Free, 0}}, Names: x},
		"JUMP 1: the target is out of range": {Code: []Instr{{Jump, 1}}},
		"runs past its end":                  {Code: []Instr{{Grab, 0}}, Names: x},
		"name 1 is out of range":             {Code: []Instr{{Free, 1}}, Names: x},
		"name of a numeral":                  {Code: []Instr{{Free, 0}}, Names: []string{"12"}},
		"ACCESS 0: the index is out":         {Code: []Instr{{Access, 0}}},
		"ACCESS 4294967295: the index":       {Code: []Instr{{Grab, 0}, {Access, 1<<32 - 1}}, Names: x},
		"address 3, ACCESS 1: the index":     {Code: []Instr{{Grab, 0}, {Push, 3}, {Access, 0}, {Access, 1}}, Names: x},
		"JUMP 0: a cycle":                    {Code: []Instr{{Jump, 0}}},
		"PUSH 0: a cycle":                    {Code: []Instr{{Grab, 0}, {Push, 0}, {Access, 0}}, Names: x},
		"address 1, FREE: unreachable":       {Code: []Instr{{Free, 0}, {Free, 0}}, Names: x},
		"JUMP must be closed":                {Code: []Instr{{Grab, 0}, {Jump, 2}, {Access, 0}}, Names: x},
		"two places must be closed":          {Code: []Instr{{Grab, 0}, {Push, 2}, {Access, 0}}, Names: x},
		"`a b` is not a valid name":          {Code: id, Names: []string{"a b"}},
		"`in` is not a valid name":           {Code: id, Names: []string{"in"}},
		"`λ` is not a valid name":            {Code: id, Names: []string{"λ"}},
		"`x′` is not a valid name":           {Code: id, Names: []string{"x′"}},
		"not a valid file name":              {Code: id, Names: x, Files: []string{"a\x1b[2J"}},
		"1 positions for 2 instructions":     {Code: id, Names: x, Files: x, Pos: []Pos{{0, 1, 1}}},
		"needs a file that is listed":        {Code: id, Names: x, Pos: []Pos{{}, {0, 1, 1}}},
		"definition 0 has an address":        {Code: id, Names: x, Defs: []Def{{Addr: 2}}},
		"at most one for each":               {Code: id, Names: x, Defs: []Def{{}, {}}},
		"in its definition":                  {Code: id, Names: x, Defs: []Def{{Pos: Pos{Column: 1}}}},
	} {
		assert.ErrorContains(t, Verify(p), cause)
		assert.True(t, p.Term().IsZero(), cause)
		_, err := Decode(Encode(p))
		assert.Error(t, err, cause)
	}
	assert.Error(t, Verify(nil))
}

func TestSharedCodeMayComeFirst(t *testing.T) {
	p, err := Assemble("t.lka", []byte("JUMP main\nid: GRAB\nACCESS 0\nalias: JUMP id\nmain: GRAB y\nPUSH alias\nPUSH id\nACCESS 0"))
	require.NoError(t, err)
	assert.Equal(t, `\y. y (\x. x) (\x. x)`, p.Term().String())
	assert.Equal(t, 6, p.Term().Nodes())
}

func TestDepthIsNoLimit(t *testing.T) {
	const depth = 300_000
	p := &Program{Names: []string{"x"}, Code: make([]Instr, depth+1)}
	for i := range depth {
		p.Code[i] = Instr{Grab, 0}
	}
	p.Code[depth] = Instr{Access, depth - 1}
	back, err := FromTerm(p.Term())
	require.NoError(t, err)
	assert.Equal(t, p, back)
	p.Code[depth].Arg++
	assert.ErrorContains(t, Verify(p), "index is out of range")
}
