package check

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/compiler"
	"lkvm/internal/meter"
)

func within(steps uint64) Options { return Options{Limits: meter.Limits{MaxSteps: &steps}} }

// checked returns what is found of the one claim of a text.
func checked(t *testing.T, text string, o Options) Claim {
	t.Helper()
	claims, err := Read("t.lam", []byte(text), compiler.Options{})
	require.NoError(t, err, text)
	require.Len(t, claims, 1, text)
	return Check(t.Context(), claims[0], o)
}

const definitions = `id = \x. x; k = \x y. x; open = y; one = \f x. f x
w = (\x. x x) (\x. x x); grow = (\x. x x x) (\x. x x x); fix = \f. (\x. f (x x)) (\x. f (x x))
`

func TestVerdicts(t *testing.T) {
	for verdict, claims := range map[Verdict]string{
		Holds: `
			m
			2 =a> \s z. s (s z)
			2 =d> \f x. f (f x)
			\y. open =a> \z. open =d> \z. y
			(\x. [x,]) p =b> [p,]
			2 f =b> \x. f (f x)
			(\x. x x) (\x. x x) =b> (\x. x x) (\x. x x)
			(\x. x x) (\y. y y) =b> (\y. y y) (\y. y y)
			(\a. a) ((\b. b) m) =b> (\a. a) m
			(\a. a) ((\b. b) m) =b> (\b. b) m
			(\x y. y) y =b> \y. y
			\z. (\x y. x) z <b= (\u. u) (\z. (\x y. x) z)
			f <e= \x. f x
			k a (id b) =n> (\y. a) (id b) =p> (\y. a) b
			k a w =~> a
			k a w =n*> a
			k a (id b) =p*> (\y. a) b
			fix f =*> f (f (f ((\x. f (x x)) (\x. f (x x)))))
			f grow (id a) =*> f grow a
			k grow a (id b) =*> grow b
			(\u. u (id a)) (k (id b)) grow =*> id b grow
			(\x. x x) (id m) =*> m (id m)
			w =*> w =n*> w =p*> w
			f (id a) =a:h> f (id a)
			\x. id x =d:w> \x. id x
			(\x. x) a =b:s> a`,
		Fails: `
			id =a> \x. x
			id =d> \y. y
			\y. open =d> \y. y
			\y. open =d> \y'. y
			(\x y. x y) y =b> \y'. y y'
			(\x y. x y) y =n> \y'. y y'
			(\x y. y) a =b> \z. z
			m =b> m
			(\x. x) m =b> (\x. x) m
			(\x. x) a ((\x. x) b) =b> a b
			(\x. x x) (\y. y y) =b> (\x. x x) (\y. y y)
			one =e> \f. f
			\x. f x =b> f
			(\x. x) a =e> a
			m =n> m
			k a (id b) =n*> (\y. a) b
			k a w =p*> a
			w =*> m
			f w =n*> f m
			w =*> id m
			(\x. x x) (id m) =*> id m m m
			f grow a =*> f (id id) b
			fix f =~> m
			id m =~> id m
			\x. f x =~> f
			f (id a) =a:w> f (id a)
			\x. id x =a:h> \x. id x
			grow =*> id m =b> n`,
		Undecided: `
			grow =~> m
			w =~> w
			grow =*> m
			grow =*> id m
			grow =n*> id m
			k a grow =p*> a`,
		Error: `99999999 =a> m`,
	} {
		for claim := range strings.Lines(strings.TrimSpace(claims)) {
			assert.Equal(t, verdict, checked(t, definitions+"conf c : "+claim, within(300)).Verdict, claim)
		}
	}
}

func TestADefinedNumeralIsADefinition(t *testing.T) {
	assert.Equal(t, Fails, checked(t, `0 = \s z. z; conf c : 0 f =b> \z. z`, Options{}).Verdict)
	assert.Equal(t, Holds, checked(t, `0 = \s z. z; conf c : 0 f =n> \z. z`, Options{}).Verdict)
}

func TestHelp(t *testing.T) {
	for claim, want := range map[string]string{
		`(\x. x x) ((\y. y) m) =b> m m`: `the right side does not follow from the left by one beta step
one beta step gives:
          (\x. x x) ((\y. y) m)
          ^^^^^^^^^^^^^^^^^^^^^
      =b> (\y. y) m ((\y. y) m)
or:
          (\x. x x) ((\y. y) m)
                     ^^^^^^^^^
      =b> (\x. x x) m
'=*>' holds between these two terms`,
		`\y. (\x y. x y) y =b> \y y. y y`: `the step would capture 'y'; first rename the binder 'y' with '=a>'
for example:
          \y. (\x. \y. x y) y
              ^^^^^^^^^^^^^^^
      =a> \y. (\x. \y'. x y') y
      =b> \y. \y'. y y'`,
		`k y =n> \z. y`: `the step would capture 'y'; first rename the binder 'y' with '=a>'
for example:
          (\x. \y. x) y
          ^^^^^^^^^^^^^
      =a> (\x. \y'. x) y
      =n> \y'. y`,
		`(\x y. x) a =b> \z. a`: `the step also renames a binder, which only '=a>' may do
with its names kept, the step is:
          (\x. \y. x) a
          ^^^^^^^^^^^^^
      =b> \y. a`,
		`f id k =d> f id (\x y. y)`: `the two sides differ, with their definitions unfolded
they first differ here:
    left: f id (\x. \y. x)
                        ^
   right: f id (\x. \y. y)
                        ^`,
		`f id =d> f (\y. y)`: `the two sides name a binder differently, and '=d>' renames nothing; use '=a>' for that
they first differ here:
    left: f (\x. x)
             ^^^^^
   right: f (\y. y)
             ^^^^^`,
		`2 2 =~> 3`: `the right side is not the normal form of the left
once they are reduced, the two sides differ under \x x1, then in the argument (3 times):
    left: x x1
   right: x1`,
		`m =*> id m`: `the right side does not follow from the left by beta steps
the two sides are beta-equal, but these steps do not lead from one to the other
'<*=' holds between these two terms`,
		`f k (id m)`: `the last term is not a normal form; go on, or write 'conf' in place of 'eval'
this redex is left:
          f k (id m)
               ^^^^`,
	} {
		f := checked(t, definitions+"eval c : "+claim, Options{}).Worst()
		assert.Equal(t, want, strings.ReplaceAll(strings.Join(append([]string{f.Message}, f.Help...), "\n"), "`", "'"), claim)
	}
}

