package run

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"

	"lkvm/internal/meter"
)

func TestCgroupLimit(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"no cgroups":  {nil, unbounded.bytes},
		"no limit":    {map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"}, unbounded.bytes},
		"a container": {map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "1000\n"}, 1000},
		"a step of a job": {map[string]string{
			"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/memory.max": "3000\n", "sys/fs/cgroup/job/memory.max": "2000\n",
		}, 2000},
		"version 1, of which a container sees the top": {map[string]string{
			"proc/self/cgroup": "5:cpu:/\n4:memory:/docker/abc\n0::/\n", "sys/fs/cgroup/memory/memory.limit_in_bytes": "4000\n",
		}, 4000},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		assert.Equal(t, c.want, cgroupIn(root).bytes, name)
	}
}

func TestMemoryFollowsTheSystem(t *testing.T) {
	defer func(u, c func() bound) { ulimit, cgroup = u, c }(ulimit, cgroup)
	const mebibyte = 1 << 20
	chosen := meter.Limits{MaxMemory: 400 * mebibyte}
	ulimit, cgroup = func() bound { return unbounded }, func() bound { return bound{332 * mebibyte, "the cgroup's limit"} }
	assert.EqualValues(t, 200*mebibyte, Memory(meter.Limits{}))
	assert.EqualValues(t, 50*mebibyte, MemoryEach(meter.Limits{}, 4))
	assert.Equal(t, chosen.MaxMemory, Memory(chosen))
	assert.ErrorContains(t, &Stop{Status: meter.MaxMemory, Loading: true, Limits: meter.Limits{MaxMemory: Memory(meter.Limits{})}}, "200MiB while loading the program; the cgroup's limit allows no more")

	ulimit = func() bound { return bound{750 * mebibyte, "ulimit -v"} }
	assert.EqualValues(t, 300*mebibyte, Memory(chosen))
	stream, err := Config{IO: Bits, Limits: chosen}.Resolve()
	assert.NoError(t, err)
	assert.Equal(t, chosen, stream.Limits)
}
