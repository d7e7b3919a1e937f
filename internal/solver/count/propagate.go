package count

// Unit propagation by counters. Watched literals would be quicker at it, but a
// split needs to know of every clause whether it is satisfied.

import "cdltool/internal/solver/sat"

type propagator struct {
	binary [][]sat.Lit // by slot: the other literal of each clause of two
	occurs [][]int32   // by slot: indexes into long
	long   []clause

	trues, falses []int32 // by long clause: how many of its literals are so
	isTrue        []bool  // by slot
	trail, queue  []sat.Lit
}

// newPropagator propagates the unit clauses, and reports false on a conflict.
func newPropagator(f *Formula) (*propagator, bool) {
	slots := 2 * len(f.roles)
	p := &propagator{binary: emptyLists[sat.Lit](f), occurs: emptyLists[int32](f), isTrue: make([]bool, slots)}
	for _, c := range f.clauses {
		if len(c) == 2 {
			p.binary[slot(c[0])] = append(p.binary[slot(c[0])], c[1])
			p.binary[slot(c[1])] = append(p.binary[slot(c[1])], c[0])
		} else if len(c) > 2 {
			for _, l := range c {
				p.occurs[slot(l)] = append(p.occurs[slot(l)], int32(len(p.long)))
			}
			p.long = append(p.long, c)
		}
	}
	p.trues, p.falses = make([]int32, len(p.long)), make([]int32, len(p.long))
	for _, c := range f.clauses {
		if len(c) == 0 || len(c) == 1 && !p.assume(c[0]) {
			return nil, false
		}
	}
	return p, true
}

func (p *propagator) isAssigned(v int32) bool { return p.isTrue[2*v] || p.isTrue[2*v+1] }

// assume makes l true and all that follows, and reports false on a conflict.
func (p *propagator) assume(l sat.Lit) bool {
	p.queue = append(p.queue[:0], l)
	for i := 0; i < len(p.queue); i++ {
		l := p.queue[i]
		at, opposite := slot(l), slot(-l)
		if p.isTrue[opposite] {
			return false
		}
		if p.isTrue[at] {
			continue
		}
		p.isTrue[at] = true
		p.trail = append(p.trail, l)
		p.queue = append(p.queue, p.binary[opposite]...)
		for _, id := range p.occurs[at] {
			p.trues[id]++
		}
		for _, id := range p.occurs[opposite] {
			p.falses[id]++
			if p.trues[id] == 0 && int(p.falses[id]) == len(p.long[id])-1 {
				for _, last := range p.long[id] {
					if !p.isTrue[slot(-last)] {
						p.queue = append(p.queue, last)
					}
				}
			}
		}
	}
	return true
}

// undo cuts the trail back to a length.
func (p *propagator) undo(length int) {
	for _, l := range p.trail[length:] {
		p.isTrue[slot(l)] = false
		for _, id := range p.occurs[slot(l)] {
			p.trues[id]--
		}
		for _, id := range p.occurs[slot(-l)] {
			p.falses[id]--
		}
	}
	p.trail = p.trail[:length]
}
