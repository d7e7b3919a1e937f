package analysis

// Every feature starts out suspected of implying every other: a row of bits. Unit
// propagation proves most of the true suspicions, and each valid configuration
// clears the false ones in the rows of all its true features at once. For a row
// that has any left, the solver is asked to break one; if it cannot, that one
// proof settles the whole row. What makes this quick is that the query also
// wishes for counterexamples to as many other rows as seem to fit in with it.

import (
	"context"
	"math/rand/v2"
	"slices"

	"cdltool/internal/clausal"
	"cdltool/internal/sat"
	"cdltool/internal/solve"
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

	proved []bitSet
	open   []bitSet // neither proved nor refuted; the first half only, unless exclusions are sought
	grown  bitSet   // the rows that have more proved than propagation finds
	spent  bitSet   // the rows whose open claims every solver has given up on

	random *rand.Rand
}

func (a *Analyzer) newRelation(features []int, excludes bool) *relation {
	n, words := len(features), wordsFor(len(features))
	r := &relation{
		Analyzer: a, features: features, half: words * wordBits, claims: make([]logic.Bool, 2*words*wordBits),
		proved: newBitMatrix(n, 2*words), grown: make(bitSet, words), spent: make(bitSet, words),
		random: rand.New(rand.NewPCG(1, 1)), // the same input gives the same answer
	}
	everything := make(bitSet, 2*words)
	for i, feature := range features {
		for _, value := range []bool{true, false} {
			r.claims[r.column(i, value)] = a.problem.Features[feature].True.Is(value)
			everything.add(r.column(i, value))
		}
	}
	if excludes {
		words *= 2
	}
	r.open = newBitMatrix(n, words)
	for row := range r.open {
		copy(r.open[row], everything)
		r.prove(row, row)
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
func (r *relation) mirror(row int) (isNews bool) {
	for other := range r.open[row][wordsFor(r.half):].all() {
		if r.proved[other].has(r.column(row, false)) {
			r.learn(row, r.column(other, false))
			isNews = true
		}
	}
	return isNews
}

// inherit gives a row what follows by transitivity, and reports whether that is
// news. Propagation is transitive by itself.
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

// refute closes the claims that a valid configuration breaks.
func (r *relation) refute(c logic.Configuration) {
	broken := make(bitSet, 2*wordsFor(r.half))
	for i, feature := range r.features {
		if state := c.State(feature); !state.Ambiguous {
			broken.add(r.column(i, !state.True))
		}
	}
	for row := range broken[wordsFor(r.half):].all() {
		r.open[row].removeAll(broken)
	}
}

// decideAll settles as many claims as the solvers can, and leaves the proved
// ones closed under transitivity.
func (r *relation) decideAll(ctx context.Context) error {
	solver, err := r.started(r.engines[0])
	if err != nil {
		return err
	}
	builtIn, isBuiltIn := solver.(*clausal.Solver)
	if isBuiltIn {
		for row, column := range builtIn.Consequences(r.claims[:len(r.features)], r.claims) {
			r.prove(row, column)
		}
	}
	for _, w := range r.witnesses {
		r.refute(w.configuration)
	}
	stuck, err := r.sweep(ctx, solver, isBuiltIn)
	for _, row := range stuck {
		if err == nil && ctx.Err() == nil {
			err = r.insist(ctx, row)
		}
	}
	for changed := true; changed; {
		changed = false
		for row := range r.features {
			changed = r.inherit(row) || changed
			changed = r.mirror(row) || changed
		}
	}
	return err
}

// sweep takes the rows in turn until each is settled or stuck, and returns the
// latter. Wishes for other rows are worth it only where wishes are cheap.
func (r *relation) sweep(ctx context.Context, solver solve.Solver, wishesAreCheap bool) (stuck []int, err error) {
	// A row that implies little goes first, so that others inherit its proofs.
	pending, weight := make([]int, len(r.features)), make([]int, len(r.features))
	for row := range pending {
		pending[row], weight[row] = row, r.proved[row][:wordsFor(r.half)].count()
	}
	slices.SortStableFunc(pending, func(x, y int) int { return weight[x] - weight[y] })
	var company []int
	if wishesAreCheap {
		company = slices.Clone(pending)
	}
	isSettled := func(row int) bool { return r.open[row].isEmpty() }
	for len(pending) > 0 && ctx.Err() == nil {
		row := pending[0]
		pending = pending[1:]
		if r.inherit(row); isSettled(row) {
			continue
		}
		company = slices.DeleteFunc(company, isSettled)
		advanced, err := r.challenge(ctx, solver, row, company)
		if err == nil && !advanced && len(company) > 0 {
			// The evaluator may have objected to a wish of the company.
			advanced, err = r.challenge(ctx, solver, row, nil)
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

// challenge asks for a configuration that breaks an open claim of a row, and
// reports whether any has been settled.
func (r *relation) challenge(ctx context.Context, solver solve.Solver, row int, company []int) (bool, error) {
	columns := slices.Collect(r.open[row].all())
	query := solve.Query{Assume: []logic.Bool{r.claims[row]}}
	for _, column := range columns {
		query.AnyOf = append(query.AnyOf, r.claims[column].Not())
	}
	wishes := query.AnyOf
	if len(company) > 0 {
		wishes = r.wishes(row, company)
	}
	query.Want = slices.Concat(r.exact, wishes)
	answer, err := solver.Solve(ctx, query)
	if err != nil {
		return false, err
	}
	switch answer.Result {
	case sat.Unsatisfiable:
		for _, column := range columns {
			r.learn(row, column)
		}
	case sat.Satisfiable:
		if c, invalid := r.problem.Realize(answer.Assignment); invalid == nil {
			r.refute(c)
		}
	}
	return r.open[row].count() < len(columns), nil
}

// maxWishes is the most counterexamples that one row wishes for in full. A row
// with more open claims takes one, as all of them would leave no room for others
// and chance will break plenty.
const maxWishes = 32

// wishes plans a configuration that breaks claims of the first row and of many
// others, going by what is proved to tell which fit together. It shuffles them.
func (r *relation) wishes(first int, others []int) (wishes []logic.Bool) {
	words := wordsFor(r.half)
	planned := make(bitSet, 2*words)
	isTrue, isFalse := planned[:words], planned[words:]
	clashes := func(row int) bool {
		return isFalse.has(row) || isFalse.meets(r.proved[row]) || isTrue.meets(r.proved[row][words:])
	}
	wishFor := func(column int) {
		if planned.has(column) || column < r.half && clashes(column) {
			return
		}
		wishes = append(wishes, r.claims[column])
		if planned.add(column); column < r.half {
			planned.addAll(r.proved[column])
		}
	}
	breakable := make(bitSet, len(r.open[first]))
	plan := func(row int) {
		if clashes(row) {
			return
		}
		copy(breakable, r.open[row])
		breakable.removeAll(planned)
		n := breakable.count()
		if n == 0 {
			return
		}
		wishFor(row)
		skip := r.random.IntN(n)
		for column := range breakable.all() {
			if skip--; (n <= maxWishes || skip == -1) && !planned.has(column) {
				wishFor(r.opposite(column))
			}
		}
	}
	plan(first)
	r.random.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	for _, row := range others {
		plan(row)
	}
	return wishes
}

// insist gives each open claim of a row to the general search, which has more
// patience and every solver, but needs a term for each.
func (r *relation) insist(ctx context.Context, row int) error {
	r.inherit(row)
	columns := slices.Collect(r.open[row].all())
	goals := make([]goal, len(columns))
	for i, column := range columns {
		goals[i] = r.bothGoal(r.truthGoal(r.features[row], true), r.truthGoal(r.features[column%r.half], column >= r.half))
	}
	outcomes, err := r.search(ctx, goals)
	for i, o := range outcomes {
		switch {
		case o.verdict == Unsatisfiable:
			r.learn(row, columns[i])
		case o.verdict == Satisfiable && r.open[row].has(columns[i]):
			r.refute(o.witness.configuration)
		}
	}
	if ctx.Err() == nil {
		r.spent.add(row)
	}
	return err
}

// bothGoal is the goal that one configuration meets two goals.
func (a *Analyzer) bothGoal(x, y goal) goal {
	return goal{a.problem.Terms.And(x.term, y.term), func(w witness) bool { return x.metBy(w) && y.metBy(w) }}
}
