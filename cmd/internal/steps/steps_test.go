package steps

import (
	"context"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/internal/meter"
	"lkvm/internal/termtest"
	"lkvm/term"
)

const uncut = 1 << 20

func compile(t *testing.T, source string) *asm.Program {
	t.Helper()
	p, err := compiler.Compile("test", []byte(source), compiler.Options{})
	require.NoError(t, err, source)
	return p
}

func derive(t *testing.T, source string, o Options) *Derivation {
	t.Helper()
	d, err := New(t.Context(), compile(t, source), o)
	require.NoError(t, err)
	return d
}

func finish(d *Derivation) *Derivation {
	for d.Advance(context.Background()) {
	}
	return d
}

func present(t *testing.T, d *Derivation) term.Term {
	t.Helper()
	now, err := d.Term(t.Context())
	require.NoError(t, err)
	return now
}

// reaches checks a derivation against the result and the steps of a conformance case, if that has them.
func reaches(t *testing.T, source string, o Options, result string, beta uint64) {
	t.Helper()
	if result == "" {
		return
	}
	o.Rows = math.MaxUint64
	d := finish(derive(t, source, o))
	require.Equal(t, meter.Done, d.Status, source)
	assert.True(t, term.Equal(compile(t, result).Term(), present(t, d)), "%s %s", source, d.Describe())
	assert.True(t, o.Eta || beta == d.Beta, "%s %s takes %d steps, not %d", source, d.Describe(), beta, d.Beta)
}

func TestConformance(t *testing.T) {
	t.Parallel()
	for _, c := range termtest.Cases(t) {
		reaches(t, c.Term, Options{Target: run.WHNF}, c.WHNF, c.Beta)
		reaches(t, c.Term, Options{}, c.NF, c.NFBeta)
	}
	for _, c := range termtest.StrategyCases(t) {
		reaches(t, c.Term, Options{Target: run.HNF}, c.Head, c.HeadBeta)
		reaches(t, c.Term, Options{Strategy: run.ByValue, Target: run.WHNF}, c.Value, c.ValueBeta)
		reaches(t, c.Term, Options{Strategy: run.ByValue}, c.ValueNF, c.ValueNFBeta)
		reaches(t, c.Term, Options{Strategy: run.Applicative}, c.Applicative, c.ApplicativeBeta)
		reaches(t, c.Term, Options{Eta: true}, c.EtaNF, 0)
	}
}

var ways = []struct {
	Options
	step termtest.Stepper
}{
	{Options{Target: run.WHNF}, termtest.Step},
	{Options{Target: run.HNF}, termtest.StepHead},
	{Options{Eta: true}, termtest.StepNormal},
	{Options{Strategy: run.ByValue, Target: run.WHNF, Eta: true}, termtest.StepValue},
	{Options{Strategy: run.ByValue}, termtest.StepValueNormal},
	{Options{Strategy: run.Applicative}, termtest.StepApplicative},
}

// randomProgram returns definitions and a term. Random terms have y both bound
// and free, so the definition of y tries the capture of a folded name, and of the variables in it.
func randomProgram(seed uint64) (definitions, main string) {
	if seed%3 > 0 {
		definitions = "y = " + strings.ReplaceAll(termtest.Random(seed+1, 5, true).String(), "y", "z") + ";"
	}
	return definitions, termtest.Random(seed, 6+int(seed%20), true).String()
}

var aName = regexp.MustCompile(`[^\\.() ]+`)

