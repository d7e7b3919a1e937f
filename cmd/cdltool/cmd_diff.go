package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cdltool/analysis"
	"cdltool/cdl/repository"
	"cdltool/semantics"
)

// A diffCommand is the flags of diff.
type diffCommand struct {
	flags  *solverFlags
	second modelFlags // those that end in -b
	fail   bool
}

func newDiffCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "diff MODEL [MODEL]",
		Short: "Compare two models, or one in two ways",
		Long: `Compare a model A with a model B: the features that are added, removed, newly
dead, newly alive, newly core or no longer core, and those whose declaration or
constraints have changed. Features are matched by name.

Each model is one argument, and a single argument stands for both. A flag holds
for each model that can take it; one that ends in -b holds for B instead.`,
		Example: `  cdltool diff ecos-3.0 ecos-2012 --target pc
  cdltool diff ~/ecos --target pc --template-b net
  cdltool diff ~/ecos --target pc --semantics-b paper
  cdltool diff ~/ecos pc.dimacs --target pc --template all`,
	}
	c := &diffCommand{flags: addSolverFlags(cmd)}
	c.addSecondFlags(cmd)
	cmd.Flags().BoolVar(&c.fail, "fail", false, "exit with status 1 if the models differ")
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		before, after, err := c.load(a, args)
		if err != nil {
			return err
		}
		r, err := c.compare(cmd.Context(), a, before, after)
		if err != nil {
			return err
		}
		if err := a.print(cmd.Context(), format.row(), r.result()); err != nil {
			return err
		}
		return r.status()
	}
	return cmd
}

func (c *diffCommand) addSecondFlags(cmd *cobra.Command) {
	b, flags := &c.second, cmd.Flags()
	flags.StringVar(&b.request.Target, "target-b", "", "the target `NAME` of B")
	flags.StringVar(&b.request.Template, "template-b", "", "the template `NAME` of B")
	flags.StringSliceVar(&b.request.Add, "add-b", nil, "load this `PACKAGE` too in B (repeatable)")
	flags.StringSliceVar(&b.request.Remove, "remove-b", nil, "leave this `PACKAGE` out of B (repeatable)")
	flags.StringVar(&b.repo, "repo-b", "", "the repository `FOLDER` of B")
	flags.StringArrayVar(&b.scope.texts, "assume-b", nil, "require this CDL `EXPR` too in B (repeatable)")
	for _, name := range []string{"target", "template", "add", "remove", "repo"} {
		if complete, ok := cmd.GetFlagCompletionFunc(name); ok {
			completeFlag(cmd, name+"-b", complete)
		}
	}
	b.language = addChoice(cmd, "lang-b", "read B as", languages, func(l language) string { return l.name })
	b.semantics = addChoice(cmd, "semantics-b", "the meaning of CDL in B", c.flags.semantics.rows, semantics.Semantics.String)
}

// A diffSide is one of the two models, and how it was named.
type diffSide struct {
	*model
	flags modelFlags
	args  []string
	lang  language
}

func (c *diffCommand) load(a *app, args []string) (before, after *diffSide, err error) {
	b := &c.second
	repositoryFlag := b.repositoryFlag()
	cdlFlag := firstGiven(givenFlag{"semantics", b.semantics.isSet}, givenFlag{"assume", len(b.scope.texts) > 0})
	before, after = &diffSide{flags: *c.flags.modelFlags, args: args}, &diffSide{flags: *c.flags.modelFlags, args: args}
	switch {
	case len(args) > 2:
		return nil, nil, fmt.Errorf("got %d models, want one or two", len(args))
	case len(args) == 2:
		before.args, after.args = args[:1], args[1:]
	case repositoryFlag == "" && cdlFlag == "":
		return nil, nil, errors.New("got nothing to compare with, want two models, or a flag such as --target-b, --template-b or --semantics-b")
	}
	if b.language.isSet {
		after.flags.language = b.language
	}
	for _, side := range []*diffSide{before, after} {
		if side.lang, err = side.flags.languageOf(side.args); err != nil {
			return nil, nil, err
		}
	}
	switch {
	case repositoryFlag != "" && !after.hasRepository():
		return nil, nil, fmt.Errorf("--%s-b is for a repository or a savefile, and %s is neither", repositoryFlag, after.args[0])
	case b.semantics.isSet && after.lang.form == otherLanguage:
		return nil, nil, fmt.Errorf("--semantics-b is for CDL, and %s is %s", after.args[0], after.lang.name)
	case b.repo != "" && len(args) == 1 && after.lang.form == wholeRepository:
		after.args = nil
	}
	before.leaveFlagsTo(after)
	after.leaveFlagsTo(before)
	after.override(b)
	for _, side := range []*diffSide{before, after} {
		if side.model, err = a.load(&side.flags, side.args); err != nil {
			return nil, nil, err
		}
	}
	return before, after, nil
}

