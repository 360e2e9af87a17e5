// Package meter holds what every machine has in common: the limits on a run,
// how it ended, and what it cost.
//
// Its structs that the API shows have no name of their own. The public packages
// spell them out again, so that go doc shows their fields and they stay one type.
package meter

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"runtime"
)

// A Status tells how a run ended.
type Status string

// The ways in which a run ends.
const (
	Done        Status = "done"
	MaxSteps    Status = "max-steps"
	MaxMemory   Status = "max-memory"
	Timeout     Status = "timeout"
	Interrupted Status = "interrupted"
)

// Stopped returns the status of a run that ctx has stopped, or "" while ctx is live.
func Stopped(ctx context.Context) Status {
	switch err := ctx.Err(); {
	case err == nil:
		return ""
	case errors.Is(err, context.DeadlineExceeded):
		return Timeout
	default:
		return Interrupted
	}
}

// DefaultMemory is the memory limit of a run that sets none.
const DefaultMemory = 4 << 30

// Limits bound a run. Time is bounded by the run's context.
type Limits = struct {
	// MaxSteps, if not nil, stops the run just before beta step *MaxSteps + 1.
	MaxSteps *uint64
	// MaxMemory bounds heap, stack and read-back together, in bytes. Zero means 4 GiB.
	MaxMemory int64
}

// MostSteps is the greatest count of steps. Only a run that adds remembered costs can reach it.
const MostSteps = 1 << 63

// Steps returns the number of beta steps that l allows.
func Steps(l Limits) uint64 {
	if l.MaxSteps == nil {
		return math.MaxUint64
	}
	return *l.MaxSteps
}

// Memory returns the number of bytes that l allows, or that this platform's
// address space can be trusted to hold, if that is fewer.
func Memory(l Limits) int64 {
	bytes := l.MaxMemory
	if bytes <= 0 {
		bytes = DefaultMemory
	}
	switch {
	case runtime.GOARCH == "wasm":
		return min(bytes, 512<<20)
	case bits.UintSize == 32:
		return min(bytes, 1<<30)
	}
	return bytes
}

// Counts holds one number for each kind of transition in the paper.
type Counts = struct {
	Beta uint64 `json:"beta"` // rβ, dβ, rβ1 and rβ2
	App  uint64 `json:"app"`  // @l
	Var  uint64 `json:"var"`  // var
}

// HeapStats describes the memory that a run used.
type HeapStats = struct {
	AllocatedBytes uint64 `json:"allocated_bytes"`
	PeakBytes      uint64 `json:"peak_bytes"`
	Collections    uint64 `json:"collections"`
}
