package main

import (
	"context"

	"github.com/spf13/cobra"

	"cdltool/analysis"
)

func newDeadCommand(a *app) *cobra.Command {
	var fail bool
	cmd := a.analysisCommand(&cobra.Command{
		Use:   "dead-features MODEL",
		Short: "List the features that no valid configuration turns on",
		Long: `List the features that no valid configuration makes true. There are two kinds:
  never-enabled  it is never both active and enabled
  always-zero    it takes part, but its value is always false`,
		Example: `  cdltool dead-features ~/ecos --target pc --template all
  cdltool dead-features kernel.cdl hal.cdl --format json`,
	}, func(ctx context.Context, m *model, analyzer *analysis.Analyzer) (*answer, error) {
		return askDead(ctx, m, analyzer, fail)
	})
	cmd.Flags().BoolVar(&fail, "fail", false, "exit with status 1 if any feature is dead")
	return cmd
}

func askDead(ctx context.Context, m *model, analyzer *analysis.Analyzer, fail bool) (*answer, error) {
	result, err := analyzer.Dead(ctx)
	if err != nil {
		return nil, err
	}
	list := featureList{
		verdict:   result.Verdict,
		adjective: "dead",
		kind:      func(row int) string { return result.Dead[row].Kind.String() },
		undecided: result.Undecided,
	}
	for _, dead := range result.Dead {
		list.features = append(list.features, dead.Feature)
	}
	ans := list.answer(m)
	ans.Data = struct {
		Verdict   string        `json:"verdict"`
		Features  int           `json:"features"`
		Dead      []featureJSON `json:"dead"`
		Undecided []string      `json:"undecided"`
	}{result.Verdict.String(), len(m.problem.Features), list.featuresJSON(m), list.undecidedJSON(m)}
	if fail && len(result.Dead) > 0 {
		ans.status = exitNo
	}
	return ans, nil
}