// Each line is read back as source, and held against an independent reducer.
func TestEachLineIsOneStepFromTheLast(t *testing.T) {
	t.Parallel()
	seeds := uint64(400)
	if os.Getenv("LKVM_LONG") != "" {
		seeds *= 10
	}
	met := map[string]int{}
	for seed := range seeds {
		way := ways[seed/3%uint64(len(ways))]
		definitions, main := randomProgram(seed)
		read := func(text string) term.Term { return compile(t, definitions+text).Term() }
		way.Rows, way.Width = 8, uncut
		d, history := derive(t, definitions+main, way.Options), []term.Term{read(main)}
		var last Row
		for row := range d.All(t.Context()) {
			where := fmt.Sprintf("seed %d, %s: %s%s, then %s", seed, d.Describe(), definitions, last.Text(), row.Text())
			before, now := history[len(history)-1], read(row.Text().String())
			require.Equal(t, last.Next, row.Rule, where)
			switch met[string(row.Rule)]++; row.Rule {
			case Beta:
				want, ok := way.step(before)
				require.True(t, ok && term.Equal(want, now), where)
				history = append(history, now)
			case Eta:
				require.True(t, term.Equal(before.Eta(), now.Eta()), where)
				require.EqualValues(t, before.Size().Int64()-3, now.Size().Int64(), where)
				history = append(history, now)
			default:
				require.True(t, term.Equal(before, now), where)
			}
			require.True(t, term.Equal(now, present(t, d)), where)

			for _, renamed := range row.Renamed {
				kept := aName.ReplaceAllStringFunc(row.Text().String(), func(name string) string {
					return map[bool]string{true: renamed.From, false: name}[name == renamed.To]
				})
				require.False(t, term.Equal(now, read(kept)), "no need to rename; %s", where)
				met["renaming"]++
			}
			if prefix, redex, suffix := last.Before, last.Redex(), last.After; row.Rule == Beta && definitions == "" {
				contracted, _ := termtest.Step(read(redex.String()))
				require.True(t, term.Equal(now, read(fmt.Sprintf("%s(%s)%s", prefix, contracted, suffix))), "another redex is marked; %s", where)
			}
			last = row
		}
		switch met[string(d.Status)]++; d.Status {
		case Cycle:
			require.True(t, term.Equal(history[d.Repeats], history[d.Step]), "seed %d", seed)
		case meter.Done:
			_, goesOn := way.step(history[d.Beta])
			require.False(t, goesOn, "seed %d", seed)
			require.True(t, !way.Eta || term.Equal(history[d.Beta].Eta(), history[d.Step]), "seed %d", seed)
		default:
			require.Equal(t, rows.Exhausted, d.Status)
		}
	}
	for _, what := range []string{"beta", "eta", "unfold", "renaming", "done", "cycle"} {
		assert.Positive(t, met[what], what)
	}
}

func texts(d *Derivation) (lines []string) {
	for row := range d.All(context.Background()) {
		before, redex, after := row.Before, row.Redex(), row.After
		text := row.Text().String()
		if redex.Len() > 0 {
			text = fmt.Sprintf("%s«%s»%s", before, redex, after)
		}
		lines = append(lines, strings.TrimSuffix(text+" -- "+row.Note(), " -- "))
	}
	return lines
}

func TestDerivations(t *testing.T) {
	for _, c := range []struct {
		source string
		Options
		want []string
	}{
		{`(\x y. x y) y`, Options{}, []string{`«(\x. \y. x y) y»`, `\y'. y y' -- rename y to y' to avoid capture; normal form`}},
		{`(\x. (\y. y) x) y`, Options{Rows: 1}, []string{`«(\x. (\y. y) x) y»`, `«(\y. y) y»`}},
		{`\y y'. (\x y. x y') y`, Options{}, []string{`\y. \y'. «(\x. \y. x y') y»`, `\y. \y'. \y''. y y' -- rename y to y'' to avoid capture; normal form`}},
		{`I = \x. x; no = I I; (\x y. x) I no`, Options{}, []string{
			`«(\x. \y. x) I» no`, `«(\y. I) no»`, `«I»`, `\x. x -- unfold I; normal form`}},
		{`K = \x y. x; f K 0`, Options{}, []string{`f K 0`, `f (\x. \y. x) (\f. \x. x) -- unfold K, 0; normal form`}},
		{`I = \x. x; (\x y. x) I`, Options{Target: run.WHNF}, []string{`«(\x. \y. x) I»`, `\y. I -- weak head normal form`}},
		{`K = \x y. x; (\K. K) K`, Options{Rows: 1, Target: run.HNF}, []string{`«(\K. K) K»`, `«K»`, `\x. \y. x -- unfold K; head normal form`}},
		{`a = \u. x; \x. a x`, Options{}, []string{
			`\x. «a» x`, `\x'. «(\u. x) x'» -- unfold a; rename x to x' to avoid capture`, `\x'. x -- normal form`}},
		{`K = \x y. x; a = K; \K. a`, Options{}, []string{`\K. a`, `\K. \x. \y. x -- unfold a; normal form`}},
		{`K = \x y. x; a = K; \K. a K`, Options{Rows: 1, Target: run.HNF}, []string{
			`\K. «a» K`, `\K'. «K» K' -- unfold a; rename K to K' to avoid capture`,
			`\K'. «(\x. \y. x) K'» -- unfold K`, `\K'. \y. K' -- head normal form`}},
		{`let i = \x. x in i`, Options{}, []string{`«(\i. i) (\x. x)»`, `\x. x -- normal form`}},
		{`(\u. (\x. x x) (\y. y y)) a`, Options{}, []string{
			`«(\u. (\x. x x) (\y. y y)) a»`, `«(\x. x x) (\y. y y)»`, `(\y. y y) (\y. y y) -- repeats step 1, so it never ends`}},
		{`(\x. y) (a ((\z. z) b))`, Options{Strategy: run.ByValue, Target: run.WHNF, Lambda: true}, []string{
			`(λx. y) (a («(λz. z) b»))`, `«(λx. y) (a b)»`, `y -- weak normal form`}},
		{`\x y. f x y`, Options{Eta: true}, []string{`\x. «\y. f x y»`, `«\x. f x»`, `f -- beta-eta normal form`}},
		{`f a b c d e f g h i j k l m ((\x. x x (x x x x x) x x x) (g (g (g (g (g a)))))) n o p q r s t u v w`, Options{Width: 50, Rows: 1}, []string{
			`… k l m («(\x. x x (x …)) (g (g (g (…))))») n o …`, `f a b c d e f g h i j k l m (g (g (g (g (g a))))…) -- normal form`}},
	} {
		assert.Equal(t, c.want, texts(derive(t, c.source, c.Options)), c.source)
	}
}

