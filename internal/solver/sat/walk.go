// A walk goes from model to model, and changes just enough to meet a goal: decide the
// goal, propagate, and let every variable without a value keep the model's. Only
// a clause that has thereby lost a true literal can be false; decide one of its
// other literals, and go on until there is none. This is the usual search with
// another choice of decisions, so it learns from conflicts and refutes
// unreachable goals too.
//
// A literal that the model has already breaks no clause, so it is not propagated.
// Otherwise one member of a choice would visit all the others, and all that depends
// on them. A step thus costs what it changes, and not the formula. The price is that
// some decisions are doomed. A step that meets several conflicts therefore starts again,
// and now propagates the variables of recent conflicts, which are few and matter most.

package sat

import (
	"math"
	"slices"

	"cdltool/internal/incremental"
)

const (
	maxBlindConflicts = 10   // in one step, before it starts again
	maxStepConflicts  = 150  // before it gives up
	recentBumps       = 5000 // in the queue, that count as recent conflicts
)

// A Walk moves the model of a Solver, which Value reads. No clause may be added while it
// is in use.
type Walk struct {
	s *Solver
	// The long clauses that are not learned, by literal. Binary ones need no index,
	// since propagation satisfies them.
	occurrences incremental.Index
	compactions int // of the solver, when the clauses were indexed

	// suspects includes every clause that is false. One that is put off has end added to it.
	suspects incremental.Queue
	end      int
	flipped  []Lit

	marks   []int // places in history
	history []lit // all that has been made true since the first mark
}

// Walk starts from the last model, which must be one of all the clauses.
func (s *Solver) Walk() *Walk {
	w := &Walk{s: s}
	w.indexClauses()
	return w
}

func (w *Walk) indexClauses() {
	s := w.s
	w.compactions, w.end = s.compactions, int(s.clauses.end())
	w.suspects = incremental.NewQueue(2 * w.end)
	w.occurrences = incremental.NewIndex(len(s.values), func(add func(l, clause int)) {
		for ref := range s.clauses.from(0) {
			if s.clauses.info(ref).has(learned) {
				continue
			}
			for _, l := range s.clauses.lits(ref) {
				add(int(l), int(ref))
			}
		}
	})
}

// Step moves to a model in which all the goals hold. It answers Unsatisfiable if there
// is none, and Unknown if none is near; the model is then as it was.
func (w *Walk) Step(goals ...Lit) Result {
	s := w.s
	s.backtrack(0)
	if s.schedule.timeToReduce() {
		s.reduce()
	}
	if w.compactions != s.compactions {
		w.indexClauses()
	}
	w.flipped = w.flipped[:0]
	s.lazyRank = math.MaxInt64
	result := w.search(goals)
	s.lazyRank = 0
	if result == Satisfiable && len(s.levels) > 0 {
		for _, l := range s.trail[s.levels[0].start:] {
			if s.model[l] != isTrue {
				w.flip(l)
				w.flipped = append(w.flipped, l.decode())
			}
		}
	}
	s.backtrack(0)
	s.propagateRoot()
	return result
}

// Flipped returns the literals that the last Step, Undo or Return has made true. After Return,
// it may also list some that were true on the way only.
func (w *Walk) Flipped() []Lit { return w.flipped }

// Undo takes the last step back.
func (w *Walk) Undo() {
	for i, l := range w.flipped {
		w.flip(encode(-l))
		w.flipped[i] = -l
	}
}

// Mark notes the model, for Return. Marks nest.
func (w *Walk) Mark() { w.marks = append(w.marks, len(w.history)) }

// Return takes back all steps since the last mark, and forgets it.
func (w *Walk) Return() {
	mark := w.marks[len(w.marks)-1]
	w.marks, w.flipped = w.marks[:len(w.marks)-1], w.flipped[:0]
	for _, l := range slices.Backward(w.history[mark:]) {
		w.s.model[l], w.s.model[l.not()] = isFalse, isTrue
		w.flipped = append(w.flipped, l.not().decode())
	}
	w.history = w.history[:mark]
}

