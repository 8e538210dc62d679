package auto

import (
	"slices"

	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/internal/system/memory"
)

// Doing without, when memory is short.
//
// No source asks whether it will fit. It runs until an array is refused (see the package memory), and its part then
// drops it, since what it holds may be half changed. What it has published stays true. But the source that is refused
// need not be the one that has taken the memory. So if it is one that a good answer cannot do without, all the others
// go in its place, and it starts again.

const (
	// essentials bring most of the set and of the bound, for the least memory.
	essentials = evolutionSearch | thinSearch | cliqueBounds
	extras     = ^essentials
)

// NoteShortage records that a run goes on without something for which there was no memory.
func NoteShortage(t track.Tracker) { t.Count("memory_shortages", 1) }

// dropRefused drops the sources that have been refused memory.
func (p *part) dropRefused(m *work.Meter) {
	var refused techniques
	for _, a := range p.accounts {
		if a.refused {
			refused |= a.id
		}
	}
	if refused == 0 {
		return
	}
	NoteShortage(p.schedule.t)
	before := p.lacking
	switch {
	case refused&essentials == 0:
		p.accounts = slices.DeleteFunc(p.accounts, func(a *account) bool {
			if a.refused {
				a.close()
			}
			return a.refused
		})
		return
	case p.lacking&extras != extras:
		p.lacking |= extras
	case refused&cliqueBounds != 0 || p.lacking&cliqueBounds == 0: // of the essentials, the bound goes first
		p.lacking |= cliqueBounds
	default:
		p.lacking |= refused
	}
	p.close()
	if p.lacking&^before&cliqueBounds != 0 { // one cover by cliques takes far less than the linear program
		_ = memory.Try(func() { p.schedule.publish(p, nil, bound.New(p.g, p.seed).FirstCover(m)) })
	}
	if !p.proven() {
		p.openAccounts()
	}
}
