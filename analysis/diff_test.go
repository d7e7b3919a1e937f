package analysis_test

import (
	"slices"
	"testing"

	"cdltool/analysis"
	"cdltool/logic"
)

func differenceOf(t *testing.T, before, after *logic.Problem) *analysis.Difference {
	t.Helper()
	var sides []*analysis.Analyzer
	for _, p := range []*logic.Problem{before, after} {
		a, err := analysis.New(p, analysis.Options{Solver: analysis.SAT})
		if err != nil {
			t.Fatal(err)
		}
		defer a.Close()
		sides = append(sides, a)
	}
	d, err := analysis.Diff(t.Context(), sides[0], sides[1], analysis.DiffOptions{Declarations: true})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestDiffMatchesBruteForce(t *testing.T) {
	for seed := range 150 {
		before, after := randomGraphProblem(seed), randomGraphProblem(seed+1)
		x, y := truthTableOf(before), truthTableOf(after)
		d := differenceOf(t, before, after)
		common := min(len(before.Features), len(after.Features))
		if len(d.Added) != len(after.Features)-common || len(d.Removed) != len(before.Features)-common || len(d.Undecided) > 0 {
			t.Fatalf("seed %d: got %v added, %v removed and %v undecided", seed, d.Added, d.Removed, d.Undecided)
		}
		for _, c := range []struct {
			got          []analysis.Pair
			value, isNew bool
		}{{d.NewlyDead, true, true}, {d.NewlyAlive, true, false}, {d.NewlyCore, false, true}, {d.NoLongerCore, false, false}} {
			var want []analysis.Pair
			for i := range common {
				if len(x) > 0 && len(y) > 0 && x.never(i, c.value, i, c.value) != c.isNew && y.never(i, c.value, i, c.value) == c.isNew {
					want = append(want, analysis.Pair{From: i, To: i})
				}
			}
			if !slices.Equal(c.got, want) {
				t.Fatalf("seed %d: got %+v, want %v", seed, c, want)
			}
		}
	}
}

func TestDiffIgnoresLayoutAlone(t *testing.T) {
	requiring := func(text string) *logic.Problem {
		p := problemOfTerms(logic.NewTerms(), []logic.Bool{logic.True})
		p.Constraints = []logic.Constraint{{Origin: logic.Origin{Property: "requires", Text: text}, Holds: logic.True}}
		return p
	}
	for _, c := range []struct {
		before, after string
		changes       int
	}{
		{"A&&(B)", " A &&\n\t( B ) ", 0},
		{"A  B", "A\nB", 0},
		{`A . "x"`, `A."x"`, 0},
		{"A B", "AB", 1},
		{`A == "x y"`, `A == "x  y"`, 1},
		{`A == "\" +"`, `A == "\"+"`, 1},
		{`"\\" + 1`, `"\\"+1`, 0},
	} {
		if got := differenceOf(t, requiring(c.before), requiring(c.after)).Constraints; len(got) != c.changes {
			t.Errorf("%q and %q: got %d changes, want %d", c.before, c.after, len(got), c.changes)
		}
	}
}