func (w *Walk) flip(l lit) {
	w.s.model[l], w.s.model[l.not()] = isTrue, isFalse
	if len(w.marks) > 0 {
		w.history = append(w.history, l)
	}
}

func (w *Walk) search(goals []Lit) Result {
	s := w.s
	for conflicts := range maxStepConflicts {
		if conflicts == maxBlindConflicts {
			s.backtrack(0)
			s.lazyRank = max(1, s.order.top-recentBumps)
		}
		conflict := s.propagate()
		for i := 0; i < len(goals) && conflict == noReason; i++ {
			switch l := encode(goals[i]); s.values[l] {
			case isFalse: // by earlier goals alone, as they are decided first
				return Unsatisfiable
			case unassigned:
				s.decide(l)
				conflict = s.propagate()
			}
		}
		if conflict == noReason && len(s.levels) > 0 {
			conflict = w.satisfyBroken()
		}
		if conflict == noReason {
			return Satisfiable
		}
		s.learnFrom(conflict)
	}
	return Unknown
}

// satisfyBroken makes decisions until the trail, completed by the model, satisfies
// every clause, or else returns the conflict that they lead to. A gate that only has to
// follow its inputs is put off, since deciding it would freeze them. Older clauses go
// first, so that a gate comes after those that feed it.
func (w *Walk) satisfyBroken() reason {
	s := w.s
	w.suspect(int(s.levels[0].start))
	for key := range w.suspects.Drain {
		s.schedule.work++
		ref := clauseRef(key % w.end)
		clause := s.clauses.lits(ref)
		l, isBroken := w.newestIfBroken(clause)
		switch isGate := s.values[l] == unassigned && !s.vars[l.variable()].sticky; {
		case !isBroken:
			continue
		case isGate && key < w.end:
			w.suspects.Add(key + w.end)
			continue
		case !isGate:
			l = w.leastDisturbing(clause)
		}
		if l == noLit { // propagation has missed it, and it may be false since an earlier level
			s.backtrack(s.highestLevel(clause))
			return reason(ref)
		}
		from := len(s.trail)
		s.decide(l)
		if conflict := s.propagate(); conflict != noReason {
			return conflict
		}
		w.suspect(from)
	}
	return noReason
}

// suspect queues the clauses that have lost a true literal to the end of the trail.
func (w *Walk) suspect(from int) {
	for _, l := range w.s.trail[from:] {
		if w.s.model[l] != isTrue {
			w.suspects.AddAll(w.occurrences.Of(int(l.not())))
		}
	}
}

// holds reports whether l is true on the trail, completed by the model.
func (w *Walk) holds(l lit) bool {
	value := w.s.values[l]
	return value == isTrue || value == unassigned && w.s.model[l] == isTrue
}

// newestIfBroken returns the literal of a false clause that has the newest variable. In
// a circuit that is a gate's output.
func (w *Walk) newestIfBroken(clause []lit) (newest lit, isBroken bool) {
	for _, l := range clause {
		if w.holds(l) {
			return l, false
		}
		newest = max(newest, l)
	}
	return newest, true
}

// leastDisturbing returns the unassigned literal that breaks the fewest binary clauses,
// the newest among equals, or noLit.
func (w *Walk) leastDisturbing(clause []lit) lit {
	s := w.s
	best, least := noLit, math.MaxInt
	for _, l := range clause {
		if s.values[l] != unassigned {
			continue
		}
		cost := 0
		watches := s.watches.of(l.not())
		s.schedule.work += 1 + len(watches)/4
		for _, x := range watches {
			if x.clause == pair && s.values[x.blocker] == isFalse {
				cost += len(s.vars) // it would be a conflict
			} else if x.clause == pair && !w.holds(x.blocker) {
				cost++
			}
			if cost > least {
				break
			}
		}
		if cost < least || cost == least && l > best {
			best, least = l, cost
		}
	}
	return best
}

func (s *Solver) highestLevel(clause []lit) (level int) {
	for _, l := range clause {
		level = max(level, int(s.vars[l.variable()].level))
	}
	return level
}
