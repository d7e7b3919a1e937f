package analysis

// Searching outwards from each feature is slow when there are thousands, and each search
// meets the same large parts of the model. So when there are many questions, a search keeps
// to a small excerpt. If the proof is not in it, it is read off one solver that holds all
// the statements.

import (
	"context"
	"iter"
	"slices"

	"cdltool/internal/solver/clausal"
	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

const (
	fewQuestions     = 16  // are each answered thoroughly
	smallExcerpt     = 300 // terms
	largeExcerpt     = 1000
	workPerStatement = 30_000 // to minimize, in literals propagated
)

func (e *explainer) isInBulk() bool { return e.options.Solver != Z3 && e.questions > fewQuestions }

// withBudget limits the work of minimizing a core. Showing that a step of a clock tree is
// needed can take longer than all other explanations together.
func (e *explainer) withBudget(ctx context.Context, statements int) (context.Context, context.CancelFunc) {
	work := workPerStatement * (1 + statements)
	if e.excerpt == nil {
		return e.startRefuter().WithBudget(ctx, work)
	}
	return e.excerpt.solver.WithBudget(ctx, work)
}

// quickProof finds statements that suffice. It leaves the excerpt in which it found
// them, if any.
func (e *explainer) quickProof(ctx context.Context, claim logic.Bool, feature int) (clausal.Proof, bool) {
	if core, ok := e.nearbyCore(ctx, claim, feature); ok {
		return clausal.Proof{Premises: core}, true
	}
	e.excerpt = nil
	return e.startRefuter().Refute(ctx, claim)
}

// nearbyCore is firstCore within a small excerpt, and without lemmas. A few large excerpts
// are cheaper than the refuter, so they are allowed until they have cost about as much.
func (e *explainer) nearbyCore(ctx context.Context, claim logic.Bool, feature int) (core []int, proved bool) {
	size, axioms := smallExcerpt, directAxioms
	if left := e.problem.Terms.Len() - e.spent; e.refuter == nil && left > size {
		size, axioms = min(left, largeExcerpt), fewAxioms
	}
	excerpt := newExcerpt(e.problem.Terms, e.axioms, axioms)
	excerpt.solver.LimitRounds(1)
	excerpt.limit(size)
	defer func() { e.spent += max(0, excerpt.size()-smallExcerpt) }()
	for statements := range e.candidates(feature) {
		switch answer := excerpt.solve(ctx, e.terms(claim, statements)); {
		case answer.Result == sat.Unsatisfiable:
			excerpt.limit(0)
			excerpt.solver.LimitRounds(fewRounds)
			e.excerpt = excerpt
			return solve.InCore(statements, answer.Core, e.holds), true
		case excerpt.hasGivenUp || ctx.Err() != nil:
			return nil, false
		}
	}
	return nil, false
}

// candidates is [statementGraph.nearest], with one more list after the first. That adds the
// explanations of the features that the first list uses, since a child usually shares the
// fate of its parent, and for the same reasons.
func (e *explainer) candidates(feature int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		isFirst := true
		for statements := range e.graph.nearest(feature) {
			if !yield(statements) {
				return
			}
			if isFirst {
				isFirst = false
				if more := e.withKnownReasons(statements); len(more) > len(statements) && !yield(more) {
					return
				}
			}
		}
	}
}

func (e *explainer) withKnownReasons(statements []int) []int {
	more := slices.Clip(statements)
	for _, statement := range statements {
		for _, used := range e.graph.uses[statement] {
			for _, reason := range e.explained[used] {
				if len(more) < smallExcerpt && !slices.Contains(more, reason) {
					more = append(more, reason)
				}
			}
		}
	}
	return more
}

func (e *explainer) startRefuter() *clausal.Refuter {
	if p := e.problem; e.refuter == nil {
		statements, claims := make([]logic.Bool, len(p.Constraints)), make([]logic.Bool, len(p.Features))
		for i := range statements {
			statements[i] = e.holds(i)
		}
		for i := range claims {
			claims[i] = p.Features[i].True
		}
		e.refuter = clausal.NewRefuter(p.Terms, p.Axioms, statements, claims)
	}
	return e.refuter
}
