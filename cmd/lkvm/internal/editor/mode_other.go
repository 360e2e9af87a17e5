//go:build !linux

package editor

import "golang.org/x/term"

// betweenLines takes the terminal out of raw mode.
func betweenLines(fd int, cooked *term.State) { term.Restore(fd, cooked) }
