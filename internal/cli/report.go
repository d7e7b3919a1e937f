package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"cdltool/analysis"
	"cdltool/internal/modelflag"
	"cdltool/internal/render/htmlreport"
	"cdltool/internal/render/output"
	"cdltool/internal/text/suggest"
	"cdltool/lint"
	"cdltool/model"
)

// A reportCommand is the flags of report.
type reportCommand struct {
	source  *model.Source
	explain string
}

// efforts has the values of --explain.
var efforts = map[string]htmlreport.Effort{"auto": htmlreport.ExplainSome, "all": htmlreport.ExplainAll, "none": htmlreport.ExplainNone}

func newReportCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report MODEL",
		Short: "Write the dead features, causes and findings as a web page",
		Long: `Write one web page that works offline. It has charts, the tree of features with
those that are dead, core or undecided, the explanations, and the findings of
lint. With --all-targets it also shows which targets load which packages.

Finding the explanations takes most of the time, so a very large model gets only
some of them. Use --explain all or --explain none to change that.`,
		Example: `  cdltool report ~/ecos --target pc -o pc.html
  cdltool report ~/ecos --all-targets -o ecos.html`,
	}
	c := &reportCommand{source: a.addSolverFlags(cmd)}
	modelflag.AddChoice(cmd.Flags(), &c.explain, "explain", "which features to explain", []string{"auto", "all", "none"})
	modelflag.AddAllTargets(cmd.Flags(), c.source)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := a.refusePageOnTerminal(); err != nil {
			return err
		}
		gather := c.oneModel
		if c.source.AllTargets {
			gather = c.allTargets
		}
		page, status, err := gather(cmd.Context(), a, args)
		if err != nil {
			return err
		}
		page.Details = slices.Concat(page.Details, givenFlags(cmd.Flags()))
		if err := a.write(cmd.Context(), page.Write); err != nil {
			return err
		}
		return a.noteUnsatisfiable(status)
	}
	return cmd
}

func (a *app) refusePageOnTerminal() error {
	if a.outputPath == "" && isTerminal(a.stdout) {
		return errors.New("the report is a web page; name a file for it, as in -o report.html")
	}
	return nil
}

func (c *reportCommand) oneModel(ctx context.Context, a *app, args []string) (*htmlreport.Report, model.Status, error) {
	m, err := a.open(ctx, args, c.source.Options)
	if err != nil {
		return nil, 0, err
	}
	defer m.Close()
	r, err := c.ask(m, ctx)
	if err != nil {
		return nil, 0, err
	}
	c.noteUnexplained(a, r.Unexplained)
	heading := htmlreport.Heading{Title: baseNames(args), Summary: []string{r.summary()}, Details: r.details}
	if r.Needy > 0 && r.scope == model.OwnPackages {
		heading.Summary = append(heading.Summary, shareOf(r.Needy, r.Dead, "dead feature", "needs", "need")+" only packages that are not loaded.")
	} else if r.Needy > 0 {
		heading.Summary = append(heading.Summary, needHardwareSentence(r.Needy))
	}
	if c.source.Options.Target != "" {
		heading.Title = m.Configuration().Target
	} else if r.scope == model.AnyTarget && m.Language() == model.Repository {
		heading.Title = cmp.Or(heading.Title, "eCos") + ": the whole repository"
	}
	roots := m.Roots()
	if len(roots) == 0 && len(args) > 0 {
		roots = model.Roots{filepath.Dir(args[0])} // a page travels, and its reader has other folders
	}
	return &htmlreport.Report{Heading: heading, Targets: []htmlreport.Target{{Model: r.Model}}, Shorten: roots.Shorten, Definers: r.definers}, r.Status(), nil
}

func (c *reportCommand) allTargets(ctx context.Context, a *app, args []string) (*htmlreport.Report, model.Status, error) {
	s, err := sweep(ctx, a, args, c.source.Options, c.ask)
	if err != nil {
		return nil, 0, err
	}
	page := &htmlreport.Report{Shorten: s.Roots.Shorten}
	page.Title = output.Count(len(s.Targets), "target")
	unexplained := 0
	for _, o := range s.Targets {
		target := htmlreport.Target{Name: o.Target, Err: o.Err}
		summary := "failed."
		if r := o.Report; o.Err == nil {
			target.Model = r.Model
			summary = r.summary()
			page.Details, page.Definers = r.details, r.definers
			unexplained += r.Unexplained
		}
		page.Targets = append(page.Targets, target)
		page.Summary = append(page.Summary, o.Target+": "+summary)
	}
	c.noteUnexplained(a, unexplained)
	return page, s.Status(), nil
}

