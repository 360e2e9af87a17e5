package asm

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAssembleTakesLooseText(t *testing.T) {
	for _, text := range []string{
		"PUSH 3\nGRAB x\nACCESS 0\nFREE y",
		"\uFEFF# a comment\r\n\r\n\tpush arg -- another\r\n\tgrab\r\n\taccess\u00a00;third\r\nfirst: arg:\r\n\tfree y\r\n",
		".version 1\rPush\u200b a\rGrab x\rAccess 0\ra:Free y",
	} {
		p, err := Assemble("t.lka", []byte(text))
		require.NoError(t, err, text)
		assert.Equal(t, `(\x. x) y`, p.Term().String())
	}
}

func TestAssembleErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                "t.lka:1:1: the program has no instruction",
		"GRAB x\n  ACCESS 1":              "t.lka:2:3: the index is out of range",
		"ACCESS 99999999999":              "t.lka:1:8: `99999999999` is out of range for a de Bruijn index",
		"ACCESS -1":                       "t.lka:1:8: expected a de Bruijn index, found `-1`",
		"PUSH 7\nFREE x":                  "t.lka:1:1: the target is out of range",
		"PUSH end\nFREE x\nend:":          "t.lka:1:1: the target is out of range",
		"PUSH there\nFREE x":              "t.lka:1:6: bad target: there is no label `there`",
		"PUSH":                            "t.lka:1:5: expected a target: a label or an address, found the end of the line",
		"a: GRAB\nJUMP a":                 "t.lka:2:1: a cycle",
		"FREE x\nFREE y":                  "t.lka:2:1: unreachable code",
		"a: GRAB\na: FREE x":              "t.lka:2:1: the label `a` is defined twice",
		"3: FREE x":                       "t.lka:1:1: expected a label",
		"POP":                             "t.lka:1:1: expected PUSH, GRAB",
		"FREE x y":                        "t.lka:1:8: expected the end of the line, found `y`",
		"FREE let":                        "t.lka:1:6: expected a name",
		"FREE caf\xe9":                    "t.lka:1:6: byte 0xE9 is not UTF-8",
		"FREE x @1":                       "t.lka:1:8: expected a position",
		"FREE x @1:1":                     "t.lka:1:1: a position needs a file",
		".version 2":                      "t.lka:1:10: bytecode version 2 is newer",
		".file a.lam":                     "t.lka:1:7: expected a file name in double quotes",
		".input \"abc":                    "t.lka:1:8: expected a string",
		".org 5":                          "t.lka:1:1: expected .version",
		"FREE x\n.def a":                  "t.lka:2:6: no instruction follows",
		".def a\n.def b\nFREE x":          "t.lka:3:1: definitions must be in order of address, at most one for each",
		"\x7fELF\x02\x01\x00\x00\x00\x00": "t.lka is a binary file",
	} {
		_, err := Assemble("t.lka", []byte(text))
		if assert.Error(t, err, text) {
			assert.True(t, strings.HasPrefix(err.Error(), want), "%q gave: %v", text, err)
		}
	}
}
