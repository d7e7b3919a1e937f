package main

// What the commands that solve have in common.

import (
	"context"
	"errors"
	"sync"

	"github.com/spf13/cobra"

	"cdltool/analysis"
	"cdltool/semantics"
)

// solverFlags are the flags of a command that solves.
type solverFlags struct {
	*modelFlags
	solver *choice[analysis.Solver]
	// lackOfZ3 says why there is no Z3. It runs Z3, so ask only when it matters.
	lackOfZ3 func() error
}

func addSolverFlags(cmd *cobra.Command) *solverFlags {
	return &solverFlags{
		modelFlags: addProblemFlags(cmd),
		solver:     addSolverChoice(cmd),
		lackOfZ3: sync.OnceValue(func() error {
			_, _, err := analysis.Z3Version()
			return err
		}),
	}
}

func addSolverChoice(cmd *cobra.Command) *choice[analysis.Solver] {
	return addChoice(cmd, "solver", "who decides", []analysis.Solver{analysis.Auto, analysis.SAT, analysis.Z3}, analysis.Solver.String)
}

// depth says which of the paper's semantics the solver answers for.
func (f *solverFlags) depth(a *app) depth {
	switch {
	case f.solver.row() == analysis.SAT:
		return propositionalRules
	case f.solver.row() == analysis.Auto && f.semantics.row() == semantics.Paper && f.lackOfZ3() != nil:
		a.notef("without Z3, falling back to --solver sat and the paper's propositional rules (%v)", f.lackOfZ3())
		return propositionalRules
	}
	return fullSemantics
}

// A solverReport is a report that can leave something open.
type solverReport interface {
	report
	isUndecided() bool
}

// solve lowers m and puts a question to it. When time runs out, the question
// answers with what is known.
func solve[R solverReport](ctx context.Context, a *app, f *solverFlags, m *model, ask func(context.Context, *analysis.Analyzer) (R, error)) (found R, err error) {
	if err := a.lower(f.modelFlags, m, f.depth(a)); err != nil {
		return found, err
	}
	ctx, cancel := a.withTimeout(ctx)
	defer cancel()
	if a.verbose && len(m.problem.Approximations) > 0 {
		a.noteApproximations(m.problem.Approximations)
	}
	analyzer, err := analysis.New(m.problem, analysis.Options{Solver: f.solver.row()})
	if err != nil {
		return found, err
	}
	defer analyzer.Close()
	if found, err = ask(ctx, analyzer); err == nil && found.isUndecided() {
		f.advise(a, len(m.problem.Approximations) > 0, ctx.Err())
	}
	return found, err
}

// advise says what might decide the rest.
func (f *solverFlags) advise(a *app, approximated bool, stop error) {
	switch {
	case errors.Is(stop, context.DeadlineExceeded):
		a.notef("stopped after %v; a longer --timeout may decide the rest", a.timeout)
	case stop != nil: // interrupted
	case f.solver.row() != analysis.Z3 && f.lackOfZ3() != nil:
		a.notef("Z3 may decide the rest, with --solver auto (%v)", f.lackOfZ3())
	case f.solver.row() != analysis.Auto:
		a.notef("--solver auto, which uses both solvers, may decide the rest")
	case approximated:
		a.notef("the rest may hang on what is approximated, which --verbose lists; --assume may decide it")
	default:
		a.notef("both solvers gave up; fixing values with --assume may decide the rest")
	}
}

// A verdict is an analysis.Verdict that JSON has as a word.
type verdict struct{ analysis.Verdict }

func (v verdict) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

func (v verdict) is(other analysis.Verdict) bool { return v.Verdict == other }

func (v verdict) status() exitStatus {
	return [...]exitStatus{analysis.Satisfiable: exitDone, analysis.Unsatisfiable: exitNo, analysis.Unknown: exitUndecided}[v.Verdict]
}

func (v verdict) sentence() string {
	return v.String() + [...]string{
		analysis.Satisfiable:   ": the model has a valid configuration.",
		analysis.Unsatisfiable: ": the model has no valid configuration.",
		analysis.Unknown:       ": it is undecided whether the model has a valid configuration.",
	}[v.Verdict]
}

// noteUnsatisfiable gives the reason for an exit status that a long document hides.
func (a *app) noteUnsatisfiable(status exitStatus) exitStatus {
	if status == exitNo {
		a.notef("a model has no valid configuration; the result marks it as unsatisfiable")
	}
	return status
}
