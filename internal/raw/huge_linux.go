package raw

import "golang.org/x/sys/unix"

// adviseHugePages is only advice: a kernel that declines gives small pages.
func adviseHugePages(b []byte) { _ = unix.Madvise(b, unix.MADV_HUGEPAGE) }
