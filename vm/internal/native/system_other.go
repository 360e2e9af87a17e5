//go:build !unix && !windows

package native

import "errors"

const hasPages = false

func mapPages(int) ([]byte, error) { return nil, errors.ErrUnsupported }
func makeWritable([]byte) error    { return errors.ErrUnsupported }
func makeExecutable([]byte) error  { return errors.ErrUnsupported }
func unmapPages([]byte)            {}
func emptyPages([]byte)            {}
