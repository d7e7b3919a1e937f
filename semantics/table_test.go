package semantics_test

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"cdltool/analysis"
	"cdltool/cdl"
	"cdltool/internal/test/cdltest"
	"cdltool/logic"
	"cdltool/propositional"
	"cdltool/semantics"
	"cdltool/source"
)

// summary lists the features that are dead, core or undecided.
func summary(t *testing.T, p *logic.Problem) string {
	t.Helper()
	a, err := analysis.New(p, analysis.Options{Solver: analysis.SAT})
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	dead, errDead := a.Dead(t.Context())
	core, errCore := a.Core(t.Context())
	if err := cmp.Or(errDead, errCore); err != nil {
		t.Fatal(err)
	}
	if dead.Verdict != analysis.Satisfiable {
		return dead.Verdict.String()
	}
	facts := map[int]string{}
	for _, i := range append(dead.Undecided, core.Undecided...) {
		facts[i] = "undecided"
	}
	for _, d := range dead.Dead {
		facts[d.Feature] = "dead"
	}
	for _, i := range core.Core {
		facts[i] = "core"
	}
	var list []string
	for i, f := range p.Features {
		if facts[i] != "" {
			list = append(list, f.Name+" "+facts[i])
		}
	}
	return cmp.Or(strings.Join(list, ", "), "nothing dead or core")
}

func TestTheManualsModels(t *testing.T) {
	for _, name := range []string{"semantics", "paper"} {
		testModelsOfPage(t, "../docs/"+name+".md")
	}
}

func testModelsOfPage(t *testing.T, path string) {
	page, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	models := regexp.MustCompile("(?s)```tcl\r?\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if want := strings.Count(string(page), "# ecos:"); len(models) != want || want == 0 {
		t.Errorf("got %d models, want %d", len(models), want)
	}
	for _, model := range models {
		c := &cdl.Configuration{Model: cdltest.Model(t, model[1])}
		rewritten, _ := propositional.Rewrite(c.Model)
		published, _ := propositional.RewritePublished(c.Model)
		full := semantics.Lower(c, semantics.Options{Semantics: semantics.Paper})
		problems := map[string]*logic.Problem{
			"ecos":            semantics.Lower(c, semantics.Options{}),
			"paper":           full,
			"paper-full":      full,
			"paper-rules":     rewritten,
			"paper-published": published,
		}
		results := regexp.MustCompile(`# (ecos|paper[a-z-]*): +([^\r\n]*)`).FindAllStringSubmatch(model[1], -1)
		if len(results) < 2 {
			t.Errorf("want two results in\n%s", model[1])
		}
		for _, result := range results {
			if got := summary(t, problems[result[1]]); got != result[2] {
				t.Errorf("%s: got %q in\n%s", result[1], got, model[1])
			}
		}
	}
}

func TestOptions(t *testing.T) {
	c := &cdl.Configuration{
		Model: cdltest.Model(t, `cdl_package P {}
			cdl_option A {}
			cdl_option B { requires ELSEWHERE }`),
		Removable: map[string]bool{"P": true},
		Values:    cdl.Values{"A": {Enabled: false, Source: cdl.SourceUser}},
	}
	goal, err := cdl.ParseProperty("A", source.Pos{})
	if err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		options semantics.Options
		want    string
	}{
		{semantics.Options{}, "B dead"},
		{semantics.Options{KeepPackages: true}, "P core, B dead"},
		{semantics.Options{KeepValues: true}, "A dead, B dead"},
		{semantics.Options{OpenWorld: true}, "nothing dead or core"},
		{semantics.Options{Assume: []*cdl.Property{goal}}, "P core, A core, B dead"},
		{semantics.Options{Assume: []*cdl.Property{goal}, KeepValues: true}, "unsatisfiable"},
	} {
		p := semantics.Lower(c, test.options)
		if lean, itemized := summary(t, p), summary(t, p.Itemized()); lean != test.want || itemized != test.want {
			t.Errorf("%+v: got %q, and itemized %q; want %q", test.options, lean, itemized, test.want)
		}
	}
}

