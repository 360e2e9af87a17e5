package tests

import (
	"go/parser"
	"go/token"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// layers says what the packages in each folder may import, besides each other and the top-level internal.
// A package belongs to the longest folder here that holds it.
var layers = map[string][]string{
	"internal":          {},
	"internal/facts":    {"asm"},
	"internal/lower":    {"term"},
	"internal/termtest": {"term"},
	"term":              {},
	"heap":              {},
	"asm":               {"term", "internal/lower"},
	"machines":          {"term"},
	"compiler":          {"asm", "term"},
	"vm/internal":       {"asm", "heap", "term", "internal/lower"},
	"vm":                {"vm/internal", "asm", "heap", "term", "internal/lower"},
	"cmd/internal":      public,
	"cmd/lkvm":          append([]string{"cmd/internal"}, public...),
	"cmd/playground":    append([]string{"cmd/internal"}, public...),
	"cmd/release":       {},
}

var public = []string{"term", "heap", "asm", "machines", "compiler", "vm"}

// layerOf returns the key of layers for a folder, or "." if there is none.
func layerOf(folder string) string {
	for folder != "." && layers[folder] == nil {
		folder = path.Dir(folder)
	}
	return folder
}

func TestImportsRunOneWay(t *testing.T) {
	defaultBuildOnly(t)
	files, err := sources()
	require.NoError(t, err)
	seen := map[string]bool{}
	for _, name := range files {
		if path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || strings.HasPrefix(name, "tests/") || strings.HasPrefix(name, "tools/") {
			continue
		}
		layer := layerOf(path.Dir(name))
		require.Contains(t, layers, layer, "%s is in no layer", name)
		seen[layer] = true
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, name), nil, parser.ImportsOnly)
		require.NoError(t, err)
		for _, spec := range file.Imports {
			if folder, ours := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "lkvm/"); ours {
				to := layerOf(folder)
				assert.True(t, to == layer || to == "internal" || to == "internal/facts" && slices.Contains(layers[layer], "asm") || slices.Contains(layers[layer], to), "%s may not import lkvm/%s", name, folder)
			}
		}
	}
	assert.True(t, seen["vm/internal"], "the sources were not found")
}
