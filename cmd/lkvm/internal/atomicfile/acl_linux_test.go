package atomicfile

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

// listWithGuest returns an access list that lets user 7 read and write, and gives the owning group some rights.
func listWithGuest(group byte) []byte {
	const none = 0xFF
	return []byte{
		2, 0, 0, 0,
		0x01, 0, 6, 0, none, none, none, none,
		0x02, 0, 6, 0, 7, 0, 0, 0,
		0x04, 0, group, 0, none, none, none, none,
		0x10, 0, 6, 0, none, none, none, none,
		0x20, 0, 0, 0, none, none, none, none,
	}
}

func setList(t *testing.T, path, attribute string, list []byte) {
	if err := unix.Setxattr(path, attribute, list, 0); err != nil {
		t.Skip("no access lists here: ", err)
	}
}

func listOf(path string) []byte {
	list := make([]byte, aclMaxBytes)
	size, _ := unix.Getxattr(path, aclAttribute, list)
	return list[:max(size, 0)]
}

func TestKeepsTheAccessList(t *testing.T) {
	path := oldFile(t)
	setList(t, path, aclAttribute, listWithGuest(0))
	require.NoError(t, Write(path, text("new")))
	assert.Equal(t, listWithGuest(0), listOf(path))
}

func TestGainsNoAccessListFromItsFolder(t *testing.T) {
	path := oldFile(t)
	require.NoError(t, os.Chmod(path, 0o660))
	setList(t, filepath.Dir(path), "system.posix_acl_default", listWithGuest(0))
	require.NoError(t, Write(path, text("new")))
	assert.Empty(t, listOf(path))
}

func TestAnotherGroupGainsNothingFromTheAccessList(t *testing.T) {
	path := oldFile(t)
	setList(t, path, aclAttribute, listWithGuest(4))
	f, err := os.Create(path + ".new")
	require.NoError(t, err)
	defer f.Close()
	_, err = copyAccessList(f, path, false)
	require.NoError(t, err)
	assert.Equal(t, listWithGuest(0), listOf(f.Name()))
}