func TestConflicts(t *testing.T) {
	for body, want := range map[string]string{
		"default_value 1; requires 0":                           "requires",
		"default_value 0; requires 0":                           "",
		"default_value 1; requires 0; active_if 0":              "",
		"flavor data; default_value 3; legal_values 1 to 2":     "legal_values",
		"flavor data; default_value 1.5; legal_values 1 to 2":   "legal_values",
		"flavor data; default_value 1.5; legal_values 1 to 2.5": "",
		"flavor booldata; legal_values 1 to 2":                  "",
		`flavor data; legal_values { "a" to 2 }`:                "eval",
		`default_value 1; requires { "a" < 1 }`:                 "eval",
		"default_value { 1 / 0 }; active_if 0":                  "eval",
		"calculated { 1.5 % 2 }; active_if 0":                   "eval",
		`active_if { *"NOWHERE" }`:                              "eval",
		"calculated !A":                                         "eval",
		"flavor data; calculated { A + 1 }":                     "eval",
		"default_value 1; requires 0; requires 1; requires !A":  "requires requires",
	} {
		var got []string
		c := &cdl.Configuration{Model: cdltest.Model(t, "cdl_option A { "+body+" }")}
		for _, conflict := range semantics.Evaluate(c, semantics.ECos).Conflicts {
			got = append(got, conflict.Kind.String())
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", body, got, want)
		}
	}
}

// Each goal is about a data option X, which has the given properties.
func TestGoals(t *testing.T) {
	for _, test := range []struct {
		x, goal  string
		possible bool
	}{
		{"legal_values 1 to 3", `X == "2.0"`, true},
		{"legal_values 1 to 3", `X >= "3.0"`, true},
		{"legal_values 1 to 3", `X < "1.0"`, false},
		{"legal_values 1 to 3", `X == 1 && X / "2.0" > 0`, true},
		{"legal_values 1 to 3", `X & "1.0"`, false},
		{`legal_values { "1.0" to 3 }`, "X == 1.5", true},
		{"legal_values 1 to 3", "X == 1.5", false},
		{"", "X > 1 && X < 2", true},
		{"", "X > 2 && X < 1", false},
		{"", "X == Y && X > 3 && Y < 5", true},
		{"", `X == Y && X == "a" && Y != "a"`, false},
		{"", `X != Y && is_substr(X, "-g") && is_substr(Y, "-g")`, true},
		{"", `is_substr(X, " -O2 ") && !is_substr(X, "-O")`, false},
		{"", `is_substr(X, "-O") && !is_substr(X, " -O2 ") && is_substr(X, " -g ")`, true},
		{"", `is_substr(X, "-O2") && !is_substr(X, " -O2 ")`, true},
		{"", `is_substr(X, "1")`, true},
		{"", `!X && X != 0`, true},
		{"", `(1 << X) == 8`, true},
		{"", `version_cmp(X, "v2_0") < 0`, true},
		{"", `version_cmp(X, "v2_0") > 0`, true},
		{`legal_values { "Y" "X" }`, `*X == 5`, true},
		{"active_if 0", `get_data(X) == "a"`, true},

		// libcdl reads a lone sign as 0.
		{"", `"-" == 0 && "+" + 1 == 1`, true},

		// It reads a number that underflows as a string, and a version in 32 bits.
		{"", `"1e-2000" != 0 && "0e-2000" == 0 && "0x0.0" == 0`, true},
		{"", `version_cmp("1", "3000000000") < 0`, true},

		// Overflow.
		{"legal_values 0 to 15", "(X << 60) < 0", true},
		{"legal_values 0 to 15", "(X << 60) == 1", false},
		{"legal_values 0 to 7", "(X << 60) < 0", false},
		{"", "X > 0 && X + X < 0", true},
		{"", "X > 1 && Y > 1 && X * Y < 0", true},
		{"", "X > 0 && X * 1000 < 0", true},
		{"", "X < 0 && X - 5 > 0", true},
		{"", "X > 0 && X + 1 == 0", false},
		{"", "X > 0 && X % 1 == 0 && X * 3 == 0", false},
		{"", "X % 1 == 0 && X * 4 == 6", false},
		{"legal_values 0 to 0x7fffffffffff", "X * X < 0", true},
		{"", "X < 100 && X > 0 && X + 1 <= Y && Y <= X && X % 1 == 0 && Y % 1 == 0", false},
		{"", "(1 << X) == 0", false},

		// Doubles at the edges.
		{"", "X != X", true},
		{"", "X > 200 && X + 1 < 100 && X < 1e18", false},
		{"", "X > 1000 && X / 2 < 100", false},
		{"", "!(X < 1) && !(X >= 1)", true},
		{"legal_values 0.5 to 9", "!(X < 1) && !(X >= 1)", false},
		{"", "X > 0x7fffffffffffffff", true},

		// Other spellings of a number.
		{"legal_values 16 32", `is_substr(X, "0x")`, true},
		{"legal_values 16 32", `is_substr(X, "0x") && !is_substr(X, "0x")`, false},
		{"legal_values 16 32", `is_substr(X, "k")`, false},
		{"legal_values 0x10", `is_substr((X + 1), "17")`, true},
		{"legal_values 16 32", `X . "k" == "16k"`, true},
		{"legal_values 0 1", "X && X == 0", true},
		{"legal_values 0 1", "+X && X == 0", false},
		{"legal_values 0 to 5", "X && X < 1", true},
		{"", "X == 1 && X / 2 > 0", true},
		{"legal_values 1 4", "X < 2 && X / 2 > 0", true},
		{"legal_values 1 4", "X < 2 && X / 2 > 0 && X % 2", false},
		{"legal_values 1 to 4", "X < 2 && X / 2 > 0", false},
		{`legal_values { "2.0" }`, "X & 2", true},
	} {
		model := "cdl_option X { flavor data; " + test.x + " }\ncdl_option Y { flavor data }\ncdl_option G { requires { " + test.goal + " } }"
		got := summary(t, semantics.Lower(&cdl.Configuration{Model: cdltest.Model(t, model)}, semantics.Options{}))
		if strings.Contains(got, "G dead") == test.possible || strings.Contains(got, "G undecided") {
			t.Errorf("%s, with %q: got %q", test.goal, test.x, got)
		}
	}
}

