package analysis

// Most questions are many goals of the form "can this be true?". The search asks
// a solver for one solution that meets some open goal and as many more as it
// can, and has the evaluator check it. Each configuration settles all the goals
// that it meets. When no solution meets any of the open goals, one proof has
// refuted them all. Goals that get in the way are set aside and tried alone.
// This extends to checked solutions the iterative algorithm of Janota, Lynce and
// Marques-Silva, "Algorithms for Computing Backbones of Propositional Formulae" (2015).

import (
	"context"
	"slices"

	"cdltool/internal/solver/clausal"
	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// These bound the configurations that are kept for later questions. Each holds a value
// for every term, so a large model keeps fewer.
const (
	maxWitnesses    = 64
	maxWitnessTerms = 2 << 20
)

// A searcher is the state of one search.
type searcher struct {
	*Analyzer
	solver   solve.Solver
	goals    []goal
	verdicts []Verdict        // by goal
	examples []Satisfiability // by goal; nil if no witnesses, which can be large, are wanted
	open     []int            // includes every goal that is not settled
	met      int              // how many goals have a witness

	hasWalked bool
}

// search settles as many goals as the solvers can, with a witness for each that is met.
func (a *Analyzer) search(ctx context.Context, goals []goal) ([]Satisfiability, error) {
	s := &searcher{Analyzer: a, goals: goals, examples: make([]Satisfiability, len(goals))}
	err := s.run(ctx)
	for i, verdict := range s.verdicts {
		s.examples[i].Verdict = verdict
	}
	return s.examples, err
}

// decide is search for a caller that needs no witnesses.
func (a *Analyzer) decide(ctx context.Context, goals []goal) ([]Verdict, error) {
	if verdicts, ok := a.backbone(ctx, goals); ok {
		return verdicts, nil
	}
	s := &searcher{Analyzer: a, goals: goals}
	err := s.run(ctx)
	return s.verdicts, err
}

// backbone leaves the whole search to the SAT solver, where the clauses are the
// model and there is nothing to check.
func (a *Analyzer) backbone(ctx context.Context, goals []goal) ([]Verdict, bool) {
	solver, ok := a.engines[0].solver.(*clausal.Solver)
	if !ok || a.problem.Evaluator != nil || len(a.exact) > 0 {
		return nil, false
	}
	terms := make([]logic.Bool, len(goals))
	for i := range goals {
		terms[i] = goals[i].term
	}
	results, ok := solver.Reach(ctx, terms)
	verdicts := make([]Verdict, len(results))
	for i, result := range results {
		verdicts[i] = [...]Verdict{sat.Unknown: Unknown, sat.Satisfiable: Satisfiable, sat.Unsatisfiable: Unsatisfiable}[result]
	}
	return verdicts, ok
}

// OnProgress has f called as a question with many goals finds witnesses for them, and
// with two zeros when that search ends.
func (a *Analyzer) OnProgress(f func(met, goals int)) { a.progress = f }

func (s *searcher) reportProgress(met, goals int) {
	if s.progress != nil && len(s.goals) > 1 {
		s.progress(met, goals)
	}
}

func (s *searcher) run(ctx context.Context) error {
	defer s.reportProgress(0, 0)
	s.verdicts, s.open = make([]Verdict, len(s.goals)), make([]int, 0, len(s.goals))
	for i, g := range s.goals {
		if g.term == logic.False {
			s.verdicts[i] = Unsatisfiable
		} else {
			s.open = append(s.open, i)
		}
	}
	for _, w := range s.witnesses {
		s.credit(w)
	}
	for _, e := range s.engines {
		if len(s.open) == 0 || ctx.Err() != nil {
			break
		}
		s.solver = s.solverOf(e)
		if err := s.settle(ctx, slices.Clone(s.open)); err != nil {
			return err
		}
		s.open = s.unsettled(s.open)
	}
	s.heedStart(ctx)
	return nil
}

func (s *searcher) unsettled(goals []int) []int {
	return slices.DeleteFunc(goals, func(i int) bool { return s.verdicts[i] != Unknown })
}

// credit settles the goals that w meets.
func (s *searcher) credit(w witness) {
	for _, i := range s.open {
		s.creditGoal(i, w)
	}
	s.open = s.unsettled(s.open)
}

func (s *searcher) creditGoal(i int, w witness) {
	if s.verdicts[i] == Unknown && s.goals[i].metBy(w) {
		s.verdicts[i] = Satisfiable
		s.met++
		s.reportProgress(s.met, len(s.goals))
		if s.examples != nil {
			s.examples[i].Witness = w.configuration
		}
	}
}

func (s *searcher) termsOf(goals []int) []logic.Bool {
	terms := make([]logic.Bool, len(goals))
	for i, g := range goals {
		terms[i] = s.goals[g].term
	}
	return terms
}

// maxSlowRounds is how many more solutions of the whole model are worth waiting for.
const maxSlowRounds = 8

// walkIfSlow walks, once, if a solution has met so few of the goals that were open before
// it that many more like it would be needed.
func (s *searcher) walkIfSlow(ctx context.Context, openBefore int) {
	met := openBefore - len(s.open)
	if s.examples == nil && !s.hasWalked && len(s.open) > maxSlowRounds*met {
		s.hasWalked = true
		s.walkToOpenGoals(ctx)
	}
}

// settle works on a batch of goals, and reorders it.
func (s *searcher) settle(ctx context.Context, batch []int) error {
	for batch = s.unsettled(batch); len(batch) > 0 && ctx.Err() == nil; batch = s.unsettled(batch) {
		terms, openBefore := s.termsOf(batch), len(s.open)
		answer, err := s.solver.Solve(ctx, solve.Query{AnyOf: terms, Want: slices.Concat(s.exact, terms)})
		if err != nil {
			return err
		}
		switch answer.Result {
		case sat.Unsatisfiable:
			for _, g := range batch {
				s.verdicts[g] = Unsatisfiable
			}
			return nil
		case sat.Satisfiable:
			if s.try(answer.Assignment, batch) {
				s.walkIfSlow(ctx, openBefore)
				continue
			}
			if len(batch) == 1 {
				return s.retry(ctx, batch, answer.Assignment)
			}
		}
		if len(batch) == 1 {
			return nil
		}
		// Some goal is in the way, and halving the batch isolates it.
		half := len(batch) / 2
		if err := s.settle(ctx, batch[:half]); err != nil {
			return err
		}
		batch = batch[half:]
	}
	return nil
}

// try checks a solution, and reports whether it settled a goal of the batch.
func (s *searcher) try(assignment *logic.Assignment, batch []int) bool {
	w, err := s.realize(assignment)
	if err != nil {
		return false
	}
	if kept := len(s.witnesses); kept < maxWitnesses && kept*s.problem.Terms.Len() < maxWitnessTerms {
		s.witnesses = append(s.witnesses, w)
	}
	s.credit(w)
	return slices.ContainsFunc(batch, func(g int) bool { return s.verdicts[g] == Satisfiable })
}

// How many solutions are tried for one goal. Where a solver cannot avoid an
// approximation, one that differs in some feature seldom fares any better.
const (
	maxRetries        = 8
	maxInexactRetries = 2
)

// retry looks for other solutions for a single goal, after one that the
// evaluator did not accept. Each has to differ from those before it in the
// state of some feature. That is no sound lemma, so running out proves nothing.
func (s *searcher) retry(ctx context.Context, single []int, rejected *logic.Assignment) error {
	query := solve.Query{Assume: []logic.Bool{s.goals[single[0]].term}, Want: s.exact}
	for tries := range maxRetries {
		if tries >= maxInexactRetries && !rejected.All(s.exact) {
			break
		}
		_, same := s.combinationOf(rejected, nil)
		query.Assume = append(query.Assume, same.Not())
		answer, err := s.solver.Solve(ctx, query)
		if err != nil || answer.Result != sat.Satisfiable || s.try(answer.Assignment, single) {
			return err
		}
		rejected = answer.Assignment
	}
	return nil
}
