package compiler

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

const plainText = "import \"prelude\" -- déjà vu\ncafé = λx x'. fix\n  x' x\ncafé I\n"

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	out, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return out
}

func TestTextAsItIsReallySaved(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(plainText) }
	want := compile(t, plainText)
	for name, src := range map[string]string{
		"byte-order mark":     "\uFEFF" + plainText,
		"UTF-16LE":            encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), plainText),
		"UTF-16BE":            encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), plainText),
		"UTF-16LE, no mark":   encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), plainText),
		"UTF-16BE, no mark":   encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plainText),
		"UTF-32":              encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), plainText),
		"CRLF":                replace("\n", "\r\n"),
		"CR":                  replace("\n", "\r"),
		"DOS end":             plainText + "\x1a",
		"tabs":                replace(" ", "\t"),
		"no-break spaces":     replace(" ", "\u00a0"),
		"zero-width spaces":   replace(" ", " \u200b", "\n", "\u200b\n\u200b"),
		"zero-width only":     replace("x x'", "x\u200bx'"),
		"soft hyphen":         replace("café I", "ca\u00adfé I"),
		"decomposed accents":  replace("café I", norm.NFD.String("café I")),
		"mathematical":        replace("λx", "𝜆𝑥"),
		"curly primes":        replace("x'.", "x′.", "x' ", "x’ "),
		"curly quotes":        replace(`"prelude"`, "“prelude”"),
		"ligature":            replace("fix", "ﬁx"),
		"code page in a note": replace("déjà", "d\xe9j\xe0"),
	} {
		got := compile(t, src)
		assert.Equal(t, want.Code, got.Code, name)
		assert.Equal(t, want.Names, got.Names, name)
		assert.Equal(t, want.Defs, got.Defs, name)
	}
}

func TestWrongEncodingIsNamed(t *testing.T) {
	for _, src := range []string{
		encoded(t, charmap.Windows1253, "λx. x"),
		encoded(t, charmap.Windows1252, `\café. café`),
		"?x. x",  // λ, saved in a code page that lacks it
		"Î»x. x", // λ, read in one
	} {
		_, err := Compile("t.lam", []byte(src), Options{})
		assert.ErrorContains(t, err, "encoding", src)
	}
}

func TestEachNotationAsItIsReallySaved(t *testing.T) {
	for _, text := range []string{
		"K = λxy.x\nS = λxyz.xz\n  (yz)\nSKK\n",
		"λ λ 1\n  (1 0)\n",
		"(define (k x y) ; é\n  x)\n(k (λ (x) x))\n",
		"$(\\lambda x_{1}.\\ x_1)\n  \\quad y$\n",
		"let k x y =\n  x\nk (x => x)\n",
		"0100100010\n",
		"def k = [\"é\\n\", [],\n  [a,]] /* a\n note */\neval c : k\n  =~> k\nk\n",
		"(let* ((a x)\n  (b a))\n  (let ((a b)) a))\n",
		"I ≡ λ x . x {\\displaystyle I\\equiv \\lambda x.x}\nI é {\\displaystyle I\\ \\mathrm {é} }\n",
		"\\begin{align}\n I &= \\lambda x _{1}.x_1 \\\\\n &I\\ a\n\\end{align}\n",
	} {
		want, _ := read(text, Options{Syntax: Auto})
		require.NotEmpty(t, want, text)
		for _, src := range []string{
			"\uFEFF" + text,
			encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text),
			encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), text),
			encoded(t, utf32.UTF32(utf32.BigEndian, utf32.UseBOM), text),
			strings.ReplaceAll(text, "\n", "\r\n"),
			strings.ReplaceAll(text, "\n", "\r"),
			strings.ReplaceAll(text, " ", "\t"),
			strings.ReplaceAll(text, " ", "\u00a0"),
			strings.ReplaceAll(text, "\n", " \u200b\n"),
			norm.NFD.String(text),
			"\n\n" + text + "\x1a",
		} {
			got, said := read(src, Options{Syntax: Auto})
			assert.Equal(t, want, got, "%q: %s", src, said)
		}
	}
}
