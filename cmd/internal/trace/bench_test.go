package trace

import (
	"io"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/cmd/internal/rows"
	"lkvm/compiler"
)

func BenchmarkWrite(b *testing.B) {
	const source = `let not = \b t f. b f t; two = \s z. s (s z); three = \s z. s (s (s z)) in three three two not (\t f. t) a b`
	p, err := compiler.Compile("test", []byte(source), compiler.Options{})
	require.NoError(b, err)
	for _, format := range rows.Formats {
		b.Run(string(format), func(b *testing.B) {
			for b.Loop() {
				_, err := Write(b.Context(), io.Discard, p, Options{Format: format, Rows: 5000})
				require.NoError(b, err)
			}
		})
	}
}
