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
	return a.decide(ctx, termGoals(terms))
}

// Examples is Possible with a configuration for each term that can be true.
func (a *Analyzer) Examples(ctx context.Context, terms []logic.Bool) ([]Satisfiability, error) {
	outcomes, err := a.search(ctx, termGoals(terms))
	examples := make([]Satisfiability, len(terms))
	for i, o := range outcomes {
		examples[i] = Satisfiability{o.verdict, o.witness.configuration}
	}
	return examples, err
}

func termGoals(terms []logic.Bool) []goal {
	goals := make([]goal, len(terms))
	for i, b := range terms {
		goals[i] = termGoal(b)
	}
	return goals
}

// termGoal is the goal that a term is true. The evaluator knows no terms, so it
// has to bear out the solution feature for feature.
func termGoal(b logic.Bool) goal {
	return goal{b, func(w witness) bool { return w.assignment.Bool(b) && w.isFaithful() }}
}
