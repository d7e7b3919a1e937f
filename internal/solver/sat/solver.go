// Package sat is an incremental, deterministic SAT solver that works by
// conflict-driven clause learning (CDCL). It takes assumptions as in Eén and
// Sörensson, "An Extensible SAT-solver" (2003).
//
// It is tuned for many easy calls on one large, structured formula. Clauses
// and watch lists live in a few flat arrays without pointers, which are cheap
// to fill and which the garbage collector need not scan.
//
// A Solver must not be used by several goroutines at once.
package sat

import (
	"context"
	"slices"
)

// A Lit is a variable v >= 1 or its negation -v, as in DIMACS.
type Lit int32

// A Result is the answer to a query.
type Result uint8

const (
	Unknown Result = iota // cancelled or out of budget
	Satisfiable
	Unsatisfiable
)

func (r Result) String() string {
	return [...]string{"unknown", "satisfiable", "unsatisfiable"}[r]
}

// A Query is what one call of Solve asks for beyond the clauses.
type Query struct {
	// Assume must all hold. A call is cheaper when it shares a prefix of
	// them with the call before.
	Assume []Lit
	// AnyOf, unless empty, is a clause for this call only.
	AnyOf []Lit
	// Want are soft: each is made true if that is possible along with the
	// earlier ones that are true, so the model makes a maximal subset true.
	// A call that meets thousands of conflicts gives up on them.
	Want []Lit
	// Conflicts is the number of conflicts to give up after; 0 is no limit.
	Conflicts int
}

// A Solver holds a growing set of clauses and what it has learned about them.
type Solver struct {
	refuted bool // the clauses alone are unsatisfiable

	values     []truth    // by literal
	vars       []variable // by variable
	trail      []lit      // the true literals, in order of assignment
	propagated int        // how much of the trail has been propagated
	levels     []level    // the decision levels above the root

	clauses  clauseStore
	watches  watchLists
	order    queue
	guide    guide
	analysis analysis
	schedule schedule

	compactions int // how often the clauses have moved
	// lazyRank is 0 except in a Walk. There, above the root, a literal that the model has is
	// propagated only if its variable has at least this rank in the queue.
	lazyRank int64

	model   []truth // by literal
	core    []Lit
	scratch []lit
}

// New returns a solver without clauses.
func New() *Solver {
	s := &Solver{}
	s.Reserve(0)
	return s
}

// Reserve brings the variables 1 to vars into being. Variables also come into
// being on first mention, but reserving them at once is cheaper.
func (s *Solver) Reserve(vars int) {
	old, n := len(s.vars), vars+1
	if n <= old {
		return
	}
	s.vars = extend(s.vars, n)
	s.values = extend(s.values, 2*n)
	s.watches.lists = extend(s.watches.lists, 2*n)
	s.order.extend(n)
}

// Expect makes room for about so many variables in all, and for the clauses of as many
// gates. Unlike Reserve, it brings none into being.
func (s *Solver) Expect(vars int) {
	s.vars, s.trail = withRoom(s.vars, vars), withRoom(s.trail, vars)
	s.values, s.watches.lists = withRoom(s.values, 2*vars), withRoom(s.watches.lists, 2*vars)
	s.order.links, s.order.ranks = withRoom(s.order.links, vars), withRoom(s.order.ranks, vars)
	s.clauses.arena, s.clauses.newPairs = withRoom(s.clauses.arena, 4*vars), withRoom(s.clauses.newPairs, 4*vars)
}

// AddClause adds the disjunction of lits for good. It neither keeps nor
// changes the slice.
func (s *Solver) AddClause(lits ...Lit) {
	s.backtrack(0)
	s.scratch = s.mentionAll(s.scratch[:0], lits)
	clause, satisfied := s.simplify(s.scratch)
	switch {
	case satisfied:
	case len(clause) == 0:
		s.refuted = true
	case len(clause) == 1:
		s.assign(clause[0], noReason)
	case len(clause) == 2:
		s.clauses.addPair(clause[0], clause[1])
	default:
		s.clauses.add(clause, 0)
	}
}

// SetPhase makes every later decision on the variable of l choose l, which
// keeps models near a default. Other variables start false and then keep
// their last value.
func (s *Solver) SetPhase(l Lit) {
	phase := s.mention(l)
	v := &s.vars[phase.variable()]
	v.positive = phase.positive()
	v.sticky = true
}

// SetFirst has the variables of vars decided in this order, each by its phase,
// before any that the solver would pick. A call of Solve that meets many
// conflicts abandons the order. It replaces the order set before.
func (s *Solver) SetFirst(vars []Lit) {
	s.guide.first = s.mentionAll(s.guide.first[:0], vars)
}

// Solve looks for a model of the clauses that meets q.
func (s *Solver) Solve(ctx context.Context, q Query) Result {
	s.core = s.core[:0]
	if ctx.Err() != nil {
		return Unknown
	}
	s.begin(q)
	defer s.end()
	if s.refuted {
		return Unsatisfiable
	}
	result := s.search(ctx, q.Conflicts)
	if result == Satisfiable {
		s.model = append(s.model[:0], s.values...)
	}
	return result
}

// Value reports whether l is true in the last model found, by Solve or Reach.
// A variable that was not mentioned by then is false in it.
func (s *Solver) Value(l Lit) bool {
	if x := encode(l); int(x) < len(s.model) {
		return s.model[x] == isTrue
	}
	return l < 0
}

// Core returns, after Solve has answered Unsatisfiable, assumptions that
// suffice for that answer. It need not be minimal.
func (s *Solver) Core() []Lit { return slices.Clone(s.core) }

// Implied appends to a slice l and the literals that unit propagation derives
// from it, except those that hold without l. It appends none if propagation
// refutes l.
func (s *Solver) Implied(to []Lit, l Lit) []Lit {
	x := s.mention(l)
	s.backtrack(0)
	s.propagateRoot()
	if s.refuted || s.values[x] != unassigned {
		return to
	}
	s.decide(x)
	if s.propagate() == noReason {
		for _, derived := range s.trail[s.levels[0].start:] {
			to = append(to, derived.decode())
		}
	}
	s.backtrack(0)
	return to
}

// mention encodes l and makes sure that its variable exists.
func (s *Solver) mention(l Lit) lit {
	if l == 0 {
		panic("sat: 0 is not a literal")
	}
	x := encode(l)
	if int(x) >= len(s.values) {
		s.Reserve(int(x.variable()))
	}
	return x
}

func (s *Solver) mentionAll(to []lit, lits []Lit) []lit {
	for _, l := range lits {
		x := encode(l)
		if l == 0 || int(x) >= len(s.values) { // spares a call for most literals
			s.mention(l)
		}
		to = append(to, x)
	}
	return to
}

// extend lengthens a slice to n elements.
func extend[T any](s []T, n int) []T { return withRoom(s, n)[:n] }

// withRoom gives a slice room for n elements. It doubles the capacity, where
// append would copy a large slice for every further quarter.
func withRoom[T any](s []T, n int) []T {
	if n > cap(s) {
		s = append(make([]T, 0, max(n, 2*cap(s))), s...)
	}
	return s
}
