package main

import (
	"errors"
	"fmt"
	"io/fs"

	"lkvm/compiler"
	"lkvm/internal/console"
	"lkvm/internal/meter"
	"lkvm/internal/run"
)

// The exit codes. An error that names none has exitUsage.
const (
	exitOK          = 0
	exitNo          = 1 // terms differ, machines disagree, a bound fails
	exitUsage       = 2 // bad input or usage
	exitLimit       = 3
	exitInterrupted = 130
)

// An exitError ends a command with an exit code, and a message unless it is empty.
type exitError struct {
	code    int
	message string
}

func (e *exitError) Error() string { return e.message }

func exitf(code int, format string, args ...any) error {
	return &exitError{code, fmt.Sprintf(format, args...)}
}

// exitSilently is the error of a command that has said all there is to say.
func exitSilently(code int) error { return &exitError{code: code} }

// report shows a command's error, and returns its exit code.
func (a *app) report(err error) int {
	if err == nil || console.ClosedPipe(err) {
		return exitOK
	}
	code, message := exitUsage, err.Error()
	if e, ok := errors.AsType[*exitError](err); ok {
		code = e.code
	} else if _, ok := errors.AsType[*compiler.Error](err); ok {
		a.stderr.Diagnostic(console.Red, message)
		return exitUsage
	} else if status := run.StatusOf(err); status == meter.Interrupted {
		code, message = exitInterrupted, "interrupted"
	} else if status == meter.Timeout {
		code, message = exitLimit, "stopped by --timeout"
	} else if status != "" {
		code = exitLimit
	} else if errors.Is(err, run.ErrNoValue) {
		code = exitNo
	} else if e, ok := errors.AsType[*fs.PathError](err); ok && e.Op == "write" {
		message = fmt.Sprintf("cannot write %s: %v", e.Path, e.Err)
	}
	if message != "" {
		a.stderr.Say(console.Red, "lkvm:", message)
	}
	return code
}
