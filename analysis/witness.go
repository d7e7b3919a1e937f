package analysis

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"cdltool/logic"
)

// realize has the model's evaluator check a solution.
func (a *Analyzer) realize(assignment *logic.Assignment) (witness, error) {
	if a.problem.Evaluator != nil {
		configuration, err := a.problem.Evaluator.Realize(assignment)
		return witness{configuration, assignment}, err
	}
	if !assignment.All(a.exact) {
		return witness{}, errors.New("the solution rests on an approximation")
	}
	return witness{solution{a.problem, assignment}, assignment}, nil
}

// A solution is the configuration of a model that is nothing but a formula.
type solution struct {
	problem    *logic.Problem
	assignment *logic.Assignment
}

func (s solution) State(feature int) logic.State {
	f := &s.problem.Features[feature]
	return logic.State{On: s.assignment.Bool(f.On), True: s.assignment.Bool(f.True)}
}

// Write lists the features that are true, one to a line.
func (s solution) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	for i := range s.problem.Features {
		if s.State(i).True {
			fmt.Fprintln(out, s.problem.Features[i].Name)
		}
	}
	return out.Flush()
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
