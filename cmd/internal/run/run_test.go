package run

import (
	"bytes"
	"encoding/json"
	"io"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/compiler"
	"lkvm/internal/meter"
)

func execute(t *testing.T, source string, c Config) Result {
	p, err := compiler.Compile("test", []byte(source), compiler.Options{})
	require.NoError(t, err)
	r, err := Exec(t.Context(), p, c)
	require.NoError(t, err)
	return r
}

func TestNormalisingForPrintIsLimitedButNotCounted(t *testing.T) {
	const source = `(\n f x. n f x) 3` // one step to weak head normal form, and two more to normal form
	for steps, want := range map[uint64]meter.Status{2: meter.MaxSteps, 3: meter.Done} {
		r := execute(t, source, Config{Machine: MAM, Print: Number, Limits: meter.Limits{MaxSteps: &steps}})
		assert.Equal(t, want, r.Status)
		assert.Equal(t, want == meter.Done, r.HasText())
		assert.EqualValues(t, 1, r.Transitions.Beta)
	}
}

func TestBLCThatIsTooLongIsAFaultOfPrinting(t *testing.T) {
	for _, strategy := range []Strategy{ByName, ByNeed} {
		r := execute(t, `\f a. 60 (\x. f x x) a`, Config{Strategy: strategy, Target: NF, Print: BLC, PrintOnly: true, Limits: meter.Limits{MaxMemory: 1 << 20}})
		assert.ErrorContains(t, r.Outcome(0, nil), "cannot print the result within --max-memory 1MiB (in BLC, it has")
	}
}

func TestSizeOfAProgramIsThatOfItsTerm(t *testing.T) {
	for _, source := range []string{`x`, `\x. x (x x)`, `I = \x. x; I a`, `I = \x. x; I I (I I)`, `I = \x. x; a I I`, `f 3 3`} {
		p, err := compiler.Compile("test", []byte(source), compiler.Options{})
		require.NoError(t, err)
		assert.Equal(t, p.Term().Size().String(), sizeOf(p).String(), source)
	}
}

func TestSharedFits(t *testing.T) {
	// Written shared, this is p (f a) s, with its abstraction: eight nodes.
	result := execute(t, `(\x p. p x x) (f a)`, Config{}).Term
	assert.True(t, sharedFits(result, 8))
	assert.False(t, sharedFits(result, 7))
}

func TestRecordOfALongResult(t *testing.T) {
	for offset := range 4 { // a piece may end anywhere in a character
		want := Record{Size: big.NewInt(1), Result: strings.Repeat("x", offset) + strings.Repeat("𝑥\\\"<\n", 30_000)}
		var line bytes.Buffer
		require.NoError(t, want.Write(&line))
		assert.Equal(t, 1, bytes.Count(line.Bytes(), []byte("\n")))
		var got Record
		require.NoError(t, json.Unmarshal(line.Bytes(), &got))
		assert.Equal(t, want, got)
	}
}

func TestTextIsLimited(t *testing.T) {
	text := NewText(meter.Limits{MaxMemory: 30})
	_, err := io.WriteString(text, "ten bytes.")
	require.NoError(t, err)
	_, err = io.WriteString(text, "!")
	assert.Equal(t, meter.MaxMemory, StatusOf(err))
	assert.Equal(t, "ten bytes.", text.String())
}

func TestAnEndlessProgramIsRefused(t *testing.T) {
	_, err := ReadAll("pipe", endless{}, 1<<20)
	assert.Equal(t, meter.MaxMemory, StatusOf(err))
	if os.Getenv("LKVM_LONG") != "" && meter.Memory(meter.Limits{}) > 2*maxStreamBytes {
		_, err = ReadAll("pipe", endless{}, meter.Memory(meter.Limits{}))
		assert.ErrorContains(t, err, "pipe is too long")
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }
