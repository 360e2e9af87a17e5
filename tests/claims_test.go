package tests

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The expected exit codes are model-labelled.
func TestClaims(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	count := 0
	for line := range strings.Lines(readFile(t, "testdata/conformance/claims.jsonl")) {
		var c struct {
			Text string
			Exit int
		}
		require.NoError(t, json.Unmarshal([]byte(line), &c))
		assert.Equal(t, c.Exit, lkvm(t, "check", tempFile(t, "claims.lc", c.Text), "--max-steps", "100000").wait(), c.Text)
		count++
	}
	assert.GreaterOrEqual(t, count, 25)
}

func TestTheClaimsOfThePreludeAndTheExamplesHold(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	files, err := filepath.Glob(filepath.Join(root, "examples", "*.lam"))
	require.NoError(t, err)
	files = slices.DeleteFunc(files, func(file string) bool { return strings.Contains(readFile(t, file), " --lines") })
	require.GreaterOrEqual(t, len(files), 12)
	_, stderr := lkvm(t, append([]string{"check", filepath.Join(root, "compiler", "prelude.lam")}, files...)...).exits(0)
	assert.Empty(t, stderr)
}

// LKVM_ELSA names a checkout of github.com/ucsd-progsys/elsa, whose tests lie in folders that name their verdicts.
func TestElsasVerdicts(t *testing.T) {
	dir := checkoutNamedBy(t, "LKVM_ELSA")
	for folder, want := range map[string]struct {
		exit     int
		outcomes []string
	}{
		"ok": {0, []string{"holds"}}, "invalid": {1, []string{"invalid"}}, "further": {1, []string{"unfinished"}},
		"dupdefn": {2, []string{"error"}}, "dupeval": {2, []string{"error"}},
		// Its first claim is an eval that ends in a redex, which elsa would refuse too if it came to an end.
		"timeout": {1, []string{"unfinished", "timeout"}},
	} {
		files, err := filepath.Glob(filepath.Join(dir, "tests", folder, "*.lc"))
		require.NoError(t, err)
		require.NotEmpty(t, files, folder)
		for _, file := range files {
			stdout, _ := lkvm(t, "check", file, "--json", "--timeout", "2s").exits(want.exit)
			var outcomes []string
			for line := range strings.Lines(stdout) {
				outcomes = append(outcomes, outcomeOf(t, line))
			}
			assert.Equal(t, want.outcomes, slices.Compact(outcomes), file)
		}
	}
}

// outcomeOf returns the first reason in a line of check's JSON, or else its verdict.
func outcomeOf(t *testing.T, line string) string {
	type finding struct{ Reason string }
	var claim struct {
		Verdict string
		Steps   []finding
		End     finding
	}
	require.NoError(t, json.Unmarshal([]byte(line), &claim))
	for _, f := range append(claim.Steps, claim.End) {
		if f.Reason != "" {
			return f.Reason
		}
	}
	return claim.Verdict
}
