package main

import (
	"context"

	"github.com/spf13/cobra"

	"cdltool/analysis"
	"cdltool/internal/output"
)

func newSatCommand(a *app) *cobra.Command {
	return a.analysisCommand(&cobra.Command{
		Use:   "sat MODEL",
		Short: "Say whether any valid configuration exists",
		Long: `Say whether the model has a valid configuration: satisfiable (exit status 0),
unsatisfiable (1) or unknown (3).`,
		Example: `  cdltool sat ecos.cdl
  cdltool sat ~/ecos --target pc --add CYGPKG_NET`,
	}, askSat)
}

func askSat(ctx context.Context, m *model, analyzer *analysis.Analyzer) (*answer, error) {
	result, err := analyzer.Satisfy(ctx)
	if err != nil {
		return nil, err
	}
	ans := newAnswer(result.Verdict, 0)
	if result.Verdict == analysis.Satisfiable {
		ans.Summary = []string{"satisfiable: the model has a valid configuration."}
	}
	ans.Text = []string{}
	ans.Table.Columns = []output.Column{{Name: "verdict"}}
	ans.Table.Add(result.Verdict.String())
	ans.Data = struct {
		Verdict  string `json:"verdict"`
		Features int    `json:"features"`
	}{result.Verdict.String(), len(m.problem.Features)}
	return ans, nil
}
