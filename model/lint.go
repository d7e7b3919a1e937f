package model

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"cdltool/cdl"
	"cdltool/cdl/repository"
	"cdltool/lint"
	"cdltool/source"
)

// LintOptions say which checks to make.
type LintOptions struct {
	// Enabled turns the checks of [lint.Checks] on and off. One that is not in it has
	// its default.
	Enabled map[lint.Code]bool
}

// A LintReport lists likely mistakes, by position.
type LintReport struct {
	Basis
	Target   string    `json:"target,omitempty"` // of an entry of Targets
	Findings []Finding `json:"findings"`
	// New, if a baseline has been applied, has the findings that it does not know.
	New     []Finding    `json:"new,omitzero"`
	Targets []LintReport `json:"targets,omitempty"` // set by SplitByTarget

	Roots Roots `json:"-"`

	model *Model
}

// A Finding is a likely mistake.
type Finding struct {
	Code     lint.Code `json:"code"`
	Severity string    `json:"severity"` // "error", "warning" or "note"
	Name     string    `json:"name"`     // the feature, package or target that it is about, if any
	Message  string    `json:"message"`
	File     string    `json:"file"`
	Line     int       `json:"line"`
	// Also, unless it is nil, has the other places where the same cause shows. It is a
	// pointer so that findings can be compared.
	Also *[]Place `json:"also,omitempty"`
	// WitnessFile is for the caller to set, if it saves Details.Witness.
	WitnessFile string       `json:"witness,omitempty"`
	Details     lint.Finding `json:"-"`
}

// A Place is a line of a file.
type Place struct {
	File string `json:"file"`
	Line int    `json:"line"`
}

// Places returns the place of f, and then the others where its cause shows.
func (f Finding) Places() []Place {
	places := []Place{{f.File, f.Line}}
	if f.Also != nil {
		places = append(places, *f.Also...)
	}
	return places
}

func newFinding(f lint.Finding) Finding {
	finding := Finding{Code: f.Code, Severity: f.Severity.String(), Name: f.Name, Message: f.Message, File: f.Pos.File, Line: f.Pos.Line, Details: f}
	if f.Also != nil {
		finding.Also = new(mapped(*f.Also, func(pos source.Pos) Place { return Place{pos.File, pos.Line} }))
	}
	return finding
}

// Lint looks for likely mistakes in what [Open] would read. Unlike Open it goes on
// past a CDL script that does not load, and reports that as a finding. Scripts are
// checked against the other packages of the repository, if there is one.
func Lint(ctx context.Context, paths []string, options Options, checks LintOptions) (*LintReport, error) {
	s := Source{Paths: paths, Options: options}
	if language, err := s.Language(); err == nil && language == CDL {
		s.Options.Repository = "" // which no other question has a use for
	}
	r, err := s.resolve()
	if err != nil {
		return nil, err
	}
	r.Options.Repository = options.Repository
	m := r.begin()
	if !r.language.IsCDL() {
		if err := m.load(); err != nil {
			return nil, err
		}
		return m.Lint(ctx, checks)
	}
	if err := m.openRepository(); err != nil && (r.language != CDL || !errors.Is(err, errNoRepository)) {
		return nil, err
	}
	return m.runLint(ctx, checks, func(ctx context.Context, options lint.Options) ([]lint.Finding, error) {
		s.Options.Repository = ""
		switch {
		case r.language == CDL:
			return lint.Scripts(ctx, m.scriptPaths(), options)
		case r.language == Savefile || r.Options.Target != "":
			return lint.Request(ctx, m.repo, r.configuration(), options)
		case s.ConfigurationFlag() != "":
			return nil, fmt.Errorf("--%s needs a --target; without one, every package is checked", s.ConfigurationFlag())
		}
		return lint.Repository(ctx, m.repo, options)
	})
}

// Lint looks for likely mistakes in a model that has loaded.
func (m *Model) Lint(ctx context.Context, checks LintOptions) (*LintReport, error) {
	if m.config != nil {
		return m.runLint(ctx, checks, func(ctx context.Context, options lint.Options) ([]lint.Finding, error) {
			return lint.Model(ctx, m.config, options)
		})
	}
	p := m.frontEndProblem()
	return m.runLint(ctx, checks, func(ctx context.Context, options lint.Options) ([]lint.Finding, error) {
		return lint.Problem(ctx, p, options)
	})
}

func (m *Model) runLint(ctx context.Context, checks LintOptions, find func(context.Context, lint.Options) ([]lint.Finding, error)) (*LintReport, error) {
	ctx, cancel := m.withDeadline(ctx)
	defer cancel()
	o := &m.request.Options
	findings, err := find(ctx, lint.Options{
		Repository: m.repo, Enabled: checks.Enabled, Solver: o.Solver.engines(), Scope: m.request.scope, AllowOutside: o.AllowOutside,
		Shared: m.lintShared,
	})
	if err != nil {
		return nil, err
	}
	r := &LintReport{Basis: m.basisOfValues(), Roots: m.roots, model: m}
	r.Findings = mapped(findings, newFinding)
	if r.Status() == Undecided && timedOut(ctx) {
		m.advise(ctx)
	}
	return r, nil
}

// Reported returns the new findings if a baseline has been applied, and else all.
func (r *LintReport) Reported() []Finding {
	if r.New != nil {
		return r.New
	}
	return r.Findings
}

// Status is No if a reported finding is an error.
func (r *LintReport) Status() Status {
	switch {
	case slices.ContainsFunc(r.Reported(), func(f Finding) bool { return f.Details.Severity == lint.Error }):
		return No
	case slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Code == lint.Undecided }):
		return Undecided
	}
	return Done
}

// SplitByTarget sets r.Targets. Each target of the repository gets the findings about
// it, and those in the packages that it loads with the default template.
func (r *LintReport) SplitByTarget() {
	repo := r.model.repo
	if repo == nil {
		return
	}
	r.Targets = mapped(repo.Targets(), func(t *repository.Target) LintReport {
		loads := map[string]bool{}
		var folders []string
		if config, err := repo.Configure(repository.Request{Target: t.Name}); err == nil {
			for _, n := range config.Model.Nodes {
				loads[n.Pos.File] = true
			}
			folders = mapped(config.Model.Scripts, func(s *cdl.Script) string { return s.Dir() + string(filepath.Separator) })
		}
		isLoaded := func(p Place) bool {
			return loads[p.File] || slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(p.File, folder) })
		}
		own := slices.DeleteFunc(slices.Clone(r.Findings), func(f Finding) bool { return f.Name != t.Name && !slices.ContainsFunc(f.Places(), isLoaded) })
		return LintReport{Target: t.Name, Findings: own}
	})
}

// Files returns the paths of the files that were read, which are all the scripts and
// templates of the repository if there is one.
func (r *LintReport) Files() []string {
	all := &journal{files: slices.Clone(r.model.Files())}
	repo := r.model.repo
	if repo == nil {
		return all.files
	}
	for _, t := range repo.Templates() {
		all.read(t.Pos.File)
	}
	for _, p := range repo.Packages() {
		if script, err := repo.Script(p.Name, ""); err == nil {
			all.readNodes(script.Nodes)
		} else {
			all.read(located(err).Pos.File)
		}
	}
	return all.files
}

// ShellResults is [Model.ShellResults] of the model that was checked.
func (r *LintReport) ShellResults() map[string]*string { return r.model.ShellResults() }
