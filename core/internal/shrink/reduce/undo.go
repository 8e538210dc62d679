package reduce

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/internal/system/memory"
)

// undoLog says how the fate of removed vertices follows from that of the rest.
// Two kinds of record serve every rule. Each ends in its subject and a tag, so
// that the log reads backwards; the tag is followTag or the length of a list.
type undoLog []int32

const followTag = -1

// unless records that v joins the set unless one of the blockers is in it.
func (l *undoLog) unless(v int32, blockers ...int32) {
	*l = memory.Extend(memory.Extend(*l, blockers...), v, int32(len(blockers)))
}

// follow records that v joins the set if leader is in it.
func (l *undoLog) follow(v, leader int32) { *l = memory.Extend(*l, leader, v, followTag) }

// replay completes set, newest record first.
func (l undoLog) replay(set bitset.Set) {
	for end := len(l) - 2; end >= 0; end -= 2 {
		v, tag := l[end], int(l[end+1])
		var joins bool
		if tag == followTag {
			end--
			joins = set.Has(l[end])
		} else {
			end -= tag
			joins = !slices.ContainsFunc(l[end:end+tag], set.Has)
		}
		if joins {
			set.Add(v)
		}
	}
}