// In the paper a number and a string are ordered as two strings, and nan is no exception.
func TestNaNIsOrderedOnlyAsAString(t *testing.T) {
	for goal, want := range map[string]string{
		`X > "nan"`:            "nothing dead or core",
		`"nan" >= X`:           "nothing dead or core",
		`X == 1 && X < "nan"`:  "G dead",
		`X == 1 && X >= "nan"`: "G dead",
	} {
		model := cdltest.Model(t, "cdl_option X { flavor data }\ncdl_option G { requires { "+goal+" } }")
		if got := summary(t, semantics.Lower(&cdl.Configuration{Model: model}, semantics.Options{Semantics: semantics.Paper})); got != want {
			t.Errorf("%s: got %q, want %q", goal, got, want)
		}
	}
}

func TestAWitnessSpellsZeroPlainly(t *testing.T) {
	c := &cdl.Configuration{Model: cdltest.Model(t, "cdl_option X { flavor data; default_value 0x1; legal_values 0x0 0x1; requires !X }")}
	a, err := analysis.New(semantics.Lower(c, semantics.Options{}), analysis.Options{Solver: analysis.SAT})
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	answer, err := a.Satisfy(t.Context())
	if err != nil || answer.Witness == nil {
		t.Fatalf("got %v, %v; want a witness", answer.Verdict, err)
	}
	var text strings.Builder
	if err := answer.Witness.Write(&text); err != nil || !strings.Contains(text.String(), "user_value 0\n") {
		t.Errorf("got %v and\n%s", err, &text)
	}
}

func TestTheStartOverrulesAWrongFormula(t *testing.T) {
	c := &cdl.Configuration{Model: cdltest.Model(t, "cdl_option A { default_value 1 }; cdl_option B { requires 0 }")}
	p := semantics.Lower(c, semantics.Options{})
	p.Axioms = append(p.Axioms, logic.False)
	if got, want := summary(t, p), "A undecided, B undecided"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestManyLegalStringsStayExact(t *testing.T) {
	var values strings.Builder
	for i := range 600 {
		fmt.Fprintf(&values, `"v%d" `, i)
	}
	c := &cdl.Configuration{Model: cdltest.Model(t, "cdl_option X { flavor data; legal_values { "+values.String()+` } }
		cdl_option LAST { requires { X == "v599" } }
		cdl_option BEYOND { requires { X == "v600" } }`)}
	if got, want := summary(t, semantics.Lower(c, semantics.Options{})), "X core, BEYOND dead"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnApproximationIsBlamedOnItsStatement(t *testing.T) {
	c := &cdl.Configuration{Model: cdltest.Model(t, `cdl_option X { flavor data }
		cdl_option Y { flavor data; requires { is_substr(Y, "-g") } }
		cdl_option SAME { requires { ("lib" . X) == Y } }
		cdl_option LAST { requires SAME }`)}
	p := semantics.Lower(c, semantics.Options{})
	if len(p.Approximations) == 0 {
		t.Fatal("got no approximation")
	}
	for _, approximation := range p.Approximations {
		if name := p.Features[approximation.Feature].Name; name != "SAME" {
			t.Errorf("%s is blamed on %s", approximation.Reason, name)
		}
	}
}
