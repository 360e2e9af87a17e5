package repl

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/compiler"
)

func TestComplete(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("lib", 0o777))
	for _, name := range []string{"lib/my defs.lam", "lib/.hidden", "primes.lam"} {
		require.NoError(t, os.WriteFile(name, nil, 0o666))
	}
	s := new(Session)
	require.NoError(t, s.startAfresh())
	_, _, err := s.add(sourceName, "twice = a; twice' = b; été₁ = c", compiler.Lam)
	require.NoError(t, err)

	for _, c := range []struct {
		before, head string
		words        []string
	}{
		{"tw", "", []string{"twice", "twice'"}},
		{"(λx.ét", "(λx.", []string{"été₁"}},
		{`\x->tw`, `\x->`, []string{"twice", "twice'"}},
		{"zz", "", nil},
		{":sa", ":", []string{"save", "save!"}},
		{":machine m", ":machine ", []string{"mam", "micro", "mad"}},
		{":to ", ":to ", []string{"whnf", "hnf", "nf"}},
		{":to nf ", ":to nf ", nil},
		{":trace f ét", ":trace f ", []string{"été₁"}},
		{":step ét", ":step ", []string{"été₁"}},
		{":syntax l", ":syntax ", []string{"lam", "letters", "lisp"}},
		{":show ét", ":show ", []string{"été₁"}},
		{":load l", ":load ", []string{"lib/"}},
		{":l lib/", ":l ", []string{"lib/my defs.lam"}},
		{":l lib/.", ":l ", []string{"lib/.hidden"}},
		{`import "pr`, `import "`, []string{"primes.lam", "prelude"}},
		{":nothing x", ":nothing ", nil},
	} {
		word, words := s.complete(c.before)
		assert.Equal(t, c.before, c.head+word)
		assert.Equal(t, c.words, words, c.before)
	}
}
