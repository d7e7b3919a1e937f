package analysis

import (
	"context"
	"fmt"
	"slices"
	"time"
)

// ImplicationOptions say how much of the implication graph is wanted.
type ImplicationOptions struct {
	// Excludes asks for the features that are never true together, too.
	Excludes bool
	// Around, unless it is nil, is the index of a feature. The graph then keeps to
	// what that implies, what implies it, and the exclusions that bind it.
	Around *int
}

// A Pair is two indexes, into what its holder says.
type Pair struct{ From, To int }

// An ImplicationGraph is the answer of [Analyzer.Implications]. Everything in it
// is in source order, and it is empty for a model that is unsatisfiable.
type ImplicationGraph struct {
	Verdict Verdict
	// Dead and Core features are left out, as they would be linked to all others.
	Dead, Core []int

	// Sets are the atomic sets: features that are true in the same configurations.
	Sets [][]int
	// Implies has pairs of Sets where From is never true without To, but for those
	// that follow from others.
	Implies []Pair
	// Excludes has pairs of Sets that are never true together, the earlier one
	// first, but for those that follow from another by way of Implies.
	Excludes []Pair

	// Undecided features may be dead or core, and are then in no set; or time ran
	// out before all that they imply was known.
	Undecided []int
	// MayImply and MayExclude are pairs of features that the solvers gave up on.
	MayImply, MayExclude []Pair
}

// IsComplete reports whether nothing is undecided.
func (g *ImplicationGraph) IsComplete() bool {
	return g.Verdict != Unknown && len(g.Undecided)+len(g.MayImply)+len(g.MayExclude) == 0
}

// maxGraphFeatures keeps the tables, of up to four bits a pair, to about 1 GB.
const maxGraphFeatures = 50_000

// Implications finds which features are never true without which others. Each
// link is proved, and each missing one is refuted by a valid configuration or
// listed as undecided.
func (a *Analyzer) Implications(ctx context.Context, options ImplicationOptions) (*ImplicationGraph, error) {
	verdict, statuses, err := a.statuses(ctx)
	g := &ImplicationGraph{Verdict: verdict}
	if err != nil || verdict == Unsatisfiable {
		return g, err
	}
	var features []int
	for i, status := range statuses {
		list := [...]*[]int{StatusUndecided: &g.Undecided, StatusDead: &g.Dead, StatusCore: &g.Core, StatusVariable: &features}[status]
		*list = append(*list, i)
	}
	if options.Around != nil {
		if statuses[*options.Around] != StatusVariable {
			g.Undecided = slices.DeleteFunc(g.Undecided, func(i int) bool { return i != *options.Around })
			return g, nil
		}
		var unknown []int
		features, unknown, err = a.relatives(ctx, features, options)
		if err != nil {
			return g, err
		}
		g.Undecided = append(g.Undecided, unknown...)
	}
	if len(features) > maxGraphFeatures {
		return g, fmt.Errorf("the graph would have %d features, but can have at most %d; ask about one feature instead (--feature)", len(features), maxGraphFeatures)
	}
	r := a.newRelation(features, options)
	r.isOverdue = overdue(ctx)
	isClosed, err := r.decideAll(ctx)
	if err != nil {
		return g, err
	}
	if !isClosed || !r.reduce(g, options) {
		undecided := slices.Sorted(slices.Values(slices.Concat(g.Undecided, features)))
		return &ImplicationGraph{Verdict: verdict, Dead: g.Dead, Core: g.Core, Undecided: undecided}, nil
	}
	r.listOpen(g)
	if options.Around != nil {
		g.keepAround(*options.Around)
	}
	return g, nil
}

// timeToReduce is how long a graph may still be worked on once its context has ended.
const timeToReduce = 300 * time.Millisecond

// overdue returns a function that reports whether it has seen ctx ended for timeToReduce.
func overdue(ctx context.Context) func() bool {
	var ended time.Time
	return func() bool {
		if ended.IsZero() && ctx.Err() != nil {
			ended = time.Now()
		}
		return !ended.IsZero() && time.Since(ended) > timeToReduce
	}
}

// relatives returns the features that may be linked to the centre, which is one
// of them. Those that there was no time for are returned apart.
func (a *Analyzer) relatives(ctx context.Context, features []int, options ImplicationOptions) (related, unknown []int, err error) {
	centre := *options.Around
	cases := [][2]bool{{true, false}, {false, true}}
	if options.Excludes {
		cases = append(cases, [2]bool{true, true})
	}
	var goals []goal
	for _, other := range features {
		for _, values := range cases {
			goals = append(goals, a.bothGoal(a.truthGoal(centre, values[0]), a.truthGoal(other, values[1])))
		}
	}
	verdicts, err := a.decide(ctx, goals)
	for i, other := range features {
		own := verdicts[i*len(cases) : (i+1)*len(cases)]
		switch isOpen := slices.Contains(own, Unknown); {
		case isOpen && ctx.Err() != nil && other != centre:
			unknown = append(unknown, other)
		case isOpen || slices.Contains(own, Unsatisfiable):
			related = append(related, other)
		}
	}
	return related, unknown, err
}

