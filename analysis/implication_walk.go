package analysis

// In a configuration where little is on, a true feature has few claims that are not
// refuted. So a walk starts at one, turns on each feature with what it needs, challenges the
// claims that are left, and turns it off again. It follows the tree of what is known to be
// implied, so that what many features need is turned on only once. Exclusions are not
// challenged, since here nearly all of them seem to hold.

import (
	"context"
	"slices"
	"sync"

	"cdltool/internal/solver/sat"
	"cdltool/logic"
)

const (
	minHubUses  = 200 // terms, that make a feature too costly to turn on and off
	maxTries    = 60  // steps against one column, before it is put off
	maxFailures = 16  // steps against one column that settle nothing, before it is left to the solver
)

// A rowWalk is a walk that refutes claims as it goes.
type rowWalk struct {
	*relation
	walk   *walk
	rowOf  []int  // by feature
	broken bitSet // the claims that the configuration breaks
	tries  []int  // by column
}

// walkRows settles the open claims that a walk can.
func (r *relation) walkRows(ctx context.Context) {
	if len(r.features) == 0 {
		return
	}
	start := r.startWalk(ctx, r.solver, r.claims, slices.Concat(r.hubs(), r.claims[r.half:]))
	if start == nil {
		return
	}
	w := &rowWalk{relation: r, walk: start, broken: r.brokenBy(start.configuration), tries: make([]int, len(r.claims))}
	w.rowOf = slices.Repeat([]int{logic.NoFeature}, len(r.problem.Features))
	for row, feature := range r.features {
		w.rowOf[feature] = row
	}
	r.refute(w.broken)
	unbroken := r.trueRowsOf(w.broken)
	for column := range unbroken.all() {
		w.tries[column] = maxTries
	}
	columns := r.newColumnSearch(unbroken)
	var search sync.WaitGroup
	search.Go(func() { columns.run(ctx) })
	roots, children := r.forest()
	w.descend(ctx, roots, children)
	search.Wait()
	columns.record()
	w.challengeRest(ctx)
}

// hubs returns the terms of the features that very many terms use.
func (r *relation) hubs() []logic.Bool {
	t := r.problem.Terms
	uses := make([]int, t.Len())
	for x := range logic.Term(t.Len()) {
		for _, b := range t.Bools(x) {
			uses[b.Term()]++
		}
	}
	return slices.DeleteFunc(slices.Clone(r.claims[:len(r.features)]), func(b logic.Bool) bool { return uses[b.Term()] < minHubUses })
}

// forest puts each row under the one that implies most among those that it is known to imply.
func (r *relation) forest() (roots []int, children [][]int) {
	children, weights := make([][]int, len(r.features)), r.weights()
	nearest := make(bitSet, wordsFor(r.half))
	for row := range r.features {
		parent := r.nearest(nearest, row)
		for other := range nearest.all() {
			isAbove := weights[other] < weights[row] || weights[other] == weights[row] && other < row
			if isAbove && (parent == row || weights[other] >= weights[parent]) {
				parent = other
			}
		}
		if parent == row {
			roots = append(roots, row)
		} else {
			children[parent] = append(children[parent], row)
		}
	}
	return roots, children
}

// descend visits some rows and those below them, and ends where it began.
func (w *rowWalk) descend(ctx context.Context, rows []int, children [][]int) {
	for _, row := range rows {
		if ctx.Err() != nil {
			return
		}
		w.inherit(row)
		if len(children[row]) == 0 && w.open[row].isEmpty() {
			continue
		}
		w.walk.detour(func() {
			w.visit(ctx, row)
			w.descend(ctx, children[row], children)
		})
	}
}

// visit makes the feature of a row true, and challenges the claims that this leaves open.
func (w *rowWalk) visit(ctx context.Context, row int) {
	if w.step(row, logic.True) != sat.Satisfiable {
		return
	}
	for column := range w.open[row][:wordsFor(w.half)].all() {
		if !w.open[row].has(column) || w.tries[column] >= maxTries || ctx.Err() != nil {
			continue
		}
		w.tries[column]++
		w.challenge(row, column)
	}
}

// challengeRest takes what was put off column by column, so that each is turned off only once.
func (w *rowWalk) challengeRest(ctx context.Context) {
	columns := make(bitSet, wordsFor(w.half))
	for _, open := range w.open {
		columns.addAll(open)
	}
	for column := range columns.all() {
		failures := 0
		for row := range w.openRows(column).all() {
			if failures == maxFailures || ctx.Err() != nil {
				break
			}
			if w.open[row].has(column) && !w.challenge(row, column) {
				failures++
			}
		}
	}
}

// challenge reports whether it has settled a claim.
func (w *rowWalk) challenge(row, column int) bool {
	if w.step(row, w.claims[column].Not()) == sat.Unsatisfiable {
		w.learn(row, column)
	}
	return !w.open[row].has(column)
}

// step moves to where a goal and the feature of a row are true. It refutes claims in that
// row, and in those that change.
func (w *rowWalk) step(row int, goal logic.Bool) sat.Result {
	result := w.walk.step(w.claims[row], goal)
	w.noteChanges()
	if result != sat.Satisfiable {
		return result
	}
	w.refuteIn(row)
	for changed := range w.changedRows {
		w.refuteIn(changed)
	}
	return result
}

// changedRows yields the rows whose state the last move may have changed.
func (w *rowWalk) changedRows(yield func(int) bool) {
	for _, feature := range w.walk.features {
		if row := w.rowOf[feature]; row != logic.NoFeature && !yield(row) {
			return
		}
	}
}

func (w *rowWalk) noteChanges() {
	for row := range w.changedRows {
		w.noteBroken(w.broken, row, w.walk.configuration.State(w.features[row]))
	}
}

func (w *rowWalk) refuteIn(row int) {
	if w.trueRowsOf(w.broken).has(row) {
		w.open[row].removeAll(w.broken)
	}
}
