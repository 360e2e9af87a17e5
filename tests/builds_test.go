package tests

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/heap"
)

// TestOtherBuilds runs the tests that build tags bear on, under each tag.
func TestOtherBuilds(t *testing.T) {
	defaultBuildOnly(t)
	if testing.Short() {
		t.Skip("builds lkvm three more times")
	}
	t.Parallel()
	_, err := sources()
	require.NoError(t, err)
	for _, tag := range []string{"env_array", "env_skew", "checked"} {
		t.Run(tag, func(t *testing.T) {
			t.Parallel()
			program(t, "go", "test", "-tags", tag, "./heap", "./vm", "./tests").in(root).exits(0)
		})
	}
}

func TestVersionNamesTheBuild(t *testing.T) {
	assert.Contains(t, lkvm(t, "version").output(), "\nenvironments: "+heap.Env+"\n")
	assert.Equal(t, heap.Env, record(t, lkvm(t, "exec", "-e", "x", "--json").output()).Env)
}
