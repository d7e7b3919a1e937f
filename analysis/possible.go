package analysis

import (
	"context"

	"cdltool/logic"
)

// Possible tells for each term whether some valid configuration makes it true.
// The terms belong to the Problem's Terms. Many at once are much cheaper than
// one at a time.
func (a *Analyzer) Possible(ctx context.Context, terms []logic.Bool) ([]Verdict, error) {
	if _, err := a.Satisfy(ctx); err != nil {
		return nil, err
	}
	goals := make([]goal, len(terms))
	for i, b := range terms {
		goals[i] = termGoal(b)
	}
	return a.decide(ctx, goals)
}

// Example looks for a valid configuration that makes a term true.
func (a *Analyzer) Example(ctx context.Context, b logic.Bool) (Satisfiability, error) {
	outcomes, err := a.search(ctx, []goal{termGoal(b)})
	return Satisfiability{outcomes[0].verdict, outcomes[0].witness.configuration}, err
}

// termGoal is the goal that a term is true. The evaluator knows no terms, so it
// has to bear out the solution feature for feature.
func termGoal(b logic.Bool) goal {
	return goal{b, func(w witness) bool { return w.assignment.Bool(b) && w.isFaithful() }}
}
