package export_test

import (
	"strings"
	"testing"

	"cdltool/analysis"
	"cdltool/export"
	"cdltool/logic"
)

func TestDOTKeepsNamesAsTextAndMarksTheUndecided(t *testing.T) {
	p := &logic.Problem{Features: []logic.Feature{{Name: `a"]; b [x="\N`}, {Name: "&lt;\n"}, {Name: "C"}, {Name: "D"}}}
	g := &analysis.ImplicationGraph{Sets: [][]int{{0, 1}, {2}}, Undecided: []int{3}, MayImply: []analysis.Pair{{From: 2, To: 1}}}
	var got strings.Builder
	if err := export.DOT(&got, p, g); err != nil {
		t.Fatal(err)
	}
	const want = `digraph implications {
  rankdir=LR;
  node [shape=box];
  n0 [label="a\"]; b [x=\"\\N\n"
    + "&amp;lt;\\n"];
  n1 [label="C"];
  n2 [label="D", style=dotted];
  n1 -> n0 [style=dotted, label="?"];
}
`
	if got.String() != want {
		t.Errorf("got\n%s\nwant\n%s", got.String(), want)
	}
}
