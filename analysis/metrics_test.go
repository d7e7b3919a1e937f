package analysis

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"cdltool/logic"
)

func TestMeasure(t *testing.T) {
	terms := logic.NewTerms()
	statement := func(owner int, text string, uses ...string) logic.Constraint {
		return logic.Constraint{Origin: logic.Origin{Feature: owner, Text: text}, Holds: logic.True, Uses: uses}
	}
	parent, requires := statement(0, "parent", "root"), statement(0, "b && (a || ghost || b)", "a", "b", "ghost")
	parent.Structural, requires.Operators = true, []string{"&&", "||", "||"}
	clause := statement(logic.NoFeature, "")
	clause.Holds = terms.Or(terms.NewBool("b", "", false), terms.NewBool("c", "", false), terms.NewBool("", "auxiliary", false))
	m := Measure(&logic.Problem{
		Terms: terms,
		Features: []logic.Feature{
			{Name: "a", Kind: "option", Type: "bool", Parent: 3}, // before its parent
			{Name: "b", Kind: "option", Type: "int", Parent: 3, Derived: true},
			{Name: "c", Kind: "option", Type: "bool", Parent: 0},
			{Name: "root", Kind: "menu", Parent: logic.NoFeature},
		},
		Groups: []logic.Group{
			{Members: []int{0, 1}, Min: 1, Max: 1}, {Members: []int{0, 1}, Min: 1, Max: 2},
			{Members: []int{1, 2}, Max: 1}, {Members: []int{0, 1, 2}, Min: 1, Max: 2},
		},
		Constraints: []logic.Constraint{parent, requires, statement(0, "b", "b"), clause, statement(logic.NoFeature, "a group", "b", "c")},
	})
	want := &Metrics{
		Features: 4, Kinds: map[string]int{"option": 3, "menu": 1}, Types: map[string]int{"bool": 2, "int": 1}, Derived: 1,
		Depth: Histogram{0, 1, 2, 1}, Branching: Histogram{0, 1, 1}, Groups: GroupCounts{1, 1, 1, 1}, Grouped: 3,
		Statements: 3, References: Histogram{1, 2, 1}, Operators: map[string]int{"&&": 1, "||": 2},
	}
	if diff := cmp.Diff(want, m, cmpopts.IgnoreUnexported(Metrics{})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if m.Leaves() != 2 || m.Constrained() != 3 {
		t.Errorf("got %d leaves and %d constrained, want 2 and 3", m.Leaves(), m.Constrained())
	}
	if exact, total := m.Exactness([]logic.Origin{requires.Origin, requires.Origin, {Text: "other"}}); exact != 2 || total != 4 {
		t.Errorf("got %d of %d exact, want 2 of 4", exact, total)
	}
}

func TestHistogram(t *testing.T) {
	for _, test := range []struct {
		h    Histogram
		want [3]float64 // mean, median and maximum
	}{
		{nil, [3]float64{}},
		{Histogram{0, 0, 1}, [3]float64{2, 2, 2}},
		{Histogram{1, 0, 0, 1}, [3]float64{1.5, 1.5, 3}},
		{Histogram{0, 3, 0, 0, 0, 1}, [3]float64{2, 1, 5}},
	} {
		if got := [3]float64{test.h.Mean(), test.h.Median(), float64(test.h.Max())}; got != test.want {
			t.Errorf("%v: got %v, want %v", test.h, got, test.want)
		}
	}
}
