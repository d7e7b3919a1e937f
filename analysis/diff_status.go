package analysis

import "context"

// A Status says which truth values a feature has in valid configurations.
type Status uint8

// The statuses.
const (
	StatusUndecided Status = iota
	StatusDead             // never true
	StatusCore             // always true
	StatusVariable         // true in some, and false in others
)

func (s Status) String() string { return [...]string{"undecided", "dead", "core", "variable"}[s] }

// statuses returns the status of each feature. In a model that is not known to be
// satisfiable, all are undecided.
func (a *Analyzer) statuses(ctx context.Context) (Verdict, []Status, error) {
	statuses := make([]Status, len(a.problem.Features))
	satisfiability, err := a.Satisfy(ctx)
	verdict := satisfiability.Verdict
	if err != nil || verdict == Unsatisfiable {
		return verdict, statuses, err
	}
	goals := make([]goal, 0, 2*len(statuses))
	for _, value := range []bool{true, false} {
		for i := range statuses {
			goals = append(goals, a.truthGoal(i, value))
		}
	}
	possible, err := a.decide(ctx, goals)
	for _, v := range possible {
		if v == Satisfiable {
			verdict = Satisfiable
		}
	}
	for i := range statuses {
		switch canBeTrue, canBeFalse := possible[i], possible[len(statuses)+i]; {
		case verdict != Satisfiable:
		case canBeTrue == Unsatisfiable:
			statuses[i] = StatusDead
		case canBeFalse == Unsatisfiable:
			statuses[i] = StatusCore
		case canBeTrue == Satisfiable && canBeFalse == Satisfiable:
			statuses[i] = StatusVariable
		}
	}
	return verdict, statuses, err
}
