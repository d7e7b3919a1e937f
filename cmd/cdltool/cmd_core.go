package main

import (
	"context"

	"github.com/spf13/cobra"

	"cdltool/analysis"
)

func newCoreCommand(a *app) *cobra.Command {
	return a.analysisCommand(&cobra.Command{
		Use:     "core-features MODEL",
		Short:   "List the features that every valid configuration turns on",
		Long:    "List the features that every valid configuration makes true.",
		Example: "  cdltool core-features ~/ecos --target pc --format csv -o core.csv",
	}, askCore)
}

func askCore(ctx context.Context, m *model, analyzer *analysis.Analyzer) (*answer, error) {
	result, err := analyzer.Core(ctx)
	if err != nil {
		return nil, err
	}
	list := featureList{
		verdict:   result.Verdict,
		adjective: "core",
		features:  result.Core,
		kind:      func(int) string { return "core" },
		undecided: result.Undecided,
	}
	ans := list.answer(m)
	ans.Data = struct {
		Verdict   string        `json:"verdict"`
		Features  int           `json:"features"`
		Core      []featureJSON `json:"core"`
		Undecided []string      `json:"undecided"`
	}{result.Verdict.String(), len(m.problem.Features), list.featuresJSON(m), list.undecidedJSON(m)}
	return ans, nil
}
