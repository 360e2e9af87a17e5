package compiler

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"
)

// streamed returns the term or the error of each line, and each remark.
func streamed(r io.Reader, o Options) (list []string) {
	remark := func(w *Error) { list = append(list, fmt.Sprint(w.Line, " ", w.Message)) }
	o.Warn = remark
	for lines, err := range ReadLines("t", r, o) {
		if err != nil {
			return append(list, err.Error())
		}
		for _, line := range lines {
			p, warnings, err := line.Compile()
			for _, w := range warnings {
				remark(w)
			}
			if err != nil {
				list = append(list, strings.Fields(err.Error())[0])
			} else {
				list = append(list, fmt.Sprint(line.Number, " ", p.Term()))
			}
		}
	}
	return list
}

func trickle(text string) io.Reader { return iotest.OneByteReader(strings.NewReader(text)) }

func TestALineIsYieldedBeforeTheNextIsRead(t *testing.T) {
	r := strings.NewReader("a\nb\r\nc\rd")
	var left []int
	for range ReadLines("t", iotest.OneByteReader(r), Options{}) {
		left = append(left, r.Len())
	}
	assert.Equal(t, []int{6, 4, 1, 0}, left)
}

func TestStreamedLinesAreReadAsSaved(t *testing.T) {
	const text = "k = λx y. x\n\n{- a\n b -} k\n(\nk k -- é\n"
	want := []string{`4 \x. \y. x`, "t:5:2:", `6 (\x. \y. x) (\x. \y. x)`}
	for _, src := range []string{
		text, "\uFEFF" + text, strings.ReplaceAll(text, "\n", "\r\n"), strings.ReplaceAll(text, "\n", "\r"),
		encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text),
		encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text),
	} {
		assert.Equal(t, want, streamed(trickle(src), Options{}), src)
		assert.Equal(t, want, streamed(strings.NewReader(src), Options{}), src)
	}
	assert.Contains(t, streamed(trickle("a\n\x00\x01\x02"), Options{})[1], "binary file")
	assert.Contains(t, streamed(trickle("a\n{- b\nc\n"), Options{})[1], "t:2:1: this comment is never closed")
}

func TestLateDefinitions(t *testing.T) {
	const src = "a = b\nb\nb = c\na\n"
	assert.Equal(t, []string{"2 c", "4 c"}, streamed(strings.NewReader(src), Options{}))
	assert.Equal(t, []string{
		"2 b", "3 `b` is defined too late for line 2, which has run with it free; define it first, or read the lines from a file", "4 c",
	}, streamed(trickle(src), Options{}))
	assert.Contains(t, streamed(trickle("a = b\na = c\n"), Options{})[0], "defined twice")
	assert.Contains(t, streamed(trickle("a = b\nb = a\n"), Options{})[0], "mutual recursion")
}

func TestEachLineIsJudgedAlone(t *testing.T) {
	got := streamed(strings.NewReader("λx.xx\n\\ab. ab\nK = λxy.x\n(define (i x) x)\nKi\nλλ1 0\n#define a b\nsucc\n"), Options{Syntax: Auto})
	var terms, remarked []string
	for _, line := range got {
		if strings.ContainsAny(line, "`;") {
			remarked = append(remarked, line[:1])
		} else {
			terms = append(terms, line)
		}
	}
	assert.Equal(t, []string{`1 \x. x x`, `2 \ab. ab`, `5 (\x. \y. x) (\x. x)`, `6 \a. \b. a b`, "8 succ"}, terms)
	assert.ElementsMatch(t, []string{"1", "3", "4", "5", "6", "7", "8"}, remarked)
	assert.Equal(t, []string{`1 \x. x`}, streamed(trickle("I\n"), Options{Prelude: true}))
}

func TestLinesOfBLC(t *testing.T) {
	assert.Equal(t, []string{`1 \a. a`, "t:3:3:", `5 \a. \b. a`}, streamed(trickle("0010\n\n00\n# note\n 00 00 110\r\n"), Options{Syntax: BLC}))
	assert.Contains(t, streamed(trickle(" "), Options{Syntax: BLC8})[0], "has no lines")
}

func TestLinesCompileConcurrently(t *testing.T) {
	var src strings.Builder
	for i := range 50 {
		fmt.Fprintf(&src, "d%d = \\x. %s x\nd%[1]d (let a = I in a) free\n", i, strings.Repeat(`\y.`, i))
	}
	var group sync.WaitGroup
	for lines, err := range ReadLines("t", trickle(src.String()), Options{Syntax: Auto, Prelude: true}) {
		require.NoError(t, err)
		group.Go(func() {
			p, _, err := lines[0].Compile()
			if assert.NoError(t, err) {
				assert.EqualValues(t, lines[0].Number/2+9, p.Term().Size().Int64())
			}
		})
	}
	group.Wait()
}

func TestALineKnowsItsTextAndDeclarations(t *testing.T) {
	var got [][]string
	for lines, err := range ReadLines("t", trickle("a\nb = c\n{-\n-} b -- note\r\n"), Options{}) {
		require.NoError(t, err)
		got = append(got, append(lines[0].Declarations(), lines[0].Text()))
	}
	assert.Equal(t, [][]string{{"a"}, {"b = c", "   b -- note"}}, got)
}

func TestDeclarationsCountTowardsTheMemoryLimit(t *testing.T) {
	var src strings.Builder
	for i := range 2000 {
		fmt.Fprintf(&src, "d%d = \\x. x\n", i)
	}
	src.WriteString("d7\n")
	for _, syntax := range []Syntax{Auto, Lam} {
		for limit, want := range map[int64]string{100 << 10: "does not fit", 1 << 20: "does not fit", 8 << 20: `2001 \x. x`} {
			for _, r := range []io.Reader{strings.NewReader(src.String()), iotest.HalfReader(strings.NewReader(src.String()))} {
				assert.Contains(t, streamed(r, Options{Syntax: syntax, MaxMemory: limit})[0], want, limit)
			}
		}
	}
}
