package analysis

// Every feature starts with the open claim that it implies each other one: a row
// of bits. Unit propagation proves most of the true claims, and each valid
// configuration refutes false ones in the rows of all its true features at once.
// For a row that has any left, the solver is asked to break one; if it cannot,
// that one proof settles the whole row. What makes this quick is that the query
// also wishes for counterexamples to as many other rows as seem to fit in with it
// (implication_plan.go).

import (
	"context"
	"math/rand/v2"
	"slices"

	"cdltool/internal/solver/clausal"
	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// A relation is what is known of the implications among some features. Row i is
// about features[i] being true. Column i claims that features[i] is true, and
// column half+i that it is false.
type relation struct {
	*Analyzer
	features []int
	half     int
	claims   []logic.Bool // by column

	proved  []bitSet
	open    []bitSet // neither proved nor refuted; the first half only, unless exclusions are sought
	grown   bitSet   // the rows at an end of a link that forward propagation misses
	parents []int    // by row: one that propagation shows it to imply, or itself
	givenUp bitSet   // the rows whose open claims every solver has given up on

	solver         solve.Solver
	wishesAreCheap bool
	wishes         []logic.Bool // for the next configuration; nil if yet to be planned
	unsettled      []int        // includes every row that has open claims
	random         *rand.Rand
	isOverdue      func() bool // what is proved is then left unfinished
}

func (a *Analyzer) newRelation(features []int, options ImplicationOptions) *relation {
	n, words := len(features), wordsFor(len(features))
	r := &relation{
		Analyzer: a, features: features, half: words * wordBits, claims: make([]logic.Bool, 2*words*wordBits),
		proved: newBitMatrix(n, 2*words), grown: make(bitSet, words), givenUp: make(bitSet, words),
		random: rand.New(rand.NewPCG(1, 1)), // the same input gives the same answer
	}
	everything := make(bitSet, 2*words)
	for i, feature := range features {
		for _, value := range []bool{true, false} {
			r.claims[r.column(i, value)] = a.problem.Features[feature].True.Is(value)
			everything.add(r.column(i, value))
		}
	}
	if options.Excludes {
		words *= 2
	}
	r.open = newBitMatrix(n, words)
	for row := range r.open {
		copy(r.open[row], everything)
		r.prove(row, row)
		r.unsettled, r.parents = append(r.unsettled, row), append(r.parents, row)
	}
	return r
}

func (r *relation) column(row int, value bool) int {
	if value {
		return row
	}
	return r.half + row
}

func (r *relation) opposite(column int) int { return (column + r.half) % (2 * r.half) }

func (r *relation) prove(row, column int) {
	r.proved[row].add(column)
	if column < len(r.open[row])*wordBits {
		r.open[row].remove(column)
	}
}

// learn records what a solver has proved.
func (r *relation) learn(row, column int) {
	r.prove(row, column)
	r.grown.add(row)
	if other := column - r.half; other >= 0 { // exclusion is mutual
		r.prove(other, r.column(row, false))
		r.grown.add(other)
	} else {
		r.proved[row].addAll(r.proved[column])
		r.open[row].removeAll(r.proved[row])
	}
}

// mirror gives a row the open exclusions that are proved from the other side, and
// reports whether there were any.
func (r *relation) mirror(row int) (found bool) {
	for other := range r.open[row][wordsFor(r.half):].all() {
		if r.proved[other].has(r.column(row, false)) {
			r.learn(row, r.column(other, false))
			found = true
		}
	}
	return found
}

// inherit gives a row what follows by transitivity, and reports whether that is
// news. Forward propagation is transitive by itself.
func (r *relation) inherit(row int) bool {
	before := r.proved[row].count()
	for other := range r.grown.common(r.proved[row]) {
		r.proved[row].addAll(r.proved[other])
	}
	if r.proved[row].count() == before {
		return false
	}
	r.open[row].removeAll(r.proved[row])
	r.grown.add(row)
	return true
}

// brokenBy returns the claims that a configuration breaks.
func (r *relation) brokenBy(c logic.Configuration) bitSet {
	broken := make(bitSet, 2*wordsFor(r.half))
	for row, feature := range r.features {
		r.noteBroken(broken, row, c.State(feature))
	}
	return broken
}

// trueRowsOf returns the rows whose features are true in a configuration, given the claims that it breaks.
func (r *relation) trueRowsOf(broken bitSet) bitSet { return broken[wordsFor(r.half):] }

// refute closes the claims that a valid configuration breaks.
func (r *relation) refute(broken bitSet) {
	for row := range r.trueRowsOf(broken).all() {
		r.open[row].removeAll(broken)
	}
}

// noteBroken records which of the two claims on a feature its state breaks.
func (r *relation) noteBroken(broken bitSet, row int, state logic.State) {
	broken.remove(r.column(row, true))
	broken.remove(r.column(row, false))
	if !state.Ambiguous {
		broken.add(r.column(row, !state.True))
	}
}

// decideAll settles as many claims as the solvers can, and leaves the proved
// ones closed under transitivity, unless time runs out very early.
func (r *relation) decideAll(ctx context.Context) (isClosed bool, err error) {
	r.solver = r.solverOf(r.engines[0])
	if builtIn, ok := r.solver.(*clausal.Solver); ok {
		r.wishesAreCheap = true
		r.propagate(ctx, builtIn)
	}
	if ctx.Err() != nil {
		return false, nil
	}
	for _, w := range r.witnesses {
		r.refute(r.brokenBy(w.configuration))
	}
	r.walkRows(ctx)
	stuck, err := r.settleRows(ctx)
	for _, row := range stuck {
		if err == nil && ctx.Err() == nil {
			err = r.settleSingly(ctx, row)
		}
	}
	for changed := true; changed; {
		changed = false
		for row := 0; row < len(r.features) && !r.isOverdue(); row++ {
			changed = r.inherit(row) || changed
			changed = r.mirror(row) || changed
		}
	}
	return true, err
}

// propagate proves what unit propagation can, forwards from each true feature and
// backwards from each false one.
func (r *relation) propagate(ctx context.Context, solver *clausal.Solver) {
	for c := range solver.Consequences(r.claims[:r.half], r.claims) {
		if ctx.Err() != nil {
			return
		}
		if c.Parent != sat.NoPremise {
			r.parents[c.Premise] = c.Parent
			r.proved[c.Premise].addAll(r.proved[c.Parent])
		}
		for _, column := range c.Conclusions {
			r.proved[c.Premise].add(column)
		}
		r.open[c.Premise].removeAll(r.proved[c.Premise])
	}
	for c := range solver.Consequences(r.claims[r.half:], r.claims[r.half:]) {
		if ctx.Err() != nil {
			return
		}
		rows := c.Conclusions
		if c.Parent != sat.NoPremise {
			rows = append(rows, c.Parent) // those that imply it will inherit the claim
		}
		for _, row := range rows {
			if !r.proved[row].has(c.Premise) {
				r.prove(row, c.Premise)
				r.grown.add(row)
				r.grown.add(c.Premise)
			}
		}
	}
}

// nearest makes claims those that are proved for a row, but for those of its parent. It
// returns the parent, or the row if it leaves nothing out. In a long chain, that saves looking at
// every pair.
func (r *relation) nearest(claims bitSet, row int) (parent int) {
	copy(claims, r.proved[row])
	parent = r.parents[row]
	if r.proved[parent].has(row) {
		return row
	}
	claims.removeAll(r.proved[parent])
	return parent
}

// weights returns how many features each row is known to imply.
func (r *relation) weights() []int {
	weights := make([]int, len(r.features))
	for row := range weights {
		weights[row] = r.proved[row][:wordsFor(r.half)].count()
	}
	return weights
}

// settleRows takes the rows in turn until each is settled or stuck, and returns the
// latter.
func (r *relation) settleRows(ctx context.Context) (stuck []int, err error) {
	// A row that implies little goes first, so that others inherit its proofs.
	pending, weight := make([]int, len(r.features)), r.weights()
	for row := range pending {
		pending[row] = row
	}
	slices.SortStableFunc(pending, func(x, y int) int { return weight[x] - weight[y] })
	for len(pending) > 0 && ctx.Err() == nil {
		row := pending[0]
		pending = pending[1:]
		r.inherit(row)
		if r.open[row].isEmpty() {
			continue
		}
		columns := slices.Collect(r.open[row].all())
		advanced, err := r.challenge(ctx, []int{row}, columns)
		// What has taken a solver to prove for one row tends to hold for many.
		for _, column := range columns {
			if err == nil && r.proved[row].has(column) {
				err = r.settleColumn(ctx, column)
			}
		}
		switch {
		case err != nil:
			return nil, err
		case advanced:
			pending = append(pending, row)
		default:
			stuck = append(stuck, row)
		}
	}
	return stuck, nil
}

// minSharedClaims is the fewest open claims that make a column worth a query.
const minSharedClaims = 16

// openRows returns the rows in which a column is open.
func (r *relation) openRows(column int) bitSet {
	rows := make(bitSet, wordsFor(r.half))
	for row, open := range r.open {
		if open.has(column) {
			rows.add(row)
		}
	}
	return rows
}

func (r *relation) settleColumn(ctx context.Context, column int) error {
	for ctx.Err() == nil {
		rows := slices.Collect(r.openRows(column).all())
		if len(rows) < minSharedClaims {
			break
		}
		if advanced, err := r.challenge(ctx, rows, []int{column}); !advanced || err != nil {
			return err
		}
	}
	return nil
}

// challenge asks for a configuration that breaks one of some open claims, all in
// one row or all in one column, and reports whether any has been settled.
func (r *relation) challenge(ctx context.Context, rows, columns []int) (bool, error) {
	var premises, denials []logic.Bool
	for _, row := range rows {
		premises = append(premises, r.claims[row])
	}
	for _, column := range columns {
		denials = append(denials, r.claims[column].Not())
	}
	query := solve.Query{Assume: premises, AnyOf: denials}
	if len(rows) > 1 {
		query = solve.Query{Assume: denials, AnyOf: premises}
	}
	if r.wishesAreCheap && r.wishes == nil {
		r.wishes = r.plan()
	}
	urgent := len(query.AnyOf)
	if len(columns) > maxWishes {
		urgent = 1
	}
	for wishes := r.wishes; ; wishes = nil {
		query.Want = slices.Concat(r.exact, query.AnyOf[:urgent], wishes, query.AnyOf[urgent:])
		answer, err := r.solver.Solve(ctx, query)
		if err != nil {
			return false, err
		}
		// The evaluator may have rejected the solution for a wish, so ask again without.
		if advanced := r.record(answer, rows, columns); advanced || len(wishes) == 0 {
			return advanced, nil
		}
	}
}

// record takes in the answer to a challenge, and reports whether it settled any
// of the claims.
func (r *relation) record(answer solve.Answer, rows, columns []int) (advanced bool) {
	if answer.Result == sat.Satisfiable {
		r.wishes = nil
		if c, invalid := r.problem.Realize(answer.Assignment); invalid == nil {
			r.refute(r.brokenBy(c))
		}
	}
	for _, row := range rows {
		for _, column := range columns {
			if answer.Result == sat.Unsatisfiable {
				r.learn(row, column)
			}
			advanced = advanced || !r.open[row].has(column)
		}
	}
	return advanced
}

// settleSingly gives each open claim of a row to the general search, which tries harder
// and has every solver, but needs a term for each.
func (r *relation) settleSingly(ctx context.Context, row int) error {
	r.inherit(row)
	columns := slices.Collect(r.open[row].all())
	goals := make([]goal, len(columns))
	for i, column := range columns {
		goals[i] = r.bothGoal(r.truthGoal(r.features[row], true), r.truthGoal(r.features[column%r.half], column >= r.half))
	}
	outcomes, err := r.search(ctx, goals)
	for i, o := range outcomes {
		switch {
		case o.Verdict == Unsatisfiable:
			r.learn(row, columns[i])
		case o.Verdict == Satisfiable && r.open[row].has(columns[i]):
			r.refute(r.brokenBy(o.Witness))
		}
	}
	if ctx.Err() == nil {
		r.givenUp.add(row)
	}
	return err
}
