package analysis

import (
	"context"
	"slices"

	"cdltool/logic"
)

// Optionality is the answer of [Analyzer.FalseOptional], in the manner of
// [Deadness].
type Optionality struct {
	Verdict                  Verdict
	FalseOptional, Undecided []int
	// Free lists the optional features that can be off while the parent is on.
	// Those in no list have a parent that is never on.
	Free []int
}

// FalseOptional finds the features that are optional in form, yet on in every
// valid configuration in which their parent is on, of which there is one.
func (a *Analyzer) FalseOptional(ctx context.Context) (Optionality, error) {
	sat, err := a.Satisfy(ctx)
	found := Optionality{Verdict: sat.Verdict}
	if err != nil || sat.Verdict == Unsatisfiable {
		return found, err
	}
	features := a.problem.Features
	parentOn := func(i int) logic.Bool {
		if parent := features[i].Parent; parent != logic.NoFeature {
			return features[parent].On
		}
		return logic.True
	}
	// goalOf is that the parent of feature i is on, and perhaps that i is off.
	goalOf := func(i int, off bool) goal {
		term := parentOn(i)
		if off {
			term = a.problem.Terms.And(term, features[i].On.Not())
		}
		return goal{term, func(w witness) bool {
			if parent := features[i].Parent; parent != logic.NoFeature {
				if state := w.configuration.State(parent); !state.On || state.Ambiguous {
					return false
				}
			}
			state := w.configuration.State(i)
			return !off || !state.On && !state.Ambiguous
		}}
	}
	// sift sorts features by the verdict on their goals.
	sift := func(list []int, off bool) (byVerdict [3][]int, err error) {
		goals := make([]goal, len(list))
		for j, i := range list {
			goals[j] = goalOf(i, off)
		}
		verdicts, err := a.decide(ctx, goals)
		for j, verdict := range verdicts {
			byVerdict[verdict] = append(byVerdict[verdict], list[j])
		}
		return byVerdict, err
	}
	var optional []int
	for i := range features {
		if features[i].Optional {
			optional = append(optional, i)
		}
	}
	off, err := sift(optional, true)
	if err != nil {
		return found, err
	}
	parents, err := sift(off[Unsatisfiable], false)
	found.FalseOptional, found.Free = parents[Satisfiable], off[Satisfiable]
	found.Undecided = slices.Concat(off[Unknown], parents[Unknown])
	slices.Sort(found.Undecided)
	return found, err
}
