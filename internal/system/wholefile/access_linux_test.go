package wholefile

import (
	"encoding/binary"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"golang.org/x/sys/unix"
)

// Numbers of users and groups, which need no names.
const owner, team, writer, guest = 4001, 4002, 4003, 4004

type rights struct {
	user, group int
	mode        fs.FileMode
	list        string
}

// listWith returns an access list in which the owner reads and writes, the group and others read, and guest has the given rights.
func listWith(guestMay uint16) string {
	const none = 1<<32 - 1
	entries := []struct {
		Kind, Rights uint16
		ID           uint32
	}{{0x01, 6, none}, {0x02, guestMay, guest}, {0x04, 4, none}, {0x10, 4, none}, {0x20, 4, none}}
	list, _ := binary.Append([]byte{2, 0, 0, 0}, binary.LittleEndian, entries)
	return string(list)
}

func rightsOf(path string) rights {
	var info unix.Stat_t
	_ = unix.Stat(path, &info)
	list := make([]byte, longestAttribute)
	size, _ := unix.Getxattr(path, posixList, list)
	return rights{int(info.Uid), int(info.Gid), fs.FileMode(info.Mode).Perm(), string(list[:max(size, 0)])}
}

func setList(t *testing.T, path, attribute, list string) {
	if list == "" {
		return
	}
	if err := unix.Setxattr(path, attribute, []byte(list), 0); isAbsent(err) {
		t.Skip("this file system keeps no access lists")
	} else if err != nil {
		t.Fatal(err)
	}
}

// as runs f on a thread that uses files as the given user and group, and ends with f.
func as(user, group int, f func() error) error {
	done := make(chan error)
	go func() {
		runtime.LockOSThread()
		_, _ = unix.Setfsgid(group), unix.Setfsuid(user)
		done <- f()
	}()
	return <-done
}

func TestAReplacedFileIsNeverOpenToMorePeople(t *testing.T) {
	if os.Getuid() != 0 {
		t.Skip("only root can make the files of other users")
	}
	for name, c := range map[string]struct {
		user, group int // the writer's
		folderList  string
		old, want   rights
	}{
		"root keeps all":           {0, 0, "", rights{owner, team, 0o640, ""}, rights{owner, team, 0o640, ""}},
		"a member keeps the group": {writer, team, "", rights{owner, team, 0o660, ""}, rights{writer, team, 0o660, ""}},
		"a stranger's group":       {writer, writer, "", rights{owner, team, 0o640, ""}, rights{writer, writer, 0o600, ""}},
		"what all may do stays":    {writer, writer, "", rights{owner, team, 0o664, ""}, rights{writer, writer, 0o644, ""}},
		"a group that is shut out": {writer, writer, "", rights{owner, team, 0o604, ""}, rights{writer, writer, 0o600, ""}},
		"a list is kept":           {writer, team, listWith(4), rights{owner, team, 0o644, listWith(0)}, rights{writer, team, 0o644, listWith(0)}},
		"a list of another group":  {writer, writer, "", rights{owner, team, 0o644, listWith(0)}, rights{writer, writer, 0o600, ""}},
		"not the folder's list":    {0, 0, listWith(4), rights{owner, team, 0o640, ""}, rights{owner, team, 0o640, ""}},
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			path := filepath.Join(folder, "file")
			for _, err := range []error{
				os.Chmod(filepath.Dir(folder), 0o711), os.Chmod(folder, 0o777),
				os.WriteFile(path, nil, 0), os.Chown(path, c.old.user, c.old.group), os.Chmod(path, c.old.mode),
			} {
				if err != nil {
					t.Fatal(err)
				}
			}
			setList(t, path, posixList, c.old.list)
			setList(t, folder, "system.posix_acl_default", c.folderList)
			var whileWritten rights
			err := as(c.user, c.group, func() error {
				return Write(path, func(w io.Writer) error {
					whileWritten = rightsOf(w.(draft).file.Name())
					return nil
				})
			})
			if got := rightsOf(path); err != nil || got != c.want || whileWritten != c.want {
				t.Errorf("%v: it has %+v, and had %+v while it was written; want %+v", err, got, whileWritten, c.want)
			}
		})
	}
}
