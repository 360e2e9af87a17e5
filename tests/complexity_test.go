package tests

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/heap"
)

func TestTheThreeBuildsBearOutThePaper(t *testing.T) {
	defaultBuildOnly(t)
	longOnly(t)
	t.Parallel()
	_, err := sources()
	require.NoError(t, err)
	var report struct {
		Experiments []struct {
			Name   string
			Series []struct {
				Machine, Env, Verdict string
				Work                  struct {
					Shape    string
					Exponent float64
				}
				Points []struct{ Work struct{ App uint64 } }
			}
		}
	}
	output := program(t, "go", "run", "./variants", "--json", "--timeout", "5m").output()
	require.NoError(t, json.Unmarshal([]byte(output), &report))

	var holding []string
	for _, e := range report.Experiments {
		for _, s := range e.Series {
			if e.Name == "space" {
				assert.Equal(t, "holds", s.Verdict, "space on %s", s.Machine)
			} else if s.Verdict == "holds" {
				holding = append(holding, strings.TrimSuffix(e.Name+" on "+s.Machine+", "+s.Env, ", "))
			}
		}
	}
	assert.ElementsMatch(t, []string{
		"wide on kam, list", "wide on kam, array", "wide on kam, skew",
		"deep on kam, list", "deep on kam, array", "deep on kam, skew",
		"chain on mam", "chain on kam, list", "chain on kam, array", "chain on kam, skew", "chain on efficient-mam",
		"explode on searching", "explode on mam", "micro on micro", "micro on mam",
		"explode-nf on kam, list", "explode-nf on kam, list",
	}, holding)

	wide, deep := report.Experiments[0].Series, report.Experiments[1].Series
	assert.EqualValues(t, 132_353, wide[0].Points[3].Work.App)
	assert.EqualValues(t, 67_768_062, wide[1].Points[3].Work.App)
	assert.InDelta(t, 1, wide[0].Work.Exponent, 0.1)
	assert.InDelta(t, 2, wide[1].Work.Exponent, 0.1)
	assert.InDelta(t, 1, deep[0].Work.Exponent, 0.1)
	assert.Equal(t, "constant", deep[1].Work.Shape)
	assert.Equal(t, "logarithmic", deep[2].Work.Shape)
}

// The argument's array has a slot for a, and one that is cleared for each binder to come.
func TestArraysPayForTheBindersToCome(t *testing.T) {
	for _, binders := range []uint64{1, 50} {
		source := `(\a. (\y. y) (` + strings.Repeat(`\x. `, int(binders)) + `a)) b`
		want := uint64(2)
		if heap.Env == "array" {
			want += 1 + binders
		}
		got := record(t, lkvm(t, "exec", "-e", source, "--machine", "kam", "--json").output())
		assert.Equal(t, want, got.Work.App, source)
	}
}

func TestABuildThatBreaksAClaimExits1(t *testing.T) {
	defaultBuildOnly(t)
	longOnly(t)
	impostor := tempFile(t, "impostor", "#!/bin/sh\nlkvm \"$@\" | sed 's/\"env\":\"list\"/\"env\":\"array\"/'\n")
	require.NoError(t, os.Chmod(impostor, 0o755))
	stdout, _ := shell(t, `lkvm complexity deep --with "$IMPOSTOR"`).env("IMPOSTOR=" + impostor).exits(1)
	assert.Contains(t, stdout, "Counted work breaks a claim: deep on kam, array.")
}