func TestEachStepHasItsVerdict(t *testing.T) {
	c := checked(t, definitions+"eval c : grow\n =~> id  m\n =b> m\n =a> m", within(100))
	var got []string
	for _, s := range c.Steps {
		got = append(got, fmt.Sprintf("%d:%d %s %s: %s %s", s.Line, s.Column, s.Relation, s.Term, s.Verdict, s.Reason))
	}
	assert.Equal(t, []string{"4:2 =~> id  m: undecided max-steps", "5:2 =b> m: fails invalid", "6:2 =a> m: holds "}, got)
	assert.Equal(t, []any{Fails, "grow", Holds, 5}, []any{c.Verdict, c.Term, c.End.Verdict, c.Worst().Line})
}

func TestTheStepsOfAClaimShareItsLimit(t *testing.T) {
	const claim = definitions + `eval c : id (id (id (id m))) =n> id (id (id m)) =p*> id (id m) =*> id m =~> m`
	assert.Equal(t, Undecided, checked(t, claim, within(3)).Verdict)
	c := checked(t, claim, within(4))
	assert.Equal(t, []any{Holds, uint64(4)}, []any{c.Verdict, c.Beta})
}

// Whatever limit is met, and however early, a false claim does not hold and a true one does not fail.
func TestALimitGivesNoVerdict(t *testing.T) {
	for claim, wrong := range map[string]Verdict{
		`20 id =d> 20 (\x. x)`: Fails, `20 id =d> 21 id`: Holds, `(\x. x) 20 =b> 20`: Fails, `(\x. x) 20 =b> 21`: Holds,
		`20 id =*> \x. id x`: Fails, `20 id =*> \x. id m`: Holds, `20 id =p*> \x. id x`: Fails, `20 id =n*> \x. id m`: Holds,
		`20 id =~> id`: Fails, `20 id =~> k`: Holds, `f (20 id) =a:w> f (20 id)`: Holds,
	} {
		claims, err := Read("t.lam", []byte(definitions+"conf c : "+claim), compiler.Options{})
		require.NoError(t, err)
		for memory := int64(100); memory < 200_000; memory += memory / 4 {
			assert.NotContains(t, []Verdict{wrong, Error}, Check(t.Context(), claims[0], Options{Limits: meter.Limits{MaxMemory: memory}}).Verdict, "%s in %d", claim, memory)
		}
		ended, end := context.WithCancel(t.Context())
		end()
		assert.Equal(t, Undecided, Check(ended, claims[0], Options{}).Verdict, claim)
	}
}

func TestHugeTermsAreNotUnfolded(t *testing.T) {
	var b strings.Builder
	b.WriteString("a0 = \\x. x; b0 = \\x. x; c0 = \\y. y\n")
	for i := range 100 {
		fmt.Fprintf(&b, "a%d = f a%d a%[2]d; b%[1]d = f b%[2]d b%[2]d; c%[1]d = f b%[2]d c%[2]d\n", i+1, i)
	}
	for claim, want := range map[string]Verdict{
		`a100 =d> b100`: Holds, `a100 =d> c100`: Fails, `(\x. x) a100 =n> b100`: Holds, `(\x. x) a100 =p> c100`: Fails,
		`(\x. x) a100 =~> c100`: Holds, `(\x. x) a100 =*> a99`: Fails, `a100 =b> b100`: Fails,
	} {
		assert.Equal(t, want, checked(t, b.String()+"eval c : "+claim, Options{}).Verdict, claim)
	}
}

func TestALargeResultIsComparedAfterFewStepsOrMany(t *testing.T) {
	for claim, want := range map[string]Verdict{
		`13 2 =~> 8192`: Holds, `13 2 =~> 8191`: Fails, `19 2 id 8192 =~> 8192`: Holds, `19 2 id 8192 =~> 8193`: Fails, `9 9 9 =~> 8192`: Undecided,
	} {
		assert.Equal(t, want, checked(t, definitions+"eval c : "+claim, within(2_000_000)).Verdict, claim)
	}
}

func TestReadRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"":                           "has no claims",
		"-- eval a : m\nid = \\x. x": "has no claims",
		"conf a : m\nconf a : m":     "two claims named",
		"conf a : \\x. x =a> m":      "`m` is not defined",
	} {
		_, err := Read("t.lam", []byte(text), compiler.Options{Free: compiler.RefuseFree})
		assert.ErrorContains(t, err, want)
	}
}
