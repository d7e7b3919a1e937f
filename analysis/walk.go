package analysis

// A solution of the whole model meets only one goal of each choice, so a choice of a
// thousand boards needs a thousand witnesses. A walk makes each from the one before.
// The solver, the terms and the evaluator all do only the work that the change
// causes, and the evaluator still has the last word on every step.

import (
	"context"
	"slices"

	"cdltool/internal/incremental"
	"cdltool/internal/solver/clausal"
	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// A walk is a witness that can be changed.
type walk struct {
	witness
	problem  *logic.Problem
	solver   *clausal.Walk
	follower logic.Follower

	featuresOf incremental.Index // by Term: the features whose state it is
	unfaithful incremental.Set   // the features on which the evaluator and the solution differ

	// What the last step that was taken, or taken back at once, may have changed.
	terms    []logic.Term
	features []int
}

func (a *Analyzer) canWalk(solver solve.Solver) bool {
	_, isBuiltIn := solver.(*clausal.Solver)
	evaluator, isIncremental := a.problem.Evaluator.(logic.IncrementalEvaluator)
	return isBuiltIn && isIncremental && evaluator.CanFollow()
}

// startWalk returns a walk that can lead to the goals and their negations, or nil. It starts
// at a valid configuration in which many of the wanted terms hold.
func (a *Analyzer) startWalk(ctx context.Context, solver solve.Solver, goals, want []logic.Bool) *walk {
	if !a.canWalk(solver) {
		return nil
	}
	p, start := a.problem, solve.Query{Want: slices.Concat(a.exact, want)}
	w := &walk{problem: p, solver: solver.(*clausal.Solver).Walk(ctx, start, goals), unfaithful: incremental.NewSet(len(p.Features))}
	if w.solver == nil {
		return nil
	}
	w.follower = p.Evaluator.(logic.IncrementalEvaluator).Follow(w.solver.Assignment)
	if _, isValid := w.follower.Update(nil); !isValid {
		return nil
	}
	w.witness = witness{w.follower.Configuration(), w.solver.Assignment, w.unfaithful.IsEmpty}
	w.featuresOf = incremental.NewIndex(p.Terms.Len(), func(add func(x, feature int)) {
		for i, f := range p.Features {
			add(int(f.On.Term()), i)
			if f.True != f.On {
				add(int(f.True.Term()), i)
			}
		}
	})
	for i := range p.Features {
		w.compare(i)
	}
	return w
}

// step moves to a valid configuration whose solution meets all the goals. If it answers
// Unsatisfiable or Unknown, it stays where it was.
func (w *walk) step(goals ...logic.Bool) sat.Result {
	w.features = w.features[:0]
	result, changed := w.solver.Step(goals...)
	if result != sat.Satisfiable {
		return result
	}
	if !w.follow(changed) {
		w.follow(w.solver.Undo())
		return sat.Unknown
	}
	return sat.Satisfiable
}

// detour takes back the steps that f takes. The witness is then out of date until the next step.
func (w *walk) detour(f func()) {
	w.solver.Mark()
	f()
	w.solver.Return()
}

// follow has the evaluator catch up with the solver, and reports whether it accepts.
func (w *walk) follow(changed []logic.Term) (isValid bool) {
	w.terms = changed
	features, isValid := w.follower.Update(changed)
	w.features = append(w.features, features...)
	for _, i := range features {
		w.compare(i)
	}
	for _, x := range changed {
		for _, i := range w.featuresOf.Of(int(x)) {
			w.compare(int(i))
		}
	}
	return isValid && w.solver.IsSolution()
}

func (w *walk) compare(feature int) { w.unfaithful.Put(feature, !w.agreesOn(w.problem, feature)) }

// walkToOpenGoals takes a step to each goal that is still open when its turn comes.
func (s *searcher) walkToOpenGoals(ctx context.Context) {
	w := s.startWalk(ctx, s.solver, s.termsOf(s.open), nil)
	if w == nil {
		return
	}
	s.credit(w.witness)
	goalsOf := incremental.NewIndex(s.problem.Terms.Len(), func(add func(x, goal int)) {
		for _, g := range s.open {
			add(int(s.goals[g].term.Term()), g)
		}
	})
	for _, g := range s.open {
		if s.verdicts[g] != Unknown {
			continue
		}
		if ctx.Err() != nil {
			break
		}
		switch w.step(s.goals[g].term) {
		case sat.Unsatisfiable:
			s.verdicts[g] = Unsatisfiable
		case sat.Satisfiable:
			for _, x := range w.terms {
				for _, passed := range goalsOf.Of(int(x)) {
					s.creditGoal(int(passed), w.witness)
				}
			}
		}
	}
	s.open = s.unsettled(s.open)
}
