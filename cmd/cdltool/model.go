package main

import (
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"cdltool/cdl"
	"cdltool/cdl/repository"
	"cdltool/logic"
)

const modelHelp = `A MODEL is one of:
  REPOSITORY --target NAME    a target of an eCos repository
  FILE.cdl...                 package scripts
  FILE.ecc --repo REPOSITORY  a savefile (.ecc or .ecm)
  FILE.dimacs                 a formula
The repository defaults to $ECOS_REPOSITORY.`

// A model is what the command line names: a CDL configuration, whose meaning
// depends on the flags, or else a problem.
type model struct {
	config  *cdl.Configuration
	problem *logic.Problem
	roots   []string // the folders that tables show paths relative to
}

// shortPath returns the path of one of the model's files as tables show it.
func (m *model) shortPath(path string) string {
	for _, root := range m.roots {
		if relative, err := filepath.Rel(root, path); err == nil && filepath.IsLocal(relative) {
			return filepath.ToSlash(relative)
		}
	}
	return path
}

// modelFlags are the flags that name a model and say what it means.
type modelFlags struct {
	repo      string
	request   repository.Request
	language  *choice[language]
	semantics *choice[cdlSemantics]
}

// addModelFlags makes cmd a command whose arguments are a model.
func addModelFlags(cmd *cobra.Command) *modelFlags {
	f := &modelFlags{}
	cmd.Long += "\n\n" + modelHelp
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVarP(&f.request.Target, "target", "t", "", "the target, by `NAME` or alias")
	flags.StringVar(&f.request.Template, "template", "", "the template's `NAME` (default \"default\")")
	flags.StringSliceVar(&f.request.Add, "add", nil, "load this `PACKAGE` too (repeatable)")
	flags.StringSliceVar(&f.request.Remove, "remove", nil, "leave this `PACKAGE` out (repeatable)")
	addRepoFlag(cmd, &f.repo)
	f.language = addChoice(cmd, "lang", "read files as", languages, func(l language) string { return l.name })
	f.semantics = addChoice(cmd, "semantics", "the meaning of CDL", allSemantics, func(s cdlSemantics) string { return s.name })
	f.addCompletions(cmd)
	return f
}

// load reads the model that args and the flags name.
func (a *app) load(f *modelFlags, args []string) (*model, error) {
	lang, err := f.languageOf(args)
	if err != nil {
		return nil, err
	}
	a.inputs = append(a.inputs, args...)
	return lang.load(a, f, args)
}

// loadProblem reads a model and gives it its meaning, saying what that loses.
func (a *app) loadProblem(f *modelFlags, args []string) (*model, error) {
	m, err := a.load(f, args)
	if err != nil {
		return nil, err
	}
	return m, a.lower(f, m)
}

// refuseRepositoryFlags is for a model that stands alone, where they would be
// ignored.
func (f *modelFlags) refuseRepositoryFlags(path string) error {
	for _, flag := range []struct {
		name  string
		isSet bool
	}{
		{"target", f.request.Target != ""},
		{"template", f.request.Template != ""},
		{"add", len(f.request.Add) > 0},
		{"remove", len(f.request.Remove) > 0},
		{"repo", f.repo != ""},
	} {
		if flag.isSet {
			return fmt.Errorf("--%s is for a repository or a savefile, and %s is neither", flag.name, path)
		}
	}
	return nil
}
