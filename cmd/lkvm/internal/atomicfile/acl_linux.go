package atomicfile

import (
	"encoding/binary"
	"os"
	"slices"

	"golang.org/x/sys/unix"
)

// Linux keeps a file's POSIX access list in an extended attribute: a header, and
// then entries that each have a tag, permissions and an id, in little-endian order.
const (
	aclAttribute = "system.posix_acl_access"
	aclMaxBytes  = 64 << 10
	aclHeader    = 4
	aclEntry     = 8
	aclRights    = 2 // the offset in an entry of the byte with its permissions

	aclOwningGroup = 0x04
	aclOthers      = 0x20
)

// copyAccessList gives a new file the access list of the file at a path, in
// place of any that it inherited from its folder. It reports whether there is one.
func copyAccessList(to *os.File, from string, sameGroup bool) (bool, error) {
	isAbsent := func(err error) bool { return err == unix.ENODATA || err == unix.EOPNOTSUPP }
	list := make([]byte, aclMaxBytes)
	size, err := unix.Getxattr(from, aclAttribute, list)
	if isAbsent(err) {
		if err = unix.Fremovexattr(int(to.Fd()), aclAttribute); isAbsent(err) {
			err = nil
		}
		return false, err
	} else if err != nil {
		return false, err
	}
	if list = list[:size]; !sameGroup {
		*rightsOf(list, aclOwningGroup) &= *rightsOf(list, aclOthers)
	}
	return true, unix.Fsetxattr(int(to.Fd()), aclAttribute, list, 0)
}

// rightsOf returns the permissions of the entry with a tag.
func rightsOf(list []byte, tag uint16) *byte {
	for entry := range slices.Chunk(list[aclHeader:], aclEntry) {
		if binary.LittleEndian.Uint16(entry) == tag {
			return &entry[aclRights]
		}
	}
	return new(byte)
}
