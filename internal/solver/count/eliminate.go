package count

// Variables that do not count can be resolved away, which is the same as asking
// that they have some value. That is done where it adds few clauses. A clause
// can also go if it is blocked on a hidden variable: flipping that variable
// mends the clause and breaks no other. Subsumption keeps the clauses few and
// short in between. See Eén and Biere, "Effective Preprocessing in SAT Through
// Variable and Clause Elimination" (2005), and Järvisalo, Biere and Heule,
// "Blocked Clause Elimination" (2010).

import (
	"context"
	"slices"

	"cdltool/internal/solver/sat"
)

const (
	maxResolutions = 4096 // pairs of clauses, for one variable
	maxResolvent   = 64   // literals
	maxOccurrences = 2000 // clauses to look through for one that is subsumed
)

// A resolver holds clauses by their literals.
type resolver struct {
	*Formula           // where a removed clause is nil
	occurs   [][]int32 // by slot; may still list clauses that are removed
	fresh    []int32   // clauses that may subsume others
	touched  []bool    // by variable: its clauses have changed since it was tried
	work     int       // clauses compared
}

func (r *resolver) mayGoOn(ctx context.Context) bool { return r.work < stepBudget && ctx.Err() == nil }

// eliminate keeps the defined variables from firstGate up, which are the gates of groups. It
// reports whether it has made any new clause.
func (f *Formula) eliminate(ctx context.Context, firstGate int) (hasNew bool) {
	clauses := f.clauses
	r := &resolver{Formula: f, occurs: emptyLists[int32](f), fresh: make([]int32, 0, len(clauses)), touched: make([]bool, len(f.roles))}
	f.clauses = clauses[:0] // add puts each back in its place
	for _, c := range clauses {
		r.add(c)
	}
	r.subsume(ctx)
	for _, growth := range []int{0, 4, 16, 64} {
		for v := range r.touched {
			r.touched[v] = true
		}
		for again := true; again; {
			again = false
			for v := len(f.roles) - 1; v > 0 && r.mayGoOn(ctx); v-- {
				if r.touched[v] && (f.roles[v] == hidden || f.roles[v] == defined && v < firstGate) {
					r.touched[v] = false
					again = true
					r.try(sat.Lit(v), growth)
					r.subsume(ctx)
				}
			}
		}
	}
	hasNew = len(f.clauses) > len(clauses)
	f.clauses = slices.DeleteFunc(f.clauses, func(c clause) bool { return c == nil })
	return hasNew
}

func (r *resolver) add(c clause) {
	id := int32(len(r.clauses))
	r.clauses = append(r.clauses, c)
	r.fresh = append(r.fresh, id)
	for _, l := range c {
		r.occurs[slot(l)] = append(r.occurs[slot(l)], id)
		r.touched[variable(l)] = true
	}
}

func (r *resolver) remove(id int32) {
	for _, l := range r.clauses[id] {
		r.touched[variable(l)] = true
	}
	r.clauses[id] = nil
}

// with returns the clauses that have l.
func (r *resolver) with(l sat.Lit) []int32 {
	list := &r.occurs[slot(l)]
	*list = slices.DeleteFunc(*list, func(id int32) bool { return r.clauses[id] == nil })
	return *list
}

// try removes the clauses that are blocked on v, and then v itself if that adds
// no more than growth clauses. Removing a blocked clause could leave a defined
// variable undefined, so such a variable is only eliminated, and without growth.
func (r *resolver) try(v sat.Lit, growth int) {
	pairs := len(r.with(v)) * len(r.with(-v))
	if pairs > maxResolutions {
		return
	}
	r.work += pairs
	if r.roles[v] == hidden {
		r.removeBlocked(v)
		r.removeBlocked(-v)
	} else {
		growth = 0
	}
	positive, negative := r.with(v), r.with(-v)
	var resolvents []clause
	for _, p := range positive {
		for _, n := range negative {
			if resolventIsTautology(r.clauses[p], r.clauses[n], v) {
				continue
			}
			both := slices.Concat(r.clauses[p], r.clauses[n])
			c, _ := normalize(slices.DeleteFunc(both, func(l sat.Lit) bool { return l == v || l == -v }))
			resolvents = append(resolvents, c)
			if len(c) > maxResolvent || len(resolvents) > len(positive)+len(negative)+growth {
				return
			}
		}
	}
	for _, id := range slices.Concat(positive, negative) {
		r.remove(id)
	}
	for _, c := range resolvents {
		r.add(c)
	}
	r.roles[v] = hidden
}

// resolventIsTautology reports whether a and b clash on more than pivot, which a has.
func resolventIsTautology(a, b clause, pivot sat.Lit) bool {
	return slices.ContainsFunc(a, func(l sat.Lit) bool { return l != pivot && b.has(-l) })
}

func (r *resolver) removeBlocked(l sat.Lit) {
	others := r.with(-l)
	for _, id := range r.with(l) {
		if !slices.ContainsFunc(others, func(other int32) bool { return !resolventIsTautology(r.clauses[id], r.clauses[other], l) }) {
			r.remove(id)
		}
	}
}

// subsume has each fresh clause remove those that it implies, and shorten those
// that it implies but for one opposite literal.
func (r *resolver) subsume(ctx context.Context) {
	frequency := func(l sat.Lit) int { return len(r.occurs[slot(l)]) + len(r.occurs[slot(-l)]) }
	for i := 0; i < len(r.fresh) && r.mayGoOn(ctx); i++ {
		id := r.fresh[i]
		c := r.clauses[id]
		if c == nil {
			continue
		}
		rarest := slices.MinFunc(c, func(a, b sat.Lit) int { return frequency(a) - frequency(b) })
		// The pairs of a large exclusive group would take cubic time, for nothing.
		if frequency(rarest) > maxOccurrences || len(c) == 2 && frequency(rarest) > maxOccurrences/32 {
			continue
		}
		r.work += frequency(rarest)
		for _, l := range [...]sat.Lit{rarest, -rarest} {
			for _, other := range r.with(l) {
				d := r.clauses[other]
				if other == id || len(d) < len(c) {
					continue
				}
				if needless, ok := implies(c, d); ok {
					r.remove(other)
					if needless != 0 {
						r.add(slices.DeleteFunc(d, func(l sat.Lit) bool { return l == needless }))
					}
				}
			}
		}
	}
	r.fresh = r.fresh[:0]
}

// implies reports whether d has all literals of c, one of them perhaps negated.
// It returns that one as d has it.
func implies(c, d clause) (opposite sat.Lit, ok bool) {
	for _, l := range c {
		if !d.has(l) {
			if opposite != 0 || !d.has(-l) {
				return 0, false
			}
			opposite = -l
		}
	}
	return opposite, true
}
