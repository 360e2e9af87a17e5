package atomicfile

import (
	"os"
	"time"

	"golang.org/x/sys/windows"
)

// createLike makes a file with the access list of dest. It is shared for
// deletion only: nobody can open it under the list that it first inherits from
// its folder, and Abandon can remove it while it is open.
func createLike(name string, dest destination) (*os.File, error) {
	handle, err := open(name, windows.GENERIC_WRITE|windows.READ_CONTROL|windows.WRITE_DAC, windows.FILE_SHARE_DELETE, windows.CREATE_NEW)
	if err == windows.ERROR_ACCESS_DENIED { // a network share may let us write a file, but not its list
		handle, err = open(name, windows.GENERIC_WRITE, windows.FILE_SHARE_DELETE, windows.CREATE_NEW)
	}
	if err != nil {
		return nil, err
	}
	if dest.old != nil {
		copyAccessList(handle, dest.path)
	}
	return os.NewFile(uintptr(handle), name), nil
}

func open(name string, access, share, disposition uint32) (windows.Handle, error) {
	wide, err := windows.UTF16PtrFromString(name)
	if err != nil {
		return 0, err
	}
	return windows.CreateFile(wide, access, share, nil, disposition, windows.FILE_ATTRIBUTE_NORMAL, 0)
}

// copyAccessList does what it can: some file systems have no such lists.
func copyAccessList(to windows.Handle, from string) {
	var parts windows.SECURITY_INFORMATION = windows.DACL_SECURITY_INFORMATION
	descriptor, err := windows.GetNamedSecurityInfo(from, windows.SE_FILE_OBJECT, parts)
	if err != nil || descriptor == nil {
		return
	}
	if control, _, err := descriptor.Control(); err == nil && control&windows.SE_DACL_PROTECTED != 0 {
		parts |= windows.PROTECTED_DACL_SECURITY_INFORMATION // it inherits nothing
	}
	if list, _, err := descriptor.DACL(); err == nil {
		windows.SetSecurityInfo(to, windows.SE_FILE_OBJECT, parts, nil, nil, list, nil)
	}
}

// standardStream returns nil, since Windows has no path to standard output. It
// also gives devices no identity: [os.SameFile] takes NUL for any pipe or console.
func standardStream(destination) *os.File { return nil }

func hasOtherLinks(dest destination) bool {
	handle, err := open(dest.path, 0, windows.FILE_SHARE_READ|windows.FILE_SHARE_WRITE|windows.FILE_SHARE_DELETE, windows.OPEN_EXISTING)
	if err != nil {
		return false
	}
	defer windows.CloseHandle(handle)
	var info windows.ByHandleFileInformation
	return windows.GetFileInformationByHandle(handle, &info) == nil && info.NumberOfLinks > 1
}

// replace renames a file, and returns when the new name is on the disk. Windows
// does not promise that this is atomic, but ReplaceFile is documented to fail
// at times with the old file gone. A scanner or an indexer that has either file
// open makes the rename fail, so it is tried for a second.
func replace(from, to string) error {
	wideFrom, err := windows.UTF16PtrFromString(from)
	if err != nil {
		return err
	}
	wideTo, err := windows.UTF16PtrFromString(to)
	if err != nil {
		return err
	}
	for pause := time.Millisecond; ; pause *= 2 {
		err := windows.MoveFileEx(wideFrom, wideTo, windows.MOVEFILE_REPLACE_EXISTING|windows.MOVEFILE_WRITE_THROUGH)
		if inUse := err == windows.ERROR_ACCESS_DENIED || err == windows.ERROR_SHARING_VIOLATION; !inUse || pause > time.Second {
			return err
		}
		time.Sleep(pause)
	}
}
