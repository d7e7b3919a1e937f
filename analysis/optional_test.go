package analysis

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"cdltool/logic"
)

func TestFalseOptional(t *testing.T) {
	terms := logic.NewTerms()
	p := &logic.Problem{Terms: terms}
	add := func(name string, parent int) logic.Bool {
		on, active := terms.NewBool(name, "", false), logic.True
		if parent != logic.NoFeature {
			active = p.Features[parent].On
		}
		p.Features = append(p.Features, logic.Feature{Name: name, Parent: parent, Optional: true, Active: active, On: on, True: on})
		p.Axioms = append(p.Axioms, terms.Implies(on, active))
		return on
	}
	free, forced := add("free", logic.NoFeature), add("forced", 0)
	dead, _ := add("dead", logic.NoFeature), add("below the dead", 2)
	core := add("core", logic.NoFeature)
	p.Axioms = append(p.Axioms, terms.Implies(free, forced), dead.Not(), core)

	a, err := New(p, Options{Solver: SAT})
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	got, err := a.FalseOptional(t.Context())
	want := Optionality{Verdict: Satisfiable, FalseOptional: []int{1, 4}, Free: []int{0, 2}}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("error %v; (-want +got):\n%s", err, diff)
	}
}
