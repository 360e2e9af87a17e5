package term

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestSizeAgreesWithBigArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var b Builder
	b.Free("y")
	sizes := []*big.Int{big.NewInt(1)}
	for n := 1; n < 8000; n++ {
		left, right := max(n-1-random.IntN(3), 0), max(n-1-random.IntN(3), 0)
		if n%7 == 0 {
			right = random.IntN(n)
		}
		size := new(big.Int).Add(sizes[left], sizes[0])
		if n%5 == 0 {
			b.Lam(b.Bind("x"), Node(left))
		} else {
			b.App(Node(left), Node(right))
			size.Add(size, sizes[right])
		}
		sizes = append(sizes, size)
	}
	require.Greater(t, sizes[len(sizes)-1].BitLen(), 2048, "must take several rounds")
	for n := 0; n < len(sizes); n += 1 + n/50 {
		require.Equal(t, sizes[n].String(), b.Term(Node(n)).Size().String(), "node %d", n)
	}
}

func TestSizeAtWordBoundaries(t *testing.T) {
	for _, bits := range []int{31, 32, 33, 63, 64, 65, 1023, 1024, 1025} {
		var b Builder
		n := doubled(&b, b.Free("y"), bits-1)
		power := new(big.Int).Lsh(big.NewInt(1), uint(bits))
		assert.Equal(t, power.String(), b.Term(b.Lam(b.Bind("x"), n)).Size().String())
	}
}

func TestSmallTermInLargeBuilder(t *testing.T) {
	var b Builder
	x := b.Bind("x")
	early := b.Var(x)
	b.App(b.Lam(b.Bind("redex"), early), doubled(&b, b.Free("y"), 100_000))
	u := b.Term(b.Lam(x, doubled(&b, early, 2)))
	assert.Equal(t, 4, u.dense().graph.Len())
	assert.Equal(t, 4, u.Nodes())
	assert.Equal(t, "8", u.Size().String())
	assert.Equal(t, `\x. x x (x x)`, u.String())
	assert.True(t, u.IsNormal())
}

func TestInspection(t *testing.T) {
	for _, c := range []struct {
		text                      string
		numeral                   uint64
		isNumeral, value, isValue bool
	}{
		{`\f. \x. x`, 0, true, false, true},
		{`\f. \x. f`, 0, false, true, true},
		{`\f. \x. f (f x)`, 2, true, false, false},
		{`\f. \f. f (f f)`, 0, false, false, false},
		{`\f. \x. f (f y)`, 0, false, false, false},
		{`\f. f`, 0, false, false, false},
	} {
		numeral, isNumeral := read(c.text).Numeral()
		value, isValue := read(c.text).Bool()
		assert.Equal(t, c.numeral, numeral, c.text)
		assert.Equal(t, []bool{c.isNumeral, c.value, c.isValue}, []bool{isNumeral, value, isValue}, c.text)
	}
	assert.False(t, read(`\x. x ((\y. y) x)`).IsNormal())
	assert.True(t, read(`let unused = (\y. y) x in x (\y. y)`).IsNormal())
}

// Redirecting one variable keeps the shape, which is where sharing could mislead.
func TestEqualAgreesWithUnfolding(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	answers := map[bool]int{}
	for seed := range uint64(5000) {
		u := randomTerm(seed, 1+int(seed%30))
		var b Builder
		copies := map[Binder]Binder{}
		var unfold func(s Term, scope []Binder) Node
		unfold = func(s Term, scope []Binder) Node {
			switch {
			case s.Kind() == App:
				return b.App(unfold(s.Fun(), scope), unfold(s.Arg(), scope))
			case s.Kind() == Lam:
				x := b.Bind("v")
				copies[s.Binder()] = x
				return b.Lam(x, unfold(s.Body(), append(scope, x)))
			case len(scope) > 0 && random.IntN(10) == 0:
				return b.Var(scope[random.IntN(len(scope))])
			case s.Kind() == Var:
				return b.Var(copies[s.Binder()])
			}
			return b.Free(s.Name())
		}
		v := b.Term(unfold(u, nil))
		want := canonical(u) == canonical(v)
		answers[want]++
		require.Equal(t, want, Equal(u, v), "%v and %v", u, v)
		require.Equal(t, want, Equal(v, u), "%v and %v", v, u)
		other := randomTerm(seed+30, 1+int(seed%30))
		require.Equal(t, canonical(u) == canonical(other), Equal(u, other))
	}
	assert.Greater(t, min(answers[true], answers[false]), 500)
}

func TestEqualDoesNotUnfoldOpenNodes(t *testing.T) {
	tower := func(pick int) Term {
		var b Builder
		outer := [2]Binder{b.Bind("x"), b.Bind("y")}
		n := b.Var(outer[pick])
		for range 1000 {
			n = b.App(n, b.Lam(b.Bind("z"), n))
		}
		return b.Term(b.Lam(outer[0], b.Lam(outer[1], n)))
	}
	assert.True(t, Equal(tower(0), tower(0)))
	assert.False(t, Equal(tower(0), tower(1)))
	assert.False(t, Equal(tower(0), Term{}))
}
