package logic_test

import (
	"slices"
	"testing"

	"cdltool/logic"
)

func TestFixedVariablesHideWhatNoLongerMatters(t *testing.T) {
	from, into := logic.NewTerms(), logic.NewTerms()
	on, off := from.NewBool("on", "", false), from.NewBool("off", "", false)
	seen, hidden := from.NewBool("seen", "", false), from.NewBool("hidden", "", false)
	x, y := from.NewInt("x", "", logic.Unbounded(), 0), from.NewInt("y", "", logic.Unbounded(), 0)
	term := from.Or(from.And(on, seen), from.And(off, hidden), from.Equal(from.Select(from.And(on, off.Not()), x, y), 0))

	var asked []string
	s := logic.Substitution{From: from, Into: into}
	s.Bool = func(v logic.Bool) logic.Bool {
		asked = append(asked, from.Variable(v.Term()).Owner)
		return logic.False
	}
	s.Int = func(v logic.Int) logic.Int {
		asked = append(asked, from.Variable(v.Term()).Owner)
		return 0
	}
	s.Fix([]logic.Bool{on, off.Not()})
	if got := s.Apply(term); got != logic.True || !slices.Equal(asked, []string{"seen", "x"}) {
		t.Errorf("got %v after questions about %q, want true after seen and x", got, asked)
	}
}
