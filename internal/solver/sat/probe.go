// To propagate each of many literals from nothing takes quadratic time where they imply
// each other. So each is propagated on top of one that it implies by a binary clause.
// See Heule, Järvisalo and Biere, "Revisiting Hyper Binary Resolution" (2013), on tree-based
// look-ahead.

package sat

import "cdltool/internal/incremental"

// NoPremise is the Parent of a Probe that has none.
const NoPremise = -1

// A Probe is what unit propagation derives from a premise.
type Probe struct {
	// Premise and Parent are indexes. The premise implies the parent, which was probed earlier.
	Premise, Parent int
	// Implied leaves out what the parent implies, and what holds without any premise. It lasts
	// until the next probe.
	Implied []Lit
}

type prober struct {
	*Solver
	weights  []int32 // by literal: a guess at how much it implies; 0 if not visited
	heaviest []lit   // by literal: the one with most weight among those that it implies, or noLit

	premises incremental.Index // by literal
	children incremental.Index // by literal: those that have it as their heaviest
	implied  []Lit
	yield    func(Probe) bool
}

// Probe yields a Probe for each premise that propagation does not refute.
func (s *Solver) Probe(premises []Lit, yield func(Probe) bool) {
	for _, l := range premises {
		s.mention(l)
	}
	s.backtrack(0)
	s.propagateRoot()
	if s.refuted {
		return
	}
	defer s.backtrack(0)
	p := &prober{Solver: s, weights: make([]int32, len(s.values)), heaviest: make([]lit, len(s.values)), yield: yield}
	var roots, inner []lit
	isListed := make([]bool, len(s.values))
	for _, premise := range premises {
		p.weigh(encode(premise))
		for l := encode(premise); l != noLit && !isListed[l]; l = p.heaviest[l] {
			isListed[l] = true
			if p.heaviest[l] == noLit {
				roots = append(roots, l)
			} else {
				inner = append(inner, l)
			}
		}
	}
	p.premises = incremental.NewIndex(len(s.values), func(add func(l, premise int)) {
		for i, premise := range premises {
			add(int(encode(premise)), i)
		}
	})
	p.children = incremental.NewIndex(len(s.values), func(add func(parent, child int)) {
		for _, l := range inner {
			add(int(p.heaviest[l]), int(l))
		}
	})
	for _, root := range roots {
		if !p.descend(root, NoPremise, len(s.trail)) {
			return
		}
	}
}

// beingWeighed is less than any weight, so that no cycle of heaviest literals can form.
const beingWeighed = -1

func (p *prober) weigh(l lit) int32 {
	if p.weights[l] != 0 {
		return p.weights[l]
	}
	p.weights[l], p.heaviest[l] = beingWeighed, noLit
	var most, count int32
	for _, w := range p.watches.of(l.not()) {
		if w.clause != pair || p.values[w.blocker] != unassigned {
			continue
		}
		count++
		if weight := p.weigh(w.blocker); weight > most {
			most, p.heaviest[l] = weight, w.blocker
		}
	}
	p.weights[l] = 1 + count + most
	return p.weights[l]
}

// descend probes l and all below it. The trail has the consequences of the parent up to
// parentEnd. It reports whether more probes are wanted.
func (p *prober) descend(l lit, parent, parentEnd int) bool {
	defer p.backtrack(len(p.levels))
	if p.values[l] == isFalse {
		return true
	}
	if p.values[l] == unassigned {
		p.decide(l)
		if p.propagate() != noReason {
			return true
		}
	}
	for _, premise := range p.premises.Of(int(l)) {
		p.implied = p.implied[:0]
		for _, derived := range p.trail[parentEnd:] {
			p.implied = append(p.implied, derived.decode())
		}
		if !p.yield(Probe{int(premise), parent, p.implied}) {
			return false
		}
		parent, parentEnd = int(premise), len(p.trail)
	}
	for _, child := range p.children.Of(int(l)) {
		if !p.descend(lit(child), parent, parentEnd) {
			return false
		}
	}
	return true
}
