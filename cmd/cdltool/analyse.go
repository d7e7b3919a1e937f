package main

// What the commands that solve have in common.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cdltool/analysis"
	"cdltool/internal/output"
)

// An answer is a result, and the exit status that goes with it.
type answer struct {
	output.Result
	status exitStatus
}

// A question asks about one model. When ctx ends, it answers with what is known.
type question func(ctx context.Context, m *model, analyzer *analysis.Analyzer) (*answer, error)

// analysisCommand completes cmd as a command that prints the answer to ask.
func (a *app) analysisCommand(cmd *cobra.Command, ask question) *cobra.Command {
	flags := addModelFlags(cmd)
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, cancel := a.withTimeout(cmd.Context())
		defer cancel()
		m, err := a.loadProblem(flags, args)
		if err != nil {
			return err
		}
		analyzer, err := analysis.New(m.problem, analysis.Options{})
		if err != nil {
			return err
		}
		defer analyzer.Close()
		ans, err := ask(ctx, m, analyzer)
		if err != nil {
			return err
		}
		if err := a.print(cmd.Context(), format.row(), &ans.Result); err != nil {
			return err
		}
		if ans.status == exitUndecided && errors.Is(ctx.Err(), context.DeadlineExceeded) {
			a.notef("stopped after %v; a longer --timeout may decide the rest", a.timeout)
		}
		return ans.status
	}
	return cmd
}

// newAnswer starts the answer for a verdict, with some features left undecided.
func newAnswer(verdict analysis.Verdict, undecided int) *answer {
	ans := &answer{}
	switch {
	case verdict == analysis.Unsatisfiable:
		ans.status, ans.Summary = exitNo, []string{"unsatisfiable: the model has no valid configuration."}
	case verdict == analysis.Unknown:
		ans.status, ans.Summary = exitUndecided, []string{"unknown: it is undecided whether the model has a valid configuration."}
	case undecided > 0:
		ans.status = exitUndecided
	}
	return ans
}

// A featureList is an answer that lists some features, and those for which it
// is undecided whether they belong.
type featureList struct {
	verdict   analysis.Verdict
	adjective string // what the features are
	features  []int
	kind      func(row int) string // of features[row]
	undecided []int
}

// answer returns the list as a table and a summary, in source order.
func (l featureList) answer(m *model) *answer {
	ans := newAnswer(l.verdict, len(l.undecided))
	ans.Table = output.Table{
		Columns: []output.Column{{Name: "name"}, {Name: "kind"}, {Name: "file"}, {Name: "line", Kind: output.Number}},
		Screen:  []string{"line", "kind", "name"},
		GroupBy: "file",
	}
	add := func(feature int, kind string) {
		f := &m.problem.Features[feature]
		ans.Table.Add(f.Name, kind, m.shortPath(f.Pos.File), fmt.Sprint(f.Pos.Line))
	}
	for row, feature := range l.features {
		add(feature, l.kind(row))
	}
	for _, feature := range l.undecided {
		add(feature, "undecided")
	}
	// A script can be included in the middle of another.
	groupByFirstUse(ans.Table.Rows, 2)
	if l.verdict == analysis.Unknown && len(l.features) == 0 {
		ans.Text = []string{} // nothing is known, which needs no row for each feature
	}
	if l.verdict != analysis.Unsatisfiable {
		ans.Summary = append(ans.Summary, l.summary(len(m.problem.Features)))
	}
	return ans
}

func (l featureList) summary(total int) string {
	var text strings.Builder
	verb := "are"
	if len(l.features) == 1 {
		verb = "is"
	}
	fmt.Fprintf(&text, "%d of %s %s %s", len(l.features), output.Count(total, "feature"), verb, l.adjective)
	if len(l.undecided) > 0 {
		fmt.Fprintf(&text, ", and %d undecided", len(l.undecided))
	}
	return text.String() + "."
}

// groupByFirstUse brings together the rows that agree in a column.
func groupByFirstUse(rows [][]string, column int) {
	rank := map[string]int{}
	for i, row := range slices.Backward(rows) {
		rank[row[column]] = i
	}
	slices.SortStableFunc(rows, func(a, b []string) int { return rank[a[column]] - rank[b[column]] })
}

// featureJSON is a feature in a list.
type featureJSON struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	File string `json:"file"`
	Line int    `json:"line"`
}

func (l featureList) featuresJSON(m *model) []featureJSON {
	list := make([]featureJSON, len(l.features))
	for row, feature := range l.features {
		f := &m.problem.Features[feature]
		list[row] = featureJSON{f.Name, l.kind(row), f.Pos.File, f.Pos.Line}
	}
	return list
}

func (l featureList) undecidedJSON(m *model) []string {
	names := make([]string, len(l.undecided))
	for row, feature := range l.undecided {
		names[row] = m.problem.Features[feature].Name
	}
	return names
}
