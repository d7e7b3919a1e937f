package main

// The step from flags to a logic.Problem.

import (
	"fmt"

	"cdltool/cdl"
	"cdltool/internal/output"
	"cdltool/logic"
	"cdltool/propositional"
)

// A cdlSemantics is a meaning of CDL.
type cdlSemantics struct {
	name  string
	lower func(a *app, config *cdl.Configuration) (*logic.Problem, error)
}

var allSemantics = []cdlSemantics{
	{"paper", rewrite},
}

// lower sets m.problem, unless the model's language has done so.
func (a *app) lower(f *modelFlags, m *model) (err error) {
	if m.problem == nil {
		m.problem, err = f.semantics.row().lower(a, m.config)
	}
	return err
}

// rewrite gives the paper's propositional semantics.
func rewrite(a *app, config *cdl.Configuration) (*logic.Problem, error) {
	problem, tally := propositional.Rewrite(config.Model)
	summary := fmt.Sprintf("kept %s and dropped %d", output.Count(tally.Kept, "constraint"), len(tally.Dropped))
	switch {
	case a.verbose:
		for _, origin := range tally.Dropped {
			a.diagnose(origin.Pos, "note", "dropped "+origin.Property+" "+oneLine(origin.Text))
		}
		a.notef("%s", summary)
	case len(tally.Dropped) > 0:
		a.notef("%s; --verbose says which", summary)
	}
	return problem, nil
}
