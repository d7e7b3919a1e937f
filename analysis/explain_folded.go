package analysis

// Where any statement may be left out, every calculated value may be any number, and a
// clock tree takes a hundred thousand terms. So each question about products gets an excerpt
// of its own, in which the switches of all statements are fixed. That folds the terms to about
// the size that they have in the model's usual formula.

import (
	"context"
	"slices"

	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// fewRounds of lemmas prove most of what can be proved. Far more are often spent in vain
// on showing that some statements do not suffice.
const fewRounds = 40

// The work of minimizing a folded explanation, in literals propagated.
const (
	foldedWork       = 20_000_000
	foldedWorkInBulk = 300_000
)

func hasSwitch(c logic.Constraint) bool { return c.Switch != logic.False }

// A folding is the work on one claim.
type folding struct {
	*explainer
	claim   logic.Bool
	feature int
	rounds  int // of lemmas; 0 for as many as a solver likes
	work    int
}

func (e *explainer) explainFolded(ctx context.Context, feature int, value bool) (Explanation, error) {
	f := &folding{explainer: e, claim: e.claim(feature, value), feature: feature, rounds: fewRounds}
	core, proved, err := f.firstCore(ctx)
	if !proved {
		return Explanation{}, err
	}
	limit := f.work + foldedWork
	if e.isInBulk() {
		limit = f.work + foldedWorkInBulk
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	core, minimal, _ := minimize(ctx, core, func(statements []int) (sat.Result, []int, error) {
		result, core := f.refute(ctx, statements)
		if f.work > limit {
			cancel()
		}
		return result, core, nil
	})
	e.lastFolded = slices.Clone(core)
	return e.explanation(feature, core, minimal), nil
}

// firstCore takes more and more statements around the feature, until some of them rule the
// claim out. Only once it has taken all does it allow any number of lemmas, and then Z3.
func (f *folding) firstCore(ctx context.Context) (core []int, proved bool, err error) {
	var statements []int
	familiar := f.lastFolded // the clocks of one tree have much the same reasons
	for statements = range f.graph.nearest(f.feature) {
		result, core := f.refute(ctx, statements)
		if result != sat.Unsatisfiable && len(familiar) > 0 && len(statements) > len(f.graph.owned[f.feature+1]) {
			others := slices.DeleteFunc(slices.Clone(familiar), func(i int) bool { return slices.Contains(statements, i) })
			result, core = f.refute(ctx, slices.Concat(statements, others))
			familiar = nil
		}
		if result == sat.Unsatisfiable || ctx.Err() != nil {
			return core, result == sat.Unsatisfiable, nil
		}
	}
	thorough := *f
	thorough.rounds = 0
	if result, core := thorough.refute(ctx, statements); result == sat.Unsatisfiable || f.options.Solver == SAT {
		return core, result == sat.Unsatisfiable, nil
	}
	answer, err := f.ask(ctx, solve.Query{Assume: f.terms(f.claim, statements)})
	return solve.InCore(statements, answer.Core, f.holds), answer.Result == sat.Unsatisfiable, err
}

// refute asks whether the statements rule the claim out, and if so which of them do. A fixed
// switch is in no core, so a statement that has one is taken to be needed if the others
// lead to it, and that guess is then checked.
func (f *folding) refute(ctx context.Context, statements []int) (sat.Result, []int) {
	answer := f.solve(ctx, statements)
	if answer.Result != sat.Unsatisfiable {
		return answer.Result, nil
	}
	core := f.withSwitches(solve.InCore(statements, answer.Core, f.holds), statements)
	if len(core) < len(statements) && f.solve(ctx, core).Result != sat.Unsatisfiable {
		core = slices.Clone(statements)
	}
	return sat.Unsatisfiable, core
}

func (f *folding) solve(ctx context.Context, statements []int) solve.Answer {
	isTaken := map[logic.Bool]bool{}
	for _, i := range statements {
		isTaken[f.problem.Constraints[i].Switch] = true
	}
	var switches []logic.Bool
	for _, c := range f.problem.Constraints {
		if hasSwitch(c) {
			switches = append(switches, c.Switch.Is(isTaken[c.Switch]))
		}
	}
	excerpt := newExcerpt(f.problem.Terms, f.axioms, allAxioms)
	excerpt.copies.Fix(switches)
	for _, i := range statements {
		if c := f.problem.Constraints[i]; hasSwitch(c) { // which is not copied, and so leads to no axiom
			excerpt.pending = append(excerpt.pending, f.axioms[c.Switch.Term()]...)
		}
	}
	if f.rounds > 0 {
		excerpt.solver.LimitRounds(f.rounds)
	}
	answer := excerpt.solve(ctx, f.terms(f.claim, statements))
	f.work += excerpt.solver.Work()
	return answer
}

// withSwitches returns, in their order, the statements that are in a core, and those with a
// switch that the feature or the core leads to.
func (f *folding) withSwitches(core, statements []int) []int {
	isNeeded, switched := map[int]bool{}, map[int][]int{}
	for _, i := range statements {
		if c := f.problem.Constraints[i]; hasSwitch(c) {
			switched[c.Feature] = append(switched[c.Feature], i)
		}
	}
	for pending := slices.Concat(core, switched[f.feature]); len(pending) > 0; pending = pending[1:] {
		isNeeded[pending[0]] = true
		for _, end := range f.graph.ends(pending[0]) {
			pending = append(pending, switched[end]...)
			delete(switched, end)
		}
	}
	return slices.DeleteFunc(slices.Clone(statements), func(i int) bool { return !isNeeded[i] })
}
