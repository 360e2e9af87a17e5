package viewer

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"regexp"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/steps"
	"lkvm/cmd/internal/trace"
	"lkvm/compiler"
)

func load(t *testing.T, name, text string) Program {
	p, err := compiler.Load(name, []byte(text), compiler.Options{Syntax: compiler.Auto, Spans: true})
	require.NoError(t, err)
	return Program{Program: p, Name: name, Data: []byte(text)}
}

func TestSubtermsAreFoundInTheSource(t *testing.T) {
	for source, want := range map[string][]string{
		`(\x y. x (y y)) a`:                     {`(\x y. x (y y)) a`, `\x y. x (y y)`, `y. x (y y)`, `x (y y)`, `x`, `y y`, `y`, `y`, `a`},
		"id = λx. x\r\nf (id) id":               {`f (id) id`, `f (id)`, `f`, `λx. x`, `x`},
		"{- 😀 ( -} (f -- )\n 0)":                {"f -- )\n 0", `f`, `0`, `0`, `0`},
		`λsz.s(sz)`:                             {`λsz.s(sz)`, `z.s(sz)`, `s(sz)`, `s`, `sz`, `s`, `z`},
		`λλ1 (λ0)`:                              {`λλ1 (λ0)`, `λ1 (λ0)`, `1 (λ0)`, `1`, `λ0`, `0`},
		`$\lambda x.\,x\;y$`:                    {`\lambda x.\,x\;y`, `x\;y`, `x`, `y`},
		"((lambda (x) ; (\n x) y)":              {"(lambda (x) ; (\n x) y", "lambda (x) ; (\n x", `x`, `y`},
		"f -- not (define x)\n a -- b":          {"f -- not (define x)\n a", `f`, `a`},
		"id = \\x. x -- (define \nf -- id\n id": {"f -- id\n id", `f`, `\x. x`, `x`},
		`let k = a in k`:                        {`let k = a in k`, `let k = a in k`, `k`, `a`},
		`f {- {- ) -} ( -} (g (h)) # )`:         {`f {- {- ) -} ( -} (g (h))`, `f`, `g (h)`, `g`, `h`},
	} {
		p := load(t, "test.lam", source)
		files := p.files()
		m, text := newSourceMap(p.Program, files), utf16.Encode([]rune(files[0].Text))
		var got []string
		for addr := range uint32(len(p.Code)) {
			s := m.at(addr)
			got = append(got, string(utf16.Decode(text[s.Start:s.End])))
		}
		assert.Equal(t, want, got, source)
	}
}

type recording[Frame any] struct {
	Header header
	Frames []Frame
	End    ending
}

// A transition is the part of a traceFrame that the tests read.
type transition struct {
	Rule  string
	Costs []cost
}

// recordingIn returns that of a saved page, which ends where a browser would end it.
func recordingIn[Frame any](t *testing.T, document string) (r recording[Frame]) {
	_, data, _ := strings.Cut(document, recordingStart)
	data, _, _ = strings.Cut(data, "<")
	require.NoError(t, json.Unmarshal([]byte(data), &r))
	assert.True(t, strings.HasSuffix(document, "</html>\n"))
	return r
}

func TestEveryMachineIsSaved(t *testing.T) {
	const markup = `</script><!--"'&`
	p := load(t, "<b>.lam", "-- "+markup+"\n(\\x. x x) ((\\y. y) (\\z. z))")
	for _, way := range run.Ways() {
		var document strings.Builder
		outcome, err := SaveTrace(t.Context(), &document, p, trace.Options{Machine: way.Machine, Strategy: way.Strategy, Target: way.Target})
		require.NoError(t, err)
		r := recordingIn[transition](t, document.String())
		assert.Equal(t, []file{{"<b>.lam", string(p.Data)}}, r.Header.Files)
		assert.Equal(t, ending{"done", "the run is done"}, r.End)
		last := len(r.Frames) - 1
		assert.Equal(t, outcome.Transitions.Beta, r.Frames[last].Costs[0].Count)
		for _, frame := range r.Frames[:last] {
			assert.Contains(t, r.Header.Machine.Rules, frame.Rule, way)
		}
	}
}

func TestALimitLeavesAWholePage(t *testing.T) {
	p := load(t, "grows.lam", `(\x. x x x) (\x. x x x)`)
	var document strings.Builder
	_, err := SaveSteps(t.Context(), &document, p, steps.Options{Rows: 2})
	require.NoError(t, err)
	r := recordingIn[stepsFrame](t, document.String())
	assert.Equal(t, rows.Exhausted, r.End.Status)
	require.Len(t, r.Frames, 3)
	assert.Equal(t, []string{"", "", "(λx. x x x)", " ", "(λx. x x x)", "", " (λx. x x x)"}, r.Frames[1].Pieces)

	stopped, stop := context.WithCancel(t.Context())
	stop()
	document.Reset()
	_, err = SaveTrace(stopped, &document, p, trace.Options{})
	require.NoError(t, err)
	assert.Equal(t, "interrupted after 0 beta steps", recordingIn[transition](t, document.String()).End.Message)
}

func TestARefusalWritesNothing(t *testing.T) {
	var document strings.Builder
	_, err := SaveSteps(t.Context(), &document, load(t, "x.lam", "x"), steps.Options{Strategy: run.ByNeed})
	assert.Error(t, err)
	assert.Empty(t, document.String())
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("the disk is full") }

func TestAFailedWriteEndsTheRun(t *testing.T) {
	_, err := SaveTrace(t.Context(), fullDisk{}, load(t, "omega.lam", `(\x. x x) (\x. x x)`), trace.Options{Rows: rows.All})
	assert.EqualError(t, err, "the disk is full")
}

// A saved page joins the modules into one script.
func TestScriptsCanBeJoined(t *testing.T) {
	names, err := fs.Glob(Files(), "*.js")
	require.NoError(t, err)
	declared := map[string]string{}
	for _, name := range names {
		text, err := fs.ReadFile(Files(), name)
		require.NoError(t, err)
		assert.NotRegexp(t, `(?im)</script|<!--|^import [^;]*$`, string(text), name)
		for _, match := range regexp.MustCompile(`(?m)^(?:export )?(?:async )?(?:function\*?|class|const|let) (\w+)`).FindAllSubmatch(text, -1) {
			assert.Empty(t, declared[string(match[1])], "%s declares %s again", name, match[1])
			declared[string(match[1])] = name
		}
	}
	assert.Contains(t, declared, "showSavedPage")
}
