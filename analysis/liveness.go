package analysis

import "context"

// A DeadKind says in which way a feature is dead.
type DeadKind uint8

// The kinds of dead feature.
const (
	NeverEnabled  DeadKind = iota // it is never both active and enabled
	AlwaysZero                    // it can be, but then its value is false
	KindUndecided                 // it is dead in one of those ways
)

func (k DeadKind) String() string {
	return [...]string{"never-enabled", "always-zero", "undecided"}[k]
}

// A DeadFeature is a feature that no valid configuration makes true.
type DeadFeature struct {
	Feature int // an index into Problem.Features
	Kind    DeadKind
}

// Deadness is the answer of [Analyzer.Dead]. Features are in source order, and
// none is listed for a model that is unsatisfiable.
type Deadness struct {
	Verdict   Verdict
	Dead      []DeadFeature
	Undecided []int
}

// Coreness is the answer of [Analyzer.Core], in the manner of Deadness.
type Coreness struct {
	Verdict         Verdict
	Core, Undecided []int
}

// A Freedom says what some valid configuration can make of one feature.
type Freedom struct{ BeTrue, BeFalse, BeOn Verdict }

// DeadKind says in which way a feature that cannot be true is dead.
func (f Freedom) DeadKind() DeadKind {
	return [...]DeadKind{Unknown: KindUndecided, Satisfiable: AlwaysZero, Unsatisfiable: NeverEnabled}[f.BeOn]
}

// Freedom examines one feature, which is quicker than Dead and Core.
func (a *Analyzer) Freedom(ctx context.Context, feature int) (Freedom, error) {
	verdicts, err := a.decide(ctx, []goal{a.truthGoal(feature, true), a.truthGoal(feature, false), a.onGoal(feature)})
	return Freedom{verdicts[0], verdicts[1], verdicts[2]}, err
}

// Dead finds the features that no valid configuration makes true.
func (a *Analyzer) Dead(ctx context.Context) (Deadness, error) {
	verdict, dead, undecided, err := a.never(ctx, true)
	result := Deadness{Verdict: verdict, Undecided: undecided}
	if err != nil {
		return result, err
	}
	var goals []goal
	for _, i := range dead {
		if f := &a.problem.Features[i]; f.On != f.True {
			goals = append(goals, a.onGoal(i))
		}
	}
	canBeOn, err := a.decide(ctx, goals)
	for _, i := range dead {
		kind := NeverEnabled
		if f := &a.problem.Features[i]; f.On != f.True {
			kind = Freedom{BeOn: canBeOn[0]}.DeadKind()
			canBeOn = canBeOn[1:]
		}
		result.Dead = append(result.Dead, DeadFeature{i, kind})
	}
	return result, err
}

// Core finds the features that every valid configuration makes true.
func (a *Analyzer) Core(ctx context.Context) (Coreness, error) {
	verdict, core, undecided, err := a.never(ctx, false)
	return Coreness{verdict, core, undecided}, err
}

// never finds the features that never have the given truth value.
func (a *Analyzer) never(ctx context.Context, value bool) (verdict Verdict, never, undecided []int, err error) {
	satisfiability, err := a.Satisfy(ctx)
	if verdict = satisfiability.Verdict; err != nil || verdict == Unsatisfiable {
		return verdict, nil, nil, err
	}
	goals := make([]goal, len(a.problem.Features))
	for i := range goals {
		goals[i] = a.truthGoal(i, value)
	}
	verdicts, err := a.decide(ctx, goals)
	for i, possible := range verdicts {
		switch possible {
		case Satisfiable:
			verdict = Satisfiable
		case Unsatisfiable:
			never = append(never, i)
		case Unknown:
			undecided = append(undecided, i)
		}
	}
	return verdict, never, undecided, err
}
