package complexity

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

func TestLiveDataIsTheLeastMemoryThatWillDo(t *testing.T) {
	omega := spaceExperiment().groups[0].members[0]
	p, err := omega.load()
	require.NoError(t, err)
	omega.steps = new(uint64(1000))
	point, status, err := omega.measureSpace(t.Context(), p, usualWay(run.SECD), roomy)
	require.NoError(t, err)
	require.Equal(t, meter.Done, status)
	// Each call leaves five cells: three of the dump, and two of an environment.
	assert.InEpsilon(t, 1000*5*16, *point.Fitted, 0.07)

	_, status, err = omega.measureSpace(t.Context(), p, usualWay(run.SECD), Limits{Memory: 10_000, Timeout: roomy.Timeout})
	require.NoError(t, err)
	assert.Equal(t, meter.MaxMemory, status)
}

func TestARunThatAllocatesNothingHasNoLiveData(t *testing.T) {
	omega := spaceExperiment().groups[0].members[0]
	p, err := omega.load()
	require.NoError(t, err)
	point, _, err := omega.measureSpace(t.Context(), p, usualWay(run.VM), roomy)
	require.NoError(t, err)
	assert.NotEqualValues(t, 1, *point.Fitted)
	assert.Equal(t, &Fit{Shape: Constant}, fitSpace([]float64{1, 2}, []float64{0, 0}))
}

func TestSpaceTellsMachinesAndStrategiesApart(t *testing.T) {
	space, err := spaceExperiment().On([]run.Machine{run.CEK, run.SECD, run.Substitution})
	require.NoError(t, err)
	for i := range space.groups {
		space.groups[i].members = space.groups[i].members[:2]
	}
	r := report(t, space, Build{})
	growth := map[string]Shape{}
	for _, s := range r.Experiments[0].Series {
		growth[s.Family+" on "+s.Label()] = s.Work.Shape
	}
	assert.Equal(t, map[string]Shape{
		"omega on cek by value": Constant, "accumulator on cek by value": Constant,
		"omega on secd by value": Power, "accumulator on secd by value": Power,
		"omega on substitution by name": Constant, "accumulator on substitution by name": Power,
		"omega on substitution by value": Constant, "accumulator on substitution by value": Constant,
	}, growth)
	assert.Equal(t, "Live data bears out every claim (5).", r.Summary())
	assert.Contains(t, r.Experiments[0].svg(r.Experiments[0].views()...), ">cek by value: constant</text>")

	r.Experiments[0].Series[0].judge(unbounded{}, nil)
	assert.Equal(t, "Live data breaks a claim: space omega on cek by value.", r.Summary())
}
