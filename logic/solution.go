package logic

import (
	"bufio"
	"fmt"
	"io"
)

// Realize returns the valid configuration that an assignment stands for, or an
// error that says why it stands for none.
func (p *Problem) Realize(a *Assignment) (Configuration, error) {
	if p.Evaluator != nil {
		return p.Evaluator.Realize(a)
	}
	for i := range p.Constraints {
		if c := &p.Constraints[i]; !a.Bool(c.Holds) {
			return nil, fmt.Errorf("it breaks the constraint at %s", c.Pos.FileLine())
		}
	}
	if !a.All(p.Axioms) {
		return nil, fmt.Errorf("its values do not fit together")
	}
	for _, approximation := range p.Approximations {
		if a.Bool(approximation.When) {
			return nil, fmt.Errorf("it rests on %s, at %s", approximation.Reason, approximation.Pos.FileLine())
		}
	}
	return solution{p, a}, nil
}

// A solution is the configuration of a model that is nothing but a formula.
type solution struct {
	problem    *Problem
	assignment *Assignment
}

func (s solution) State(feature int) State {
	f := &s.problem.Features[feature]
	return State{On: s.assignment.Bool(f.On), True: s.assignment.Bool(f.True)}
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
