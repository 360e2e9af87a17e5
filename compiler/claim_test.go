package compiler

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const claimsText = `let id = \x -> x
  let k = \x y -> x
eval one:
  id m =d> (\x -> x) m
=n*:w>
m
conf two : k
    [1,] <*= "" =~> m; other = k
eval -- no claim
  id`

func TestClaims(t *testing.T) {
	claims, err := Claims("t.lc", []byte(claimsText), Options{Syntax: Auto})
	require.NoError(t, err)
	var got []string
	for _, c := range claims {
		got = append(got, fmt.Sprint(c.Name, " ", c.Normal))
		for _, s := range c.Steps {
			written, err := s.Written(t.Context())
			require.NoError(t, err)
			p, err := s.Program(t.Context())
			require.NoError(t, err)
			at := s.Errorf("")
			got = append(got, fmt.Sprintf("%d:%d %s %v | %v", at.Line, at.Column, s.Relation, written.Term(), p.Term()))
		}
	}
	const list = `(\p. p (\f. \x. f x) (\t. \f. f))`
	assert.Equal(t, []string{
		"one true", `3:1  id m | (\x. x) m`, `4:8 =d> (\x. x) m | (\x. x) m`, "5:1 =n*:w> m | m",
		"two false", `7:1  k ` + list + ` | (\x. \y. x) ` + list, `8:10 <*= \t. \f. f | \t. \f. f`, "8:17 =~> m | m",
	}, got)

	assert.Equal(t, []string{"id m", `(\x -> x) m`, "k\n    [1,]", "m"},
		[]string{claims[0].Steps[0].Text(), claims[0].Steps[1].Text(), claims[1].Steps[0].Text(), claims[1].Steps[2].Text()})

	_, err = Claims("t.lc", []byte("eval a : m\nconf a : m"), Options{})
	assert.ErrorContains(t, err, "t.lc:2:1: there are two claims named `a`; the first is on line 1")
}

func TestOtherReadersPassOverClaims(t *testing.T) {
	reading, said := read(claimsText, Options{Syntax: Auto})
	assert.Equal(t, []string{`eval (\x. x)`, ""}, []string{reading, said})
	reading, said = read("a = \\b. b\neval c : lost =~> 99999999\neval c : a\na", Options{Syntax: Auto, Free: WarnOfFree})
	assert.Equal(t, []string{`\b. b`, ""}, []string{reading, said})
	assert.Equal(t, []string{"3 b"}, streamed(trickle("a = b\neval c : a =~> b\na\nconf d : a\n"), Options{Syntax: Auto}))
}

func TestTheWordsOfClaimsStayNames(t *testing.T) {
	for src, want := range map[string]string{
		`eval x := x; eval`:          `\x. x`,
		`eval = \conf. conf; eval a`: `(\conf. conf) a`,
		`lambda eval x: x`:           `\eval. \x. x`,
		`lambda a, conf x: x`:        `\a. \conf. \x. x`,
		`eval lambda x: x`:           `eval (\x. x)`,
		`a =b> c; a`:                 `b> c`,
	} {
		reading, _ := read(src, Options{})
		assert.Equal(t, want, reading, src)
	}
}

func TestElsasFilesAreRead(t *testing.T) {
	if os.Getenv("LKVM_ELSA") == "" {
		t.Skip("LKVM_ELSA does not name a checkout of elsa")
	}
	files, err := filepath.Glob(filepath.Join(os.Getenv("LKVM_ELSA"), "tests", "*", "*.lc"))
	require.NoError(t, err)
	require.NotEmpty(t, files)
	for _, name := range files {
		data, err := os.ReadFile(name)
		require.NoError(t, err)
		claims, err := Claims(name, data, Options{Syntax: Auto})
		if strings.HasPrefix(filepath.Base(name), "dup") {
			assert.Regexp(t, "defined twice|two claims", err, name)
		} else if assert.NoError(t, err, name) {
			text := "\n" + string(data)
			assert.Len(t, claims, strings.Count(text, "\neval ")+strings.Count(text, "\nconf "), name)
		}
	}
}
