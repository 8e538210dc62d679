package wholefile

import (
	"errors"
	"io/fs"
	"os"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// createLike makes a new file with the access list of an old one, where it would otherwise get its folder's.
func createLike(path, oldPath string, _ fs.FileInfo) (*os.File, error) {
	access, err := windows.GetNamedSecurityInfo(oldPath, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION)
	hasNoLists := errors.Is(err, windows.ERROR_NOT_SUPPORTED) || errors.Is(err, windows.ERROR_INVALID_FUNCTION)
	if err != nil && !hasNoLists {
		return nil, err
	}
	attributes := &windows.SecurityAttributes{SecurityDescriptor: access}
	attributes.Length = uint32(unsafe.Sizeof(*attributes))
	handle, err := open(path, windows.GENERIC_WRITE, attributes, windows.CREATE_NEW)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), path), nil
}

// rename fails while any program has either file open. A virus scanner or the search
// index soon lets go, so it tries for a moment. A spreadsheet does not, and the old file stays.
func rename(scratch, path string) error {
	const patience, pause = 500 * time.Millisecond, 20 * time.Millisecond
	began := time.Now()
	err := os.Rename(scratch, path)
	for mayBeInUse(err) && time.Since(began) < patience {
		time.Sleep(pause)
		err = os.Rename(scratch, path)
	}
	if mayBeInUse(err) && isInUse(path) {
		err = windows.ERROR_SHARING_VIOLATION // "access is denied" would send the user looking at permissions
	}
	return failure(path, err)
}

func mayBeInUse(err error) bool {
	return errors.Is(err, windows.ERROR_ACCESS_DENIED) || errors.Is(err, windows.ERROR_SHARING_VIOLATION)
}

func isInUse(path string) bool {
	handle, err := open(path, windows.GENERIC_READ, nil, windows.OPEN_EXISTING)
	if err == nil {
		windows.CloseHandle(handle)
	}
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION)
}

// open opens a file for this handle alone.
func open(path string, access uint32, attributes *windows.SecurityAttributes, how uint32) (windows.Handle, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return 0, err
	}
	return windows.CreateFile(name, access, 0, attributes, how, windows.FILE_ATTRIBUTE_NORMAL, 0)
}

// namesDescriptor is false, since no path on Windows leads to a descriptor.
func namesDescriptor(string) bool { return false }
