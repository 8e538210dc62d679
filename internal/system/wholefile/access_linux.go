package wholefile

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// The attributes in which Linux keeps an access list: on most file systems, and on NFS 4.
const posixList, nfsList = "system.posix_acl_access", "system.nfs4_acl"

// No attribute is longer.
const longestAttribute = 1 << 16

// takeAccessList gives a file the access list of an old one, or none if that has none, in place of
// what its folder has given it. It reports whether it could. A list speaks of the file's group, and so fits no other.
func takeAccessList(file *os.File, oldPath string, sameGroup bool) bool {
	descriptor, list := int(file.Fd()), make([]byte, longestAttribute)
	for _, name := range []string{posixList, nfsList} {
		if size, err := unix.Getxattr(oldPath, name, list); !isAbsent(err) {
			return err == nil && sameGroup && unix.Fsetxattr(descriptor, name, list[:size], 0) == nil
		}
	}
	if _, err := unix.Fgetxattr(descriptor, posixList, nil); isAbsent(err) {
		return true
	}
	return unix.Fremovexattr(descriptor, posixList) == nil
}

func isAbsent(err error) bool { return errors.Is(err, unix.ENODATA) || errors.Is(err, unix.ENOTSUP) }
