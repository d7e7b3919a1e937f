package analysis

import (
	"sync"

	"cdltool/logic"
)

// realize has the model's evaluator check a solution.
func (a *Analyzer) realize(assignment *logic.Assignment) (witness, error) {
	configuration, err := a.problem.Realize(assignment)
	return witness{configuration, assignment, sync.OnceValue(func() bool {
		for i, f := range a.problem.Features {
			if configuration.State(i) != (logic.State{On: assignment.Bool(f.On), True: assignment.Bool(f.True)}) {
				return false
			}
		}
		return true
	})}, err
}

// truthGoal is the goal that a feature is true, or that it is false.
func (a *Analyzer) truthGoal(feature int, value bool) goal {
	return goal{a.problem.Features[feature].True.Is(value), func(w witness) bool {
		state := w.configuration.State(feature)
		return !state.Ambiguous && state.True == value
	}}
}

// onGoal is the goal that a feature is active and enabled.
func (a *Analyzer) onGoal(feature int) goal {
	return goal{a.problem.Features[feature].On, func(w witness) bool {
		state := w.configuration.State(feature)
		return !state.Ambiguous && state.On
	}}
}
