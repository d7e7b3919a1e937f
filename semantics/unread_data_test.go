package semantics_test

import (
	"fmt"
	"slices"
	"testing"

	"cdltool/analysis"
	"cdltool/cdl"
	"cdltool/internal/test/cdltest"
	"cdltool/semantics"
)

// freedoms returns what the built-in solver makes of each feature.
func freedoms(t *testing.T, text string, options semantics.Options) (found []analysis.Freedom) {
	p := semantics.Lower(&cdl.Configuration{Model: cdltest.Model(t, text)}, options)
	a, err := analysis.New(p, analysis.Options{Solver: analysis.SAT})
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	for i := range p.Features {
		freedom, err := a.Freedom(t.Context(), i)
		if err != nil {
			t.Fatal(err)
		}
		found = append(found, freedom)
	}
	return found
}

func TestUnreadDataIsTrueOrFalseAsItsListAllows(t *testing.T) {
	const yes, no = analysis.Satisfiable, analysis.Unsatisfiable
	for list, want := range map[string][2]analysis.Verdict{
		`1 to 8`: {yes, no}, `0 to 8`: {yes, yes}, `(-1) to 1`: {yes, yes}, `8 to 1`: {yes, no}, `0 to 0`: {no, yes},
		`0.25 to 0.5`: {yes, no}, `(-0.5) to 0.5`: {yes, yes}, `"0x0"`: {no, yes}, `"false" "on"`: {yes, yes},
		`"" "on"`: {yes, no}, `"nan" 0`: {no, yes}, `"nan" 3`: {yes, no}, `"a" to "b"`: {no, no},
	} {
		text := fmt.Sprintf("cdl_option O {flavor data; legal_values {%s}}", list)
		got := freedoms(t, text, semantics.Options{StatesOnly: true})[0]
		if got.BeTrue != want[0] || got.BeFalse != want[1] {
			t.Errorf("%s: got %+v, want %v for true and %v for false", list, got, want[0], want[1])
		}
	}
}

func TestStatesOnlyChangesNoVerdict(t *testing.T) {
	for seed := range 600 {
		g := cdltest.Generator{Rand: cdltest.Seeded(seed), Nodes: 2 + seed%4, Packages: seed%3 == 0, Wide: seed%2 == 0}
		text := g.Script()
		for _, s := range []semantics.Semantics{semantics.ECos, semantics.Paper} {
			full, small := freedoms(t, text, semantics.Options{Semantics: s}), freedoms(t, text, semantics.Options{Semantics: s, StatesOnly: true})
			agree := func(x, y analysis.Verdict) bool { return x == y || x == analysis.Unknown || y == analysis.Unknown }
			if !slices.EqualFunc(full, small, func(x, y analysis.Freedom) bool {
				return agree(x.BeTrue, y.BeTrue) && agree(x.BeFalse, y.BeFalse) && agree(x.BeOn, y.BeOn)
			}) {
				t.Fatalf("seed %d, %v: got %v, want %v\n%s", seed, s, small, full, text)
			}
		}
	}
}
