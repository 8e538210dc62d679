package memory

import (
	"os"
	"path"
	"strconv"
	"strings"
)

// freePages returns the least that the machine and the control groups leave.
// The machine may swap when it runs out, but a control group ends the process.
func freePages(h heap) int64 {
	machine := int64(unlimited)
	if kb, ok := number("/proc/meminfo", "MemAvailable:"); ok {
		machine = max(kb*KiB+h.free, alwaysAllowed)
	}
	return min(machine, cgroupRoom()+h.free-cushion-forOthers(h))
}

// cgroupRoom returns the room under the tightest enclosing control group.
// Cached file pages count as room, since Linux drops them on demand. Those of tmpfs it cannot drop.
func cgroupRoom() int64 {
	room := int64(unlimited)
	groups, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		const fieldCount = 3 // a number, the controllers and a path
		fields := strings.SplitN(strings.TrimSpace(line), ":", fieldCount)
		if len(fields) < fieldCount {
			continue
		}
		root, limit := "/sys/fs/cgroup", "memory.max"
		usage, tmpfs := "anon ", "shmem "
		if fields[1] == "memory" {
			root, limit = "/sys/fs/cgroup/memory", "memory.limit_in_bytes"
			usage, tmpfs = "total_rss ", "total_shmem "
		} else if fields[1] != "" {
			continue
		}
		for dir := path.Join("/", fields[2]); ; dir = path.Dir(dir) {
			if most, ok := number(path.Join(root, dir, limit), ""); ok {
				used, _ := number(path.Join(root, dir, "memory.stat"), usage)
				shared, _ := number(path.Join(root, dir, "memory.stat"), tmpfs)
				room = min(room, most-used-shared)
			}
			if dir == "/" {
				break
			}
		}
	}
	return room
}

// number returns the integer after key on the first line of file that starts with key.
func number(file, key string) (int64, bool) {
	text, _ := os.ReadFile(file)
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, key); ok {
			first, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			n, err := strconv.ParseInt(first, 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
