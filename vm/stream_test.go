package vm_test

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"lkvm/vm"
)

const lists = `nil = \t f. f; b0 = \t f. t; b1 = nil; cons = \h t p. p h t;`

func stream(t *testing.T, source string, e vm.Encoding, in io.Reader, o vm.Options) (string, vm.Result, error) {
	var out strings.Builder
	r, err := vm.Stream(t.Context(), compile(t, source), e, in, &out, o)
	return out.String(), r, err
}

func workload(t *testing.T, name string) string {
	source, err := os.ReadFile("../tests/bench/testdata/" + name + ".lam")
	require.NoError(t, err)
	return string(source)
}

func randomBytes(n int) []byte {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data) // it never fails
	return data
}

func TestStreams(t *testing.T) {
	onEach(t, func(t *testing.T, o vm.Options) {
		for _, c := range []struct {
			source   string
			encoding vm.Encoding
			in, out  string
		}{
			{`\x. x`, vm.Bits, "01ab", "0110"},
			{`\x. x`, vm.Bytes, "\x00héllo\xff", "\x00héllo\xff"},
			{`\x. x`, vm.Bytes, "", ""},
			{lists + `\x. cons b1 (cons b0 x)`, vm.Bits, "1", "101"},
		} {
			out, r, err := stream(t, c.source, c.encoding, strings.NewReader(c.in), o)
			require.NoError(t, err)
			require.Equal(t, vm.Done, r.Status)
			require.Equal(t, c.out, out)
		}
	}, vm.ByName, vm.ByNeed)
}

func TestSortTakesTheSameStepsEverywhere(t *testing.T) {
	in, steps := randomBytes(large/40), map[uint64]bool{}
	onEach(t, func(t *testing.T, o vm.Options) {
		out, r, err := stream(t, workload(t, "sort"), vm.Bytes, bytes.NewReader(in), o)
		require.NoError(t, err)
		require.Equal(t, slices.Sorted(slices.Values(in)), []byte(out))
		steps[r.Transitions.Beta] = true
	}, vm.ByNeed)
	require.Len(t, steps, 1)
}

func TestAStreamNeedsConstantSpace(t *testing.T) {
	in := randomBytes(3 * large)
	onEach(t, func(t *testing.T, o vm.Options) {
		if o.Machine == vm.KAM {
			t.Skip("the KAM's environments keep the start of the input")
		}
		o.Limits.MaxMemory = 448 << 10
		out, r, err := stream(t, workload(t, "flip"), vm.Bytes, bytes.NewReader(in), o)
		require.NoError(t, err)
		require.Equal(t, vm.Done, r.Status)
		for i := range in {
			require.Equal(t, ^in[i], out[i])
		}
	}, vm.ByNeed)
}

// readerFunc reads by calling itself.
type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestInputIsReadLateAndAfterAFlush(t *testing.T) {
	onEach(t, func(t *testing.T, o vm.Options) {
		var out strings.Builder
		var seen []string
		in := readerFunc(func(p []byte) (int, error) {
			if seen = append(seen, out.String()); len(seen) == 3 {
				return 0, io.EOF
			}
			return copy(p, "0"), nil
		})
		p := compile(t, lists+`\x. cons b1 x`)
		p.Input = []byte("1")
		_, err := vm.Stream(t.Context(), p, vm.Bits, in, &out, o)
		require.NoError(t, err)
		require.Equal(t, []string{"11", "110", "1100"}, seen)

		_, _, err = stream(t, lists+`\x. nil`, vm.Bits, iotest.ErrReader(io.ErrClosedPipe), o)
		require.NoError(t, err)
		_, _, err = stream(t, `\x. x`, vm.Bits, iotest.ErrReader(io.ErrClosedPipe), o)
		require.ErrorIs(t, err, io.ErrClosedPipe)
	}, vm.ByNeed)
}

func TestOutputThatIsNoList(t *testing.T) {
	onEach(t, func(t *testing.T, o vm.Options) {
		for _, c := range []struct {
			source         string
			encoding       vm.Encoding
			out, want, got string
		}{
			{`3`, vm.Bits, "", "a list", `3`},
			{`cons b1 oops`, vm.Bits, "1", "a list", `oops`},
			{`cons b0 (cons 2 nil)`, vm.Bits, "0", "a bit", `2`},
			{`cons b0 nil`, vm.Bytes, "", "a list of eight bits", `\t f. t`},
			{`cons (cons b0 nil) nil`, vm.Bytes, "", "bit 2 of a byte's eight", `\t f. f`},
		} {
			out, _, err := stream(t, lists+`\x. `+c.source, c.encoding, strings.NewReader(""), o)
			e, ok := errors.AsType[*vm.OutputError](err)
			require.True(t, ok, "%s gives %v", c.source, err)
			require.Equal(t, c.out, out)
			require.Equal(t, c.want, e.Want)
			requireTerm(t, c.got, e.Got)
		}
	}, vm.ByName, vm.ByNeed)
}
