package fresh

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStyles(t *testing.T) {
	for style, want := range map[Style][]string{
		Digits:      {"y2", "y3", "y4", "y5"},
		Primes:      {"y''", "y'''", "y4", "y5"},
		Subscripts:  {"y₂", "y₃", "y₄", "y₅"},
		Underscores: {"y_2", "y_3", "y_4", "y_5"},
	} {
		s := Supply{Style: style, Taken: Among([]string{"y1", "y'", "y₁", "y_1"})}
		assert.Equal(t, want, []string{s.Next("y"), s.Next("y"), s.Next("y"), s.Next("y")})
	}
}

func TestNoNameComesTwice(t *testing.T) {
	likes := []string{"x", "x1", "x_", "x1_", "x_1", "x'", "x₁", "", "a b", "+", "1"}
	for _, style := range []Style{Digits, Primes, Subscripts, Underscores} {
		s, made := Supply{Style: style, Taken: Among(likes)}, map[string]bool{}
		for i := range 20 * len(likes) {
			name := s.Next(likes[i%len(likes)])
			require.False(t, made[name], name)
			require.NotContains(t, likes, name)
			made[name] = true
		}
	}
}