func (s *diffSide) hasRepository() bool {
	return s.lang.form == wholeRepository || s.lang.form == savedConfiguration
}

// leaveFlagsTo drops the flags that only the other side can take. Those that
// neither can take stay, and are refused.
func (s *diffSide) leaveFlagsTo(other *diffSide) {
	f, form := &s.flags, s.lang.form
	f.companion = other.lang.name
	if !s.hasRepository() && other.hasRepository() {
		f.request, f.repo = repository.Request{}, ""
	}
	if form == otherLanguage && other.lang.form != otherLanguage {
		f.scope, f.semantics = scope{}, &choice[semantics.Semantics]{rows: f.semantics.rows}
	}
	if form != savedConfiguration && other.lang.form == savedConfiguration {
		if f.scope.KeepValues = false; len(s.args) > 0 {
			f.repo = ""
		}
	}
	if form == wholeRepository && other.lang.form != wholeRepository {
		f.language = &choice[language]{rows: languages}
	}
}

func (s *diffSide) override(b *modelFlags) {
	f := &s.flags
	f.repo = cmp.Or(b.repo, f.repo)
	f.request.Target = cmp.Or(b.request.Target, f.request.Target)
	f.request.Template = cmp.Or(b.request.Template, f.request.Template)
	f.request.Add = slices.Concat(f.request.Add, b.request.Add)
	f.request.Remove = slices.Concat(f.request.Remove, b.request.Remove)
	f.scope.texts = slices.Concat(f.scope.texts, b.scope.texts)
	if b.semantics.isSet {
		f.semantics = b.semantics
	}
}

// title returns the side much as a command line would name it alone.
func (s *diffSide) title() string {
	f, words := &s.flags, slices.Clone(s.args)
	add := func(flag string, values ...string) {
		for _, value := range values {
			if value != "" {
				words = append(words, "--"+flag, value)
			}
		}
	}
	add("repo", f.repo)
	add("target", f.request.Target)
	add("template", f.request.Template)
	add("add", f.request.Add...)
	add("remove", f.request.Remove...)
	add("semantics", f.semantics.String())
	for _, text := range f.scope.texts {
		add("assume", "'"+oneLine(text)+"'")
	}
	return strings.Join(words, " ")
}

// whyNotAlike says why the declarations of two sides cannot be compared, or "".
func whyNotAlike(x, y *diffSide) string {
	switch {
	case (x.config == nil || y.config == nil) && x.lang.name != y.lang.name:
		return "the languages differ"
	case x.flags.semantics.row() != y.flags.semantics.row():
		return "the semantics differ"
	}
	return ""
}

// An advisedDiff is a report whose advice on what is undecided has been given.
type advisedDiff struct{ *diffReport }

func (advisedDiff) isUndecided() bool { return false }

func (c *diffCommand) compare(ctx context.Context, a *app, before, after *diffSide) (*diffReport, error) {
	first, second := *c.flags, *c.flags
	first.modelFlags, second.modelFlags = &before.flags, &after.flags
	found, err := solve(ctx, a, &first, before.model, func(ctx context.Context, x *analysis.Analyzer) (advisedDiff, error) {
		r, err := solve(ctx, a, &second, after.model, func(ctx context.Context, y *analysis.Analyzer) (*diffReport, error) {
			obstacle := whyNotAlike(before, after)
			d, err := analysis.Diff(ctx, x, y, analysis.DiffOptions{Declarations: obstacle == ""})
			if err != nil {
				return nil, err
			}
			r := newDiffReport(d, before, after)
			r.NotCompared, r.fail = obstacle, c.fail
			return r, nil
		})
		return advisedDiff{r}, err
	})
	return found.diffReport, err
}
