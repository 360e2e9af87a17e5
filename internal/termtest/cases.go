package termtest

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// A Case is a term with the answers of an independent reducer.
type Case struct {
	Term         string
	Size         int64
	WHNF         string
	Beta         uint64
	App          uint64
	Var          uint64
	EfficientVar uint64 `json:"efficient_var"`
	NF           string // empty if it is not known
	NFBeta       uint64 `json:"nf_beta"`
}

// Cases returns the conformance cases, to a test in any folder of the module.
func Cases(t testing.TB) []Case {
	root, err := os.Getwd()
	require.NoError(t, err)
	for root != filepath.Dir(root) {
		if _, err := os.Stat(filepath.Join(root, "go.mod")); err == nil {
			break
		}
		root = filepath.Dir(root)
	}
	data, err := os.ReadFile(filepath.Join(root, "tests", "testdata", "conformance", "cases.jsonl"))
	require.NoError(t, err)
	var cases []Case
	for line := range bytes.Lines(data) {
		var c Case
		require.NoError(t, json.Unmarshal(line, &c))
		cases = append(cases, c)
	}
	require.NotEmpty(t, cases)
	return cases
}
