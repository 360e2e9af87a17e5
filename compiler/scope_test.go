package compiler

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// add returns the term of src in s, or "" if it has none.
func add(t *testing.T, s *Scope, src string) string {
	t.Helper()
	p, _, err := s.Add("<repl>", []byte(src), Options{})
	require.NoError(t, err, src)
	if p == nil {
		return ""
	}
	return p.Term().String()
}

func saved(t *testing.T, s *Scope, dir string) string {
	var text strings.Builder
	require.NoError(t, s.Save(&text, dir))
	return text.String()
}

func TestScopeRedefines(t *testing.T) {
	var s Scope
	assert.Empty(t, add(t, &s, "a = one; b = a a"))
	assert.Equal(t, "one one", add(t, &s, "b"))

	p, defined, err := s.Add("<repl>", []byte("c = b; a = two; c"), Options{})
	require.NoError(t, err)
	assert.Equal(t, []string{"c", "a"}, defined)
	assert.Equal(t, "two two", p.Term().String())
	assert.Equal(t, []string{"a", "b", "c"}, s.Defined())

	_, err = s.Program("d")
	assert.EqualError(t, err, "`d` is not defined")
}

func TestScopeIsUnchangedByAnError(t *testing.T) {
	var s Scope
	add(t, &s, "a = one; b = a")
	for _, src := range []string{"a = b", "a = two; (", `import "prelude"; a = two; 99999999`, `c = d; import "none"`} {
		_, _, err := s.Add("<repl>", []byte(src), Options{})
		require.Error(t, err, src)
		assert.Equal(t, "one", add(t, &s, "b"), src)
		assert.Equal(t, []string{"a", "b"}, s.Names(), src)
	}
}

func TestScopeImports(t *testing.T) {
	inFolder(t, map[string]string{"lib/a.lam": `import "b.lam"; a = b -- note`, "lib/b.lam": "b = one"})
	var s Scope
	add(t, &s, `import "prelude"; import "lib/a.lam"; K = own`)
	add(t, &s, "import \"prelude\"\nf = \\x. -- note\n  f x;")
	assert.Subset(t, s.Names(), []string{"K", "a", "b", "succ"})
	assert.Equal(t, `own (\x. \y. x) one`, add(t, &s, "K const a"))

	text, ok := s.Source("a")
	assert.True(t, ok)
	assert.Equal(t, "a = b", text)
	p, err := s.Program("id")
	require.NoError(t, err)
	assert.Equal(t, `\x. x`, p.Term().String())
	assert.Equal(t, "import \"../lib/a.lam\"\nimport \"prelude\"\nK = own\nf = \\x. -- note\n  f x\n", saved(t, &s, "out"))
}

func TestBindKeepsWhatDefinitionsMean(t *testing.T) {
	var s Scope
	bind := func(src string) { require.NoError(t, s.Bind("it", compile(t, src).Term())) }
	bind("unused")
	bind(`I = \x. x; I I y`)
	add(t, &s, `y = captured; a = \it_1. it (\it. it)`)
	assert.Equal(t, `(\x. x) (\x. x) y`, add(t, &s, "it"))
	add(t, &s, "y = y")
	bind("3")
	assert.Equal(t, `\it_1. (\x. x) (\x. x) y (\it. it)`, add(t, &s, "a"))
	assert.Equal(t, `\f. \x. f (f (f x))`, add(t, &s, "it"))
	assert.Error(t, s.Bind("not a name", compile(t, "x").Term()))
}

func TestSavedScopeLoadsBack(t *testing.T) {
	var s, loaded Scope
	add(t, &s, `it = \x. it x; a = it (\it. it)`)
	require.NoError(t, s.Bind("it", compile(t, `\y. y z`).Term()))
	add(t, &s, "b = it")
	require.NoError(t, s.Bind("it", compile(t, "3").Term()))

	text := saved(t, &s, ".")
	assert.Equal(t, "it_1 = \\x. it_1 x\na = it_1 (\\it. it)\nit_2 = \\y. y z\nb = it_2\nit = 3\n", text)
	add(t, &loaded, text)
	assert.Equal(t, s.Names(), loaded.Names())
	assert.Equal(t, add(t, &s, "b it"), add(t, &loaded, "b it"))
}

func TestOtherNotationsAreSavedAsLam(t *testing.T) {
	var s Scope
	for _, src := range []string{"K = λxy.x", "(define (k->i x) (K K x))", "D = λλ1 (a 0)", `L = \lambda x.x\,KD`} {
		_, _, err := s.Add("<repl>", []byte(src), Options{Syntax: Auto})
		require.NoError(t, err, src)
	}
	assert.Equal(t, "K = \\x. \\y. x\nk⇾i = \\x. K K x\nD = \\a1. \\b. a1 (a b)\nL = \\x. x K D\n", saved(t, &s, "."))
}

func TestSaveKeepsFreeVariablesFree(t *testing.T) {
	var s Scope
	require.NoError(t, s.Bind("it", compile(t, `y z (\y. y)`).Term()))
	add(t, &s, "y = a")
	assert.Equal(t, map[string]string{"y": "y_1"}, s.Captured())
	assert.Equal(t, "it = y_1 z (\\y. y)\ny = a\n", saved(t, &s, "."))
}

func TestScopeListsTheNewestFirst(t *testing.T) {
	inFolder(t, map[string]string{"a.lam": "z = one; c = two; b = three"})
	var s Scope
	add(t, &s, `b = x; import "a.lam"; a = y`)
	var got []string
	for name, own := range s.Recent() {
		got = append(got, fmt.Sprint(name, " ", own))
	}
	assert.Equal(t, []string{"a true", "b true", "c false", "z false"}, got)
	add(t, &s, `import "prelude"`)
	assert.Contains(t, s.Names(), "succ")
	assert.Equal(t, []string{"a.lam"}, s.Imports())

	require.NoError(t, os.WriteFile("a.lam", []byte("z = changed"), 0o666))
	assert.Equal(t, "changed", add(t, &s, `import "a.lam"; z`))
	assert.NotContains(t, s.Names(), "c")
}

// A scope refuses a definition just when a file with the same definitions has a cycle.
func TestScopeFindsEveryCycle(t *testing.T) {
	rng := rand.New(rand.NewPCG(26, 1))
	for range 40 {
		var s Scope
		file := map[int]string{}
		for range 60 {
			name := rng.IntN(15)
			entry := fmt.Sprintf("d%d = x", name)
			for range rng.IntN(3) {
				entry += fmt.Sprintf(" d%d", rng.IntN(15))
			}
			next := maps.Clone(file)
			next[name] = entry
			_, want := Compile("t.lam", []byte(strings.Join(slices.Collect(maps.Values(next)), ";")+"; x"), Options{})
			_, _, got := s.Add("<repl>", []byte(entry), Options{})
			require.Equal(t, want == nil, got == nil, "%v, then %s", file, entry)
			if got == nil {
				file = next
			}
		}
	}
}