func TestTwoThingsOfOneName(t *testing.T) {
	p, err := asm.Assemble("test", []byte("GRAB x\nGRAB x\nACCESS 1"))
	require.NoError(t, err)
	d, err := New(t.Context(), p, Options{})
	require.NoError(t, err)
	assert.Equal(t, `\x. \x'. x`, d.Row().Text().String())

	lines := texts(derive(t, `import "prelude"; true = a; iszero true`, Options{Target: run.WHNF}))
	assert.True(t, slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, "true'") }), lines)
}

func TestEveryWidthIsKept(t *testing.T) {
	source := `import "prelude"; été漢字 (mul 3 (succ 2)) (pair 1 2)`
	for width := 20; width < 90; width += 3 {
		for row := range derive(t, source, Options{Width: width}).All(t.Context()) {
			require.LessOrEqual(t, row.Text().Width(), width, row.Text())
		}
	}
}

func TestLargeTerms(t *testing.T) {
	const depth = 10_000
	deep := strings.Repeat(`f (\x. `, depth) + `(\y. y) x` + strings.Repeat(")", depth)
	assert.Equal(t, `…\x. f (\x. «(\y. y) x»))))))))))))…`, texts(derive(t, deep, Options{Width: 34}))[0])

	explodes := strings.Repeat(`(\x. x x) (`, 200) + "a" + strings.Repeat(")", 200)
	d := finish(derive(t, explodes, Options{Strategy: run.ByValue, Rows: 1000}))
	assert.Equal(t, Outcome{Status: meter.Done, Step: 200, Beta: 200}, d.Outcome)
	assert.True(t, d.Row().Text().IsCut())
	assert.Equal(t, 201, present(t, d).Size().BitLen())
}

func TestLimits(t *testing.T) {
	const grows = `(\x. x x x) (\x. x x x)`
	all := Options{Rows: math.MaxUint64}
	assert.Equal(t, Outcome{Status: rows.Exhausted, Step: 100, Beta: 100}, finish(derive(t, grows, Options{})).Outcome)

	all.Limits = meter.Limits{MaxSteps: new(uint64(7))}
	assert.Equal(t, Outcome{Status: meter.MaxSteps, Step: 7, Beta: 7}, finish(derive(t, grows, all)).Outcome)

	all.Limits = meter.Limits{MaxMemory: 100_000}
	assert.Equal(t, meter.MaxMemory, finish(derive(t, grows, all)).Status)
	assert.Equal(t, meter.Done, finish(derive(t, `10 (\f. f) (\f. f) a`, all)).Status)
	_, err := New(t.Context(), compile(t, "1000"), all)
	assert.Equal(t, meter.MaxMemory, run.StatusOf(err))

	ctx, cancel := context.WithCancel(t.Context())
	d := derive(t, grows, Options{})
	cancel()
	assert.False(t, d.Advance(ctx))
	assert.Equal(t, meter.Interrupted, d.Status)
}

// A store looks at its limits once for each node that a loop visits, so its ticks measure the work.
func TestRenamingManyBindersTakesLinearWork(t *testing.T) {
	const binders = 1000
	var names strings.Builder
	for i := range binders {
		fmt.Fprintf(&names, " y%d", i)
	}
	for source, renamed := range map[string]int{
		`(\x YS. x) (f YS)`:                                    binders,
		`\YS. \z. (\x YS. x z) (f YS)`:                         binders,
		`d = f YS; \YS. d`:                                     binders,
		`(\x` + strings.Repeat(" y0", binders) + `. x) (f YS)`: 1,
	} {
		d := derive(t, strings.ReplaceAll(source, "YS", names.String()), Options{})
		require.True(t, d.Advance(t.Context()))
		assert.Len(t, d.Row().Renamed, renamed)
		assert.Less(t, int(d.store.ticks), 100*binders)
	}
}

func TestNameSets(t *testing.T) {
	var s store
	var thirds, fifths nameSet
	for n := range 400 {
		thirds, fifths = s.union(thirds, singleton(3*n)), s.union(singleton(5*n), fifths)
	}
	both := s.union(thirds, fifths)
	for n := range 3000 {
		require.Equal(t, n%3 == 0 && n < 1200 || n%5 == 0 && n < 2000, both.has(n), n)
	}
}
