package dimacs

import (
	"slices"
	"strings"
	"testing"

	"cdltool/internal/test/testenv"
	"cdltool/lang"
	"cdltool/logic"
)

func TestFeatures(t *testing.T) {
	for _, test := range []struct{ name, text, want string }{
		{"no names", "p cnf 3 0\n", "1|2|3"},
		{"in the order of the variables", "c 2 B\nc 1 A\np cnf 2 0\n", "A|B"},
		{"names after the header", "p cnf 2 0\nc 1 A\nc 2 B", "A|B"},
		{"unnamed among named", "c 2 B\nc 3$ gate\np cnf 3 0\n", "B"},
		{"auxiliary", "c 1 A\nc 2 _aux_2\nc 3 _aux_x\np cnf 3 0\n", "A|_aux_x"},
		{"show", "c 1 A\nc 2 B\nc p show 1 0\nc p show 3 0\np cnf 3 0\n", "A|3"},
		{"empty show", "c p show 0\np cnf 1 0\n", ""},
		{"prose", "c 2 clauses follow\nc 2013 edition\ncomment\np cnf 2 0\n", "1|2"},
		{"prose and a name", "c 1 of many\nc 1 A\nc 1 more thing\np cnf 1 0\n", "A"},
		{"spaces in names", "c 1 Air bag\nc 2 Sun roof \np cnf 2 0\n", "Air bag|Sun roof"},
	} {
		m, err := parse("f", test.text, lang.Options{})
		if err != nil {
			t.Errorf("%s: %v", test.name, err)
			continue
		}
		var names []string
		for _, f := range m.Problem().Features {
			names = append(names, f.Name)
		}
		if got := strings.Join(names, "|"); got != test.want {
			t.Errorf("%s: got %q, want %q", test.name, got, test.want)
		}
	}
}

func TestClauses(t *testing.T) {
	for _, end := range []string{" 0", " 0\n%\n0\n", "\n", " 0 c done\n"} {
		m, err := parse("f", "p  cnf 3 5\n1 -2 0 3\nc between\n\t-1 0\n\n0\n2 -2 0\n-3"+end, lang.Options{})
		if err != nil {
			t.Fatal(err)
		}
		p := m.Problem()
		a, b, c := p.Features[0].True, p.Features[1].True, p.Features[2].True
		want := []logic.Bool{p.Terms.Or(a, b.Not()), p.Terms.Or(c, a.Not()), logic.False, logic.True, c.Not()}
		printer := logic.Printer{Terms: p.Terms}
		if got := p.Formula(); !slices.EqualFunc(got, want, func(x, y logic.Bool) bool { return printer.Bool(x) == printer.Bool(y) }) {
			t.Errorf("ending %q: got %v, want %v", end, got, want)
		}
		if got := p.Constraints[1].Pos.String(); got != "f:2:8" {
			t.Errorf("got the second clause at %s, want f:2:8", got)
		}
	}
}

func TestErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  `f: the file has no "p cnf" line`,
		"1 2 0\n":                           `f:1:1: got "1", want a comment or "p cnf`,
		"p wcnf 1 1\n":                      `f:1:1: got "p wcnf 1 1", want "p cnf`,
		"p cnf -1 1\n":                      `f:1:1: got "p cnf -1 1", want "p cnf`,
		"p cnf 2000000000 0\n":              "f:1:1: the formula has 2000000000 variables, but the limit is",
		"p cnf 1 0\np cnf 1 0\n":            `f:2:1: this is a second "p" line`,
		"p cnf 2 1\n1 x 0\n":                `f:2:3: got "x", want a literal or 0`,
		"p cnf 2 1\n1 -3 0\n":               "f:2:3: the variable 3 is beyond the 2",
		"p cnf 2 1\n-9223372036854775808 0": "f:2:1: the variable 9223372036854775808",
		"p cnf 2 2000000000\n1 0\n":         "f:1:1: this line gives the number of clauses as 2000000000, but the file has 1, so it may",
		"p cnf 2 1\n1 2":                    "f:2:1: the file ends in the middle of this clause, so it may",
		"c p show 3 0\np cnf 2 0\n":         "f:1:10: the variable 3",
		"c p show A 0\np cnf 2 0\n":         `f:1:10: got "A", want a variable`,
		"c 1 A\nc 1 B\np cnf 1 0\n":         "f:2:1: variable 1 is already named A, on line 1",
		"c 1 A\nc 2 A\np cnf 2 0\n":         "f:2:1: variables 1 and 2 are both named A",
	} {
		if _, err := parse("f", text, lang.Options{}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestPublishedFormulas(t *testing.T) {
	for file, want := range map[string][2]int{
		"dimacs/automotive01.dimacs":      {2513, 10300},
		"dimacs/automotive02-v1.dimacs":   {14010, 237685},
		"dimacs/busybox-1.18.0.dimacs":    {6796, 17836},
		"dimacs/linux-2.6.33.3.dimacs":    {6467, 40121},
		"dimacs/linux-7c08c9ae0c.dimacs":  {21257, 164249},
		"ecos/published/pc_vmWare.dimacs": {1255, 3174},
	} {
		p, err := Read(testenv.Shared(t, file))
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]int{len(p.Features), len(p.Constraints)}; got != want {
			t.Errorf("%s: got %v features and clauses, want %v", file, got, want)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	path := testenv.Shared(b, "dimacs", "automotive02-v1.dimacs")
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(path); err != nil {
			b.Fatal(err)
		}
	}
}

func TestTruncatedClauseIsLeftOut(t *testing.T) {
	m, err := parse("f", "p cnf 2 2\n1 0\n-1", lang.Options{AllowTruncated: true})
	if err != nil {
		t.Fatal(err)
	}
	if clauses := len(m.Problem().Constraints); clauses != 1 || len(m.Warnings) != 1 {
		t.Errorf("got %d clauses and the warnings %v, want one of each", clauses, m.Warnings)
	}
}
