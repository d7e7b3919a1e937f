package semantics_test

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"cdltool/analysis"
	"cdltool/cdl/repository"
	"cdltool/internal/test/testenv"
	"cdltool/semantics"
)

// isInSpread picks a PC with every package, clock trees of three families, and
// bit masks.
func isInSpread(model testenv.Row) bool {
	if model["template"] == "all" {
		return model["target"] == "pc_vmWare"
	}
	return model["packages"] == "removable" && slices.Contains([]string{"ea2468", "at91sam7sek", "se7751", "m5272c3"}, model["target"])
}

// TestLiveness compares with the recorded verdicts, dead and core features.
func TestLiveness(t *testing.T) {
	r := openRelease(t, "3.0")
	verdicts := testenv.Rows(t, testenv.Shared(t, "ecos/expected/3.0/verdicts.tsv"))
	facts := groups(testenv.Rows(t, testenv.Shared(t, "ecos/expected/3.0/liveness.tsv.gz")), "target", "template", "packages")
	if len(verdicts) != 464 {
		t.Errorf("got %d models, but docs/encoding.md says 464", len(verdicts))
	}
	for _, solver := range []analysis.Solver{analysis.SAT, analysis.Z3, analysis.Auto} {
		for _, row := range verdicts {
			if solver != analysis.SAT && !testenv.Exhaustive() && !isInSpread(row) {
				continue
			}
			key := []string{row["target"], row["template"], row["packages"]}
			t.Run(solver.String()+"/"+strings.Join(key, "/"), func(t *testing.T) {
				t.Parallel()
				if solver != analysis.SAT {
					testenv.Tool(t, "z3")
				}
				for _, statesOnly := range []bool{false, true} {
					checkLiveness(t, r, solver, statesOnly, row, facts[strings.Join(key, " ")])
				}
			})
		}
	}
}

func checkLiveness(t *testing.T, r *repository.Repository, solver analysis.Solver, statesOnly bool, model testenv.Row, facts []testenv.Row) {
	c, err := r.Configure(repository.Request{Target: model["target"], Template: model["template"]})
	if err != nil {
		t.Fatal(err)
	}
	p := semantics.Lower(c, semantics.Options{KeepPackages: model["packages"] == "keep", StatesOnly: statesOnly})
	a, err := analysis.New(p, analysis.Options{Solver: solver})
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	dead, errDead := a.Dead(t.Context())
	core, errCore := a.Core(t.Context())
	if err := cmp.Or(errDead, errCore); err != nil || dead.Verdict.String() != model["verdict"] {
		t.Fatalf("got %v, %v; want %s", dead.Verdict, err, model["verdict"])
	}
	got, want := map[string]string{}, map[string]string{}
	for _, d := range dead.Dead {
		got[p.Features[d.Feature].Name] = d.Kind.String()
	}
	for _, i := range core.Core {
		got[p.Features[i].Name] = "core"
	}
	for _, i := range core.Undecided {
		got[p.Features[i].Name] = "core-undecided"
	}
	for _, i := range dead.Undecided {
		got[p.Features[i].Name] = "undecided"
	}
	for _, fact := range facts {
		want[fact["name"]] = fact["fact"]
	}
	for _, f := range p.Features {
		switch got, want := got[f.Name], want[f.Name]; {
		case got == want, want == "core-undecided" && (got == "core" || got == ""):
		case got == "" && want == "core" && f.Name == "CYGHWR_HAL_MN10300_VSR_TABLE_BASE":
			// It is "X ? X : ...", which is zero if X is 00. ecosconfig accepts that savefile.
		case got == "core-undecided" && want == "" && solver == analysis.Z3:
			t.Logf("%s: coreness is undecided", f.Name)
		default:
			t.Errorf("%s: got %q, want %q", f.Name, got, want)
		}
	}
}
