package check

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/compiler"
)

func BenchmarkCheck(b *testing.B) {
	identities := func(n int) string { return strings.Repeat(`(\x. x) (`, n) + "m" + strings.Repeat(")", n) }
	for _, c := range []struct{ name, claim string }{
		{"small", `mul 6 7 =~> 42`},
		{"large-result", `pow 2 20 =~> 1048576`},
		{"many-redexes", identities(50_000) + " =b> " + identities(49_999)},
		{"search", identities(50_000) + " =*> " + identities(1)},
	} {
		b.Run(c.name, func(b *testing.B) {
			claims, err := Read("t.lam", []byte("conf c : "+c.claim), compiler.Options{Prelude: true})
			require.NoError(b, err)
			for b.Loop() {
				require.Equal(b, Holds, Check(b.Context(), claims[0], Options{}).Verdict)
			}
		})
	}
}
