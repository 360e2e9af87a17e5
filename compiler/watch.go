package compiler

import (
	"errors"
	"fmt"
	"time"
)

// A watch holds a load to the Context and the MaxMemory of its options, and
// reports its Progress.
type watch struct {
	Options
	held     int64     // the bytes that stay taken until the load ends
	reported time.Time // when the load began, or progress was last reported
	done     float64
	warned   []*Error // of names
}

// check returns the error that ends the load, if any. The share of the work that
// is done may be given too low. The load needs that much memory beside w.held.
func (w *watch) check(done float64, memory int64) error {
	if w.Context != nil && w.Context.Err() != nil {
		return w.Context.Err()
	} else if memory > w.room() {
		return fmt.Errorf("%w: it takes more than %d bytes to load", ErrMemory, w.MaxMemory)
	}
	if w.Progress != nil && done > w.done {
		const interval = 5 * time.Millisecond
		if w.done = done; w.reported.IsZero() {
			w.reported = time.Now()
		} else if time.Since(w.reported) >= interval {
			w.Progress(done)
			w.reported = time.Now()
		}
	}
	return nil
}

// hold is check for memory that stays taken until the load ends.
func (w *watch) hold(memory int64) error {
	w.held += memory
	return w.check(0, 0)
}

// isStopped reports whether an error is one of check's.
func (w *watch) isStopped(err error) bool {
	return err != nil && (errors.Is(err, ErrMemory) || w.Context != nil && errors.Is(err, w.Context.Err()))
}

// room returns the bytes that the load may take beside w.held.
func (w *watch) room() int64 {
	if w.MaxMemory == 0 {
		return 1 << 62
	}
	return w.MaxMemory - w.held
}

// watchInterval is the number of instructions between two checks.
const watchInterval = 1 << 16

// The bytes that an instruction, its position and its span take.
const instrBytes, posBytes, spanBytes = 8, 12, 8
