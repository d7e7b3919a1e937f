// Reach decides many goals at once, and builds few models from scratch.
//
// It keeps one model and repairs it to meet each goal in turn: decide the goal,
// propagate, and let every variable without a value keep the model's. Only a
// clause that has thereby lost a true literal can be false; decide one of its
// other literals, and go on until there is none. This is the usual search with
// another choice of decisions, so it learns from conflicts and refutes
// unreachable goals too, but its cost is that of the goal's neighbourhood and
// not of the formula. Every literal that a repair flips is reached as well.
// The rare goal whose repair meets many conflicts is left to Solve.

package sat

import "context"

// repairPatience is the number of conflicts after which a repair gives up.
const repairPatience = 50

// Reach reports for each goal whether some model makes it true. Goals that
// are still open when ctx is cancelled are Unknown. With both polarities of
// every variable as goals, it computes the backbone.
func (s *Solver) Reach(ctx context.Context, goals []Lit) []Result {
	lits := s.mentionAll(make([]lit, 0, len(goals)), goals)
	r := reacher{Solver: s, reached: make([]bool, len(s.values))}
	if r.solve(ctx, Query{}) == Satisfiable {
		r.indexClauses()
		r.pursue(ctx, lits)
	}
	results := make([]Result, len(goals))
	for i, goal := range lits {
		switch {
		case r.reached[goal]:
			results[i] = Satisfiable
		case s.refuted || s.values[goal] == isFalse:
			results[i] = Unsatisfiable
		}
	}
	return results
}

// A reacher is the state of one call of Reach. Its methods begin and end at
// the root level.
type reacher struct {
	*Solver
	reached []bool // by literal: true in some model

	// The long clauses that are not learned. They are copied because the
	// arena may be compacted meanwhile. Binary ones need no repair, since
	// propagation satisfies them.
	copies      []lit   // each clause ends in noLit
	occurrences []int32 // positions in copies, grouped by literal
	starts      []int32 // by literal: where its group begins
}

func (r *reacher) pursue(ctx context.Context, goals []lit) {
	for _, goal := range goals {
		if r.reached[goal] || r.values[goal] == isFalse {
			continue
		}
		if r.schedule.cancelled(ctx) {
			return
		}
		if !r.repair(goal) && r.solve(ctx, Query{Assume: []Lit{goal.decode()}}) == Unknown {
			return
		}
	}
}

// solve is Solve, and notes what the model reaches.
func (r *reacher) solve(ctx context.Context, q Query) Result {
	result := r.Solve(ctx, q)
	r.backtrack(0)
	if result == Satisfiable {
		for l, value := range r.model {
			if value == isTrue {
				r.reached[l] = true
			}
		}
	}
	return result
}

func (r *reacher) indexClauses() {
	c := &r.clauses
	r.copies = make([]lit, 0, len(c.arena))
	r.starts = make([]int32, len(r.values)+1)
	for ref := range c.from(0) {
		if c.info(ref).has(learned) {
			continue
		}
		start := len(r.copies)
		clause, satisfied := r.simplify(append(r.copies[start:], c.lits(ref)...))
		if satisfied {
			continue
		}
		r.copies = append(r.copies[:start+len(clause)], noLit)
		for _, l := range clause {
			r.starts[l]++
		}
	}
	for l := range r.values {
		r.starts[l+1] += r.starts[l]
	}
	r.occurrences = make([]int32, r.starts[len(r.values)])
	start := 0
	for i, l := range r.copies {
		if l == noLit {
			start = i + 1
			continue
		}
		r.starts[l]--
		r.occurrences[r.starts[l]] = int32(start)
	}
}

// repair moves the model to one with the goal, or refutes the goal. It
// reports whether it has done either.
func (r *reacher) repair(goal lit) bool {
	for range repairPatience {
		if r.values[goal] == isFalse {
			return true
		}
		if r.values[goal] == unassigned {
			r.decide(goal)
		}
		conflict := r.mend()
		if conflict == noReason {
			r.adopt()
			return true
		}
		for ; conflict != noReason; conflict = r.propagate() {
			r.learnFrom(conflict)
		}
	}
	r.backtrack(0)
	return false
}

// mend makes decisions until the trail, completed by the model, satisfies
// every clause, or else returns the conflict that they lead to.
func (r *reacher) mend() reason {
	if conflict := r.propagate(); conflict != noReason {
		return conflict
	}
	for i := int(r.levels[0].start); i < len(r.trail); i++ {
		lost := r.trail[i].not()
		if r.model[lost] != isTrue {
			continue
		}
		for _, start := range r.occurrences[r.starts[lost]:r.starts[lost+1]] {
			if l := r.remedy(r.copies[start:]); l != noLit {
				r.decide(l)
				if conflict := r.propagate(); conflict != noReason {
					return conflict
				}
			}
		}
	}
	return noReason
}

// remedy returns noLit if the clause holds, and otherwise an unassigned
// literal of it, which propagation guarantees; if possible one not yet reached.
func (r *reacher) remedy(clause []lit) lit {
	best := noLit
	for _, l := range clause {
		if l == noLit {
			break
		}
		switch value := r.values[l]; {
		case value == isFalse:
		case value == isTrue || r.model[l] == isTrue:
			return noLit
		case best == noLit || r.reached[best] && !r.reached[l]:
			best = l
		}
	}
	return best
}

// adopt writes the trail into the model.
func (r *reacher) adopt() {
	for _, l := range r.trail[r.levels[0].start:] {
		r.model[l], r.model[l.not()] = isTrue, isFalse
		r.reached[l] = true
	}
	r.backtrack(0)
}
