package editor

import (
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// betweenLines takes the terminal out of raw mode, but keeps it from gathering
// lines. If it did, it would cut a long line that is pasted while a term runs.
func betweenLines(fd int, cooked *term.State) {
	term.Restore(fd, cooked)
	if mode, err := unix.IoctlGetTermios(fd, unix.TCGETS); err == nil {
		mode.Lflag &^= unix.ICANON
		mode.Cc[unix.VMIN], mode.Cc[unix.VTIME] = 1, 0
		unix.IoctlSetTermios(fd, unix.TCSETS, mode)
	}
}
