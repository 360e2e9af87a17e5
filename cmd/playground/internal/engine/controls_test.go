package engine

import (
	"encoding/json"
	"maps"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLabelsAreThoseOfThePage(t *testing.T) {
	page, err := os.ReadFile("../../web/index.html")
	require.NoError(t, err)
	shown, tags := map[string]string{}, regexp.MustCompile(`<[^>]*>`)
	for _, label := range regexp.MustCompile(`(?s)<label[^>]* title="--([a-z-]+)"[^>]*>(.*?)</label>`).FindAllStringSubmatch(string(page), -1) {
		shown[label[1]] = strings.TrimSpace(tags.ReplaceAllString(label[2], ""))
	}
	assert.Equal(t, shown, labels)
}

func TestMessagesNameControls(t *testing.T) {
	const omega = `(\x. x x) (\x. x x)`
	for want, settings := range map[string]map[string]string{
		"read with “Notation: letters”":          {"term": "λxy.x"},
		"use “Prelude”":                          {"term": "mul 6 7"},
		"use “A term a line”":                    {"term": "a\nb"},
		"stopped by “Max steps” after 5":         {"term": omega, "max-steps": "5"},
		"stopped by “Max steps” after 6":         {"term": omega, "max-steps": "6", "task": "trace"},
		"stopped by “Max steps” after 7":         {"term": `(\x. x x x) (\x. x x x)`, "max-steps": "7", "task": "steps"},
		"stopped by “Max memory: 16MiB”":         {"term": `(\x. x x x) (\x. x x x)`},
		"“Stream” cannot go with “Stop at: nf”":  {"term": "x", "io": "bits", "to": "nf"},
		"“Stop at: nf” needs “Machine: vm, kam ": {"term": "x", "machine": "mam", "to": "nf"},
	} {
		job := map[string]string{"task": "run", "syntax": "auto", "max-memory": "16MiB"}
		maps.Copy(job, settings)
		request, err := json.Marshal(job)
		require.NoError(t, err)
		var replies strings.Builder
		Serve(request, func(reply []byte) { replies.Write(reply) })
		assert.Contains(t, replies.String(), want)
		assert.NotRegexp(t, `--[a-z]`, replies.String())
	}
}