func (c *reportCommand) noteUnexplained(a *app, features int) {
	if features > 0 && c.explain == "" {
		a.notef("left %s without an explanation, because the model is large; use --explain all to explain every one", output.Count(features, "feature"))
	}
}

func baseNames(paths []string) string {
	names := make([]string, len(paths))
	for i, path := range paths {
		names[i] = filepath.Base(path)
	}
	return suggest.SomeOf(names)
}

// givenFlags returns those flags that the results depend on, and that the page does
// not show in another way.
func givenFlags(flags *pflag.FlagSet) (given []string) {
	for _, name := range []string{"add", "remove", "assume", "solver"} {
		if flag := flags.Lookup(name); flag.Changed {
			for _, value := range flagValues(flag) {
				given = append(given, "--"+name+" "+value)
			}
		}
	}
	for _, name := range []string{"any-packages", "keep-packages", "keep-values", "open-world"} {
		if flags.Lookup(name).Value.String() == "true" {
			given = append(given, "--"+name)
		}
	}
	return given
}

// A pageReport is one model's part of the page.
type pageReport struct {
	model.Basis
	*htmlreport.Model
	scope    model.PackageScope
	details  []string
	definers map[string][]string
}

func (c *reportCommand) ask(m *model.Model, ctx context.Context) (*pageReport, error) {
	problem, err := m.ForStates().Problem()
	if err != nil {
		return nil, err
	}
	r, err := model.Solve(ctx, m.ForStates(), func(ctx context.Context, analyzer *analysis.Analyzer) (*pageReport, error) {
		found, err := htmlreport.Analyse(ctx, analyzer, problem, efforts[cmp.Or(c.explain, "auto")])
		return &pageReport{Model: found}, err
	})
	if err != nil {
		return nil, err
	}
	if err := c.findNeeds(ctx, m, r); err != nil {
		return nil, err
	}
	if repo := m.Repository(); repo != nil {
		r.definers = repo.Index().Defines
	}
	if config := m.Configuration(); config != nil && config.Template != "" {
		r.details = []string{"--template " + config.Template}
	}
	if c.source.Options.Semantics != "" {
		r.details = append(r.details, "--semantics "+string(r.Semantics))
	}
	// Where the model is known to be satisfiable, lint need not build its formula again.
	linted, err := m.Lint(ctx, model.LintOptions{Enabled: map[lint.Code]bool{lint.Unsatisfiable: r.verdict() != model.Satisfiable}})
	if err != nil {
		return nil, err
	}
	for _, f := range linted.Findings {
		r.Findings = append(r.Findings, f.Details)
	}
	return r, nil
}

// findNeeds says which dead features only lack a package. For all the targets that would
// take too long, and the page names the packages that define a missing name.
func (c *reportCommand) findNeeds(ctx context.Context, m *model.Model, r *pageReport) error {
	r.scope = m.PackageScope()
	if c.source.AllTargets {
		return nil
	}
	needs, err := m.Needs(ctx, r.DeadNames())
	byName := map[string]htmlreport.Need{}
	for _, need := range needs {
		byName[need.Name] = htmlreport.Need{Packages: need.Packages, Commands: need.Commands}
	}
	r.SetNeeds(byName)
	if r.scope >= model.AnySoftware {
		r.SetApart()
	}
	return err
}

func (r *pageReport) verdict() model.Verdict { return model.Verdict(r.Verdict.String()) }

func (r *pageReport) IsUndecided() bool {
	return r.verdict() == model.Unknown || r.Undecided > 0 ||
		slices.ContainsFunc(r.Findings, func(f lint.Finding) bool { return f.Code == lint.Undecided })
}

func (r *pageReport) Status() model.Status {
	if r.IsUndecided() {
		return model.Undecided
	}
	return r.verdict().Status()
}

func (r *pageReport) summary() string {
	if r.verdict() == model.Unsatisfiable {
		return verdictSentence(r.verdict())
	}
	return fmt.Sprintf("%s dead, %d core", shareOf(r.Dead, r.Features(), "feature", "is", "are"), r.Core) + andUndecided(r.Undecided)
}
