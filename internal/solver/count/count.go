// Package count counts the models of a set of clauses, projected on some of
// the variables.
//
// The clauses are first simplified in ways that keep the count (groups.go,
// simplify.go, eliminate.go). A tree decomposition of what is left says which variables cut
// it apart soonest (order.go). The search then branches on those, multiplies
// the counts of the parts, and remembers each part that it has counted
// (search.go). Its trace can be kept, to draw samples from (circuit.go).
//
// No step looks at a clock, so the trace is the same on every machine.
package count

import (
	"context"
	"math/big"
	"slices"

	"cdltool/internal/solver/sat"
)

// A role says what a variable means to the count.
type role uint8

const (
	hidden  role = iota // only has to have some value
	defined             // follows from the shown ones, so it may be counted or not
	shown               // is counted
)

// A clause has its literals in increasing order, each once.
type clause []sat.Lit

func (c clause) has(l sat.Lit) bool {
	_, found := slices.BinarySearch(c, l)
	return found
}

// normalize sorts c in place, and reports false if it always holds.
func normalize(c clause) (clause, bool) {
	slices.Sort(c)
	c = slices.Compact(c)
	return c, !slices.ContainsFunc(c, func(l sat.Lit) bool { return l < 0 && c.has(-l) })
}

func variable(l sat.Lit) int32 { return int32(max(l, -l)) }

// slot is the place of a literal in a table that has two for each variable.
func slot(l sat.Lit) int32 {
	if l < 0 {
		return int32(-2*l + 1)
	}
	return int32(2 * l)
}

func literalAt(slot int) sat.Lit { return sat.Lit(slot / 2 * (1 - slot%2*2)) }

// A Formula is a set of clauses, and the variables that count. The zero Formula
// has neither.
type Formula struct {
	clauses []clause
	pairs   [][2]sat.Lit // clauses of two, which can be very many; simplified moves them to clauses
	roles   []role       // by variable
	outputs []sat.Lit    // what stands for each literal that was shown, in that order
}

// Grow makes room for n more clauses of two literals.
func (f *Formula) Grow(n int) { f.pairs = slices.Grow(f.pairs, n) }

// AddClause adds the disjunction of lits. It does not keep the slice.
func (f *Formula) AddClause(lits ...sat.Lit) {
	for _, l := range lits {
		f.reserve(variable(l))
	}
	if len(lits) != 2 || variable(lits[0]) == variable(lits[1]) {
		f.add(lits...)
		return
	}
	if len(f.pairs) == cap(f.pairs) {
		f.pairs = slices.Grow(f.pairs, len(f.pairs)) // append would copy them for every further quarter
	}
	f.pairs = append(f.pairs, [2]sat.Lit(lits))
}

func (f *Formula) add(lits ...sat.Lit) {
	if c, ok := normalize(slices.Clone(lits)); ok {
		f.clauses = append(f.clauses, c)
	}
}

// Show makes the variable of l one that counts.
func (f *Formula) Show(l sat.Lit) {
	f.reserve(variable(l))
	f.roles[variable(l)] = shown
	f.outputs = append(f.outputs, l)
}

func (f *Formula) reserve(v int32) {
	for len(f.roles) <= int(v) {
		f.roles = append(f.roles, hidden)
	}
}

// Count returns the number of assignments to the shown variables that some
// model of the clauses extends, or nil if ctx ends first. It leaves f as it is.
func (f *Formula) Count(ctx context.Context) *big.Int {
	n, _ := f.count(ctx, 0)
	return n
}

// Compile is Count, and also returns the combinations as a circuit. That is nil if
// there are none, or if it would take too much memory.
func (f *Formula) Compile(ctx context.Context) (*big.Int, *Circuit) {
	return f.count(ctx, maxCircuitBytes)
}

func (f *Formula) count(ctx context.Context, circuitBytes int) (*big.Int, *Circuit) {
	switch g, result := f.simplified(ctx); result {
	case sat.Satisfiable:
		return g.search(ctx, maxCacheBytes, circuitBytes)
	case sat.Unsatisfiable:
		return new(big.Int), nil
	}
	return nil, nil
}

// emptyLists returns a list for each slot, with room for an entry for each clause that has
// its literal.
func emptyLists[T any](f *Formula) [][]T {
	sizes, total := make([]int32, 2*len(f.roles)), 0
	for _, c := range f.clauses {
		total += len(c)
		for _, l := range c {
			sizes[slot(l)]++
		}
	}
	lists, room := make([][]T, len(sizes)), make([]T, total)
	for at, size := range sizes {
		lists[at], room = room[:0:size], room[size:]
	}
	return lists
}

func (f *Formula) solver() *sat.Solver {
	s := sat.New()
	s.Expect(len(f.roles))
	s.Reserve(len(f.roles) - 1)
	for _, c := range f.clauses {
		s.AddClause(c...)
	}
	return s
}

// Simplify returns fewer clauses with the same combinations, if f is satisfiable,
// and what stands in them for each literal that was shown.
func (f *Formula) Simplify(ctx context.Context) (clauses [][]sat.Lit, shown []sat.Lit, result sat.Result) {
	g, result := f.simplified(ctx)
	if result != sat.Satisfiable {
		return nil, nil, result
	}
	for _, c := range g.clauses {
		clauses = append(clauses, c)
	}
	return clauses, g.outputs, result
}
