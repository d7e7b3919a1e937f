// Package analysis answers questions about all the configurations of a
// logic.Problem. It knows no input language.
//
// It never guesses. That something is impossible is proved from the formula;
// that it is possible is shown by a configuration that the model's own
// evaluator has accepted; whatever else is reported as undecided. A cancelled
// context ends an analysis early, with the rest undecided.
package analysis

import (
	"context"
	"sync"

	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// Options choose how an Analyzer works.
type Options struct {
	Solver Solver
}

// An Analyzer holds the solvers for one Problem, and what they have found. It
// is not safe for concurrent use.
type Analyzer struct {
	problem  *logic.Problem
	options  Options
	progress func(met, goals int) // or nil
	asserted []logic.Bool         // the formula, unless its constraints are assumed one by one
	engines  []*engine            // each gets what those before it leave open
	exact    []logic.Bool         // hold where no approximation applies

	satisfiability *Satisfiability
	witnesses      []witness
	start          func() witness // see start.go
	isUnsound      bool

	// These work on other forms of the problem, and are made on first use.
	itemized  *logic.Problem
	explainer *explainer
	editing   *Analyzer
}

// An engine is a solver that is started when it is first needed.
type engine struct {
	start  func() solve.Solver
	solver solve.Solver
}

// New returns an Analyzer for p. It adds terms to p.Terms as it works.
func New(p *logic.Problem, options Options) (*Analyzer, error) {
	engines, err := options.Solver.engines(p.Terms)
	if err != nil {
		return nil, err
	}
	a := &Analyzer{problem: p, options: options, asserted: p.Formula(), engines: engines}
	a.start = sync.OnceValue(func() witness { return startOf(p) })
	for _, approximation := range p.Approximations {
		a.exact = append(a.exact, approximation.When.Not())
	}
	return a, nil
}

// fork returns an Analyzer with the built-in solver, for use in another goroutine. The terms
// that exist now mean the same to both.
func (a *Analyzer) fork() *Analyzer {
	p := *a.problem
	p.Terms = p.Terms.Clone()
	fork, _ := New(&p, Options{Solver: SAT}) // only Z3 can be missing
	return fork
}

// Close stops the solvers.
func (a *Analyzer) Close() {
	if a.explainer != nil {
		a.explainer.Close()
	}
	if a.editing != nil {
		a.editing.Close()
	}
	for _, e := range a.engines {
		if e.solver != nil {
			e.solver.Close()
			e.solver = nil
		}
	}
}

// solverOf returns the solver of e, which it starts on first use.
func (a *Analyzer) solverOf(e *engine) solve.Solver {
	if e.solver == nil {
		e.solver = e.start()
		e.solver.Assert(a.asserted...)
	}
	return e.solver
}

// ask puts a query to one solver after another, until one has an answer.
func (a *Analyzer) ask(ctx context.Context, query solve.Query) (answer solve.Answer, err error) {
	for _, e := range a.engines {
		if answer.Result != sat.Unknown || err != nil || ctx.Err() != nil {
			break
		}
		answer, err = a.solverOf(e).Solve(ctx, query)
	}
	return answer, err
}

// A Verdict says whether a model has a valid configuration.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Satisfiable
	Unsatisfiable
)

func (v Verdict) String() string {
	return [...]string{"unknown", "satisfiable", "unsatisfiable"}[v]
}

// Satisfiability is the answer of [Analyzer.Satisfy].
type Satisfiability struct {
	Verdict Verdict
	Witness logic.Configuration // if the model is satisfiable
}

// Satisfy looks for a valid configuration near the one that the model starts from.
func (a *Analyzer) Satisfy(ctx context.Context) (Satisfiability, error) {
	if a.satisfiability == nil {
		found, err := a.search(ctx, []goal{anyConfiguration})
		if err != nil || found[0].Verdict == Unknown {
			return Satisfiability{}, err
		}
		a.satisfiability = &found[0]
	}
	return *a.satisfiability, nil
}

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
	return a.search(ctx, termGoals(terms))
}
