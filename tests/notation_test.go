package tests

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A notationCase is a text, and what `lkvm exec --to nf` makes of it. The
// expected readings are model-labelled.
type notationCase struct {
	Text  string
	Flags []string
	Exit  int
	NF    string
	Says  *string // a part of standard error; if it is empty, all of it
	// OrTold lets a message stand in the place of the normal form.
	OrTold bool `json:"or_told"`
}

func TestNotations(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	count := 0
	for line := range strings.Lines(readFile(t, "testdata/conformance/notation.jsonl") + readFile(t, "testdata/conformance/reading.jsonl")) {
		var c notationCase
		require.NoError(t, json.Unmarshal([]byte(line), &c))
		stdout, stderr := lkvm(t, append([]string{"exec", "--expr=" + c.Text, "--to", "nf"}, c.Flags...)...).exits(c.Exit)
		if count++; c.NF != "" && !(c.OrTold && stderr != "") {
			assertSameTerm(t, c.NF, stdout, c.Text)
		}
		if c.Says != nil && *c.Says == "" {
			assert.Empty(t, stderr, c.Text)
		} else if c.Says != nil {
			assert.Contains(t, stderr, *c.Says, c.Text)
		}
	}
	assert.GreaterOrEqual(t, count, 104)
}

func TestWhatIsPrintedIsReadBack(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	const source = `(\s is-nil?. is-nil? s s (\α_1. α_1 is-nil?)) (\x y. y (x x))`
	want := lkvm(t, "exec", "-e", source, "--print", "term").output()
	for _, form := range []string{"term", "shared", "debruijn", "latex", "blc"} {
		printed := lkvm(t, "exec", "-e", source, "--print", form).output()
		got, _ := lkvm(t, "exec", "-", "--to", "nf").reading(printed).exits(0)
		assertSameTerm(t, want, got, printed)
	}
}
