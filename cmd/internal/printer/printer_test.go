package printer

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/internal/fresh"
	"lkvm/internal/termtest"
	"lkvm/internal/token"
	"lkvm/term"
)

// Print has a walk of its own, for speed. The two must give the same tokens.
func TestPrintAndThePrinterAgree(t *testing.T) {
	const wide = 1 << 20
	for seed := range uint64(300) {
		u := termtest.Random(seed, 1+int(seed%30), false)
		ours := slices.Collect(Printer[term.Term]{}.Tokens(Whole(u)))
		prints := slices.Collect(OfTerm(t.Context(), u, term.Source, fresh.Digits))
		require.True(t, slices.EqualFunc(ours, prints, func(a, b token.Token) bool { return a.Kind == b.Kind }), u)

		text := Start(slices.Values(prints), token.Plain, wide)
		require.Equal(t, u.String(), text.String())
		require.Equal(t, prints, slices.Collect(text.Tokens()))

		backwards := slices.Collect(Printer[term.Term]{Backwards: true}.Tokens(Whole(u)))
		slices.Reverse(backwards)
		require.Equal(t, ours, backwards)
	}
}

func TestCut(t *testing.T) {
	text := Join(Name("数数"), Sign("::"), Name("abc"))
	for width, want := range map[int]string{0: "…", 2: "…", 3: "数…", 7: "数数::…", 8: "数数::a…", 9: "数数::abc"} {
		assert.Equal(t, want, text.Cut(width).String())
		assert.Equal(t, want, Cut(text.String(), width))
		assert.Equal(t, strings.HasSuffix(want, "…"), text.Cut(width).IsCut())
	}
	assert.Equal(t, Join(Name("数数"), Sign("::"), Name("a"), Of(Ellipsis)), text.Cut(8))
}