// reduce writes what is proved into g, as a transitive reduction. The first
// feature of an atomic set, its leader, stands for the set. It reports false if it was
// cut short, or if a step before it was; g is then of no use.
func (r *relation) reduce(g *ImplicationGraph, options ImplicationOptions) bool {
	words := wordsFor(r.half)
	leaders, direct := make(bitSet, words), make(bitSet, 2*words)
	leaderOf, setOf := make([]int, len(r.features)), make([]int, len(r.features))
	for row, feature := range r.features {
		if r.isOverdue() {
			return false
		}
		r.nearest(direct[:words], row)
		for other := range direct[:words].all() { // which includes row
			if other == row {
				leaders.add(row)
				setOf[row] = len(g.Sets)
				g.Sets = append(g.Sets, nil)
			}
			if r.proved[other].has(row) {
				leaderOf[row] = other
				g.Sets[setOf[other]] = append(g.Sets[setOf[other]], feature)
				break
			}
		}
	}
	// An exclusion is kept if neither side inherits it.
	ownExclusions := map[Pair]bool{}
	weights := r.weights()
	var implied []int
	for row := range leaders.all() {
		if r.isOverdue() {
			return false
		}
		parent := r.nearest(direct, row)
		direct.add(leaderOf[parent])
		direct.remove(row)
		// The one that implies most goes first, since it leaves least to do.
		implied = slices.AppendSeq(implied[:0], leaders.common(direct))
		if len(implied) > 0 {
			implied = append(implied, slices.MaxFunc(implied, func(x, y int) int { return weights[x] - weights[y] }))
		}
		for _, other := range slices.Backward(implied) {
			if direct.has(other) {
				direct.removeAll(r.proved[other])
				direct.add(other)
			}
		}
		for other := range leaders.common(direct) {
			g.Implies = append(g.Implies, Pair{setOf[row], setOf[other]})
		}
		if !options.Excludes {
			continue
		}
		for other := range leaders.common(direct[words:]) {
			pair := Pair{setOf[min(row, other)], setOf[max(row, other)]}
			if other > row {
				ownExclusions[pair] = true
			} else if ownExclusions[pair] {
				g.Excludes = append(g.Excludes, pair)
			}
		}
	}
	slices.SortStableFunc(g.Excludes, func(x, y Pair) int { return x.From - y.From })
	return true
}

// listOpen writes what is undecided into g.
func (r *relation) listOpen(g *ImplicationGraph) {
	for row, feature := range r.features {
		if !r.givenUp.has(row) && !r.open[row].isEmpty() {
			g.Undecided = append(g.Undecided, feature)
			continue
		}
		for column := range r.open[row].all() {
			if other := column - r.half; other < 0 {
				g.MayImply = append(g.MayImply, Pair{feature, r.features[column]})
			} else if other > row {
				g.MayExclude = append(g.MayExclude, Pair{feature, r.features[other]})
			}
		}
	}
	slices.Sort(g.Undecided)
}

// keepAround cuts g down to the neighbourhood of a feature.
func (g *ImplicationGraph) keepAround(feature int) {
	centre := slices.IndexFunc(g.Sets, func(set []int) bool { return slices.Contains(set, feature) })
	up, down := make([][]int, len(g.Sets)), make([][]int, len(g.Sets))
	for _, p := range g.Implies {
		up[p.From], down[p.To] = append(up[p.From], p.To), append(down[p.To], p.From)
	}
	above, below := reachableSets(centre, up), reachableSets(centre, down)
	g.Implies = slices.DeleteFunc(g.Implies, func(p Pair) bool { return !above[p.From] && !below[p.To] })
	g.Excludes = slices.DeleteFunc(g.Excludes, func(p Pair) bool { return !above[p.From] && !above[p.To] })

	isKept := make([]bool, len(g.Sets))
	isKept[centre] = true
	for _, p := range slices.Concat(g.Implies, g.Excludes) {
		isKept[p.From], isKept[p.To] = true, true
	}
	var kept [][]int
	renumbered := make([]int, len(g.Sets))
	for i, set := range g.Sets {
		if isKept[i] {
			renumbered[i] = len(kept)
			kept = append(kept, set)
		}
	}
	g.Sets = kept
	for _, pairs := range [][]Pair{g.Implies, g.Excludes} {
		for i, p := range pairs {
			pairs[i] = Pair{renumbered[p.From], renumbered[p.To]}
		}
	}
}

func reachableSets(start int, next [][]int) []bool {
	reached := make([]bool, len(next))
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		if set := queue[0]; !reached[set] {
			reached[set] = true
			queue = append(queue, next[set]...)
		}
	}
	return reached
}
