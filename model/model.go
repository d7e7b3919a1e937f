package model

import (
	"context"
	"path/filepath"
	"slices"
	"time"

	"cdltool/analysis"
	"cdltool/cdl"
	"cdltool/cdl/repository"
	"cdltool/internal/text/suggest"
	"cdltool/lang"
	"cdltool/lint"
	"cdltool/logic"
	"cdltool/propositional"
	"cdltool/source"
)

// A Model is a variability model that has been read. Its questions share their
// solvers, so it is not safe for concurrent use, and has to be closed.
type Model struct {
	request  *request
	log      *journal
	deadline time.Time // zero if there is no timeout
	roots    Roots

	// A model in CDL has a configuration to start from, and any other a front end.
	config     *cdl.Configuration
	repo       *repository.Repository // or nil
	frontEnd   *lang.Model
	lintShared *lint.Shared // by the targets of a sweep, or nil
	// focus, unless it is nil, has the only nodes that lists of features are about.
	focus map[*cdl.Node]bool

	// These are made on first use.
	problems [2]*logic.Problem // by form
	solved   *logic.Problem    // the one of them that the analyzer has
	analyzer *analysis.Analyzer
	cnf      *propositional.CNF
	widest   *Model         // the same, with any packages at all
	states   *Model         // see ForStates
	judge    *Model         // the variant that has found its dead features, if it is open
	defined  *suggest.Index // of the names that an undefined one may be a slip for
}

// Open reads the model in paths, which are files in one language or the folders of
// an eCos repository. Without paths it is the repository that the options name.
func Open(ctx context.Context, paths []string, options Options) (*Model, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r, err := Source{Paths: paths, Options: options}.resolve()
	if err != nil {
		return nil, err
	}
	m := r.begin()
	if err := m.load(); err != nil {
		return nil, err
	}
	return m, nil
}

// Empty returns a CDL model with nothing in it, in which to evaluate constants.
func Empty(options Options) (*Model, error) {
	m := Source{Options: options}.newRequest(CDL).begin()
	return m, m.loadScripts()
}

// begin starts the clock, and returns a Model for load to fill in.
func (r *request) begin() *Model {
	r.Options.announce(Progress{Stage: Reading})
	m := &Model{request: r, log: &journal{notify: r.Options.Diagnose, verbose: r.Options.Verbose}}
	m.log.read(r.Paths...)
	if r.Options.Timeout > 0 {
		m.deadline = time.Now().Add(r.Options.Timeout)
	}
	return m
}

func (m *Model) load() (err error) {
	r := m.request
	switch r.language {
	case CDL:
		err = m.loadScripts()
	case Repository, Savefile:
		err = m.loadConfiguration()
	default:
		err = m.loadFrontEnd()
	}
	return explainLanguage(err, r.language, func(path string) bool { return slices.Contains(r.Paths, path) })
}

func (m *Model) loadFrontEnd() error {
	r, o := m.request, &m.request.Options
	read, err := r.language.loader()(r.Paths, lang.Options{
		AllowOutside: o.AllowOutside, AllowTruncated: o.AllowTruncated, Product: o.Product, ImportPath: o.ImportPath, Kconfig: o.Kconfig,
	})
	if read != nil {
		m.log.read(read.Files...)
		m.log.warn(read.Warnings)
	}
	if err != nil {
		config := o.Kconfig.Config
		return explainLanguage(m.lastError(err), dotConfig, func(path string) bool { return config != "" && path == config })
	}
	m.frontEnd = read
	if read.Root != "" {
		m.roots = Roots{read.Root}
	}
	return m.assumeInFrontEnd()
}

// lastError returns the last of several joined errors, and makes a diagnostic of
// each of the others.
func (m *Model) lastError(err error) error {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return err
	}
	errs := joined.Unwrap()
	for _, err := range errs[:len(errs)-1] {
		m.log.fail(err)
	}
	return errs[len(errs)-1]
}

// Close stops the solvers.
func (m *Model) Close() {
	if m == nil {
		return
	}
	m.widest.Close()
	m.states.Close()
	if m.analyzer != nil {
		m.analyzer.Close()
		m.analyzer = nil
	}
}

// Language returns the language that m was read from.
func (m *Model) Language() Language { return m.request.language }

// Files returns the paths of the files that were read.
func (m *Model) Files() []string { return m.log.files }

// Diagnostics returns the warnings and notes so far.
func (m *Model) Diagnostics() []Diagnostic { return m.log.diagnostics }

// Roots returns the folders that the paths in reports are best shown relative to.
func (m *Model) Roots() Roots { return m.roots }

// Configuration returns the configuration that a CDL model starts from, with its
// nodes, target and template. It is nil for the other languages.
func (m *Model) Configuration() *cdl.Configuration { return m.config }

// Repository returns the repository that the packages of m are from, or nil.
func (m *Model) Repository() *repository.Repository { return m.repo }

// ShellResults returns each $(shell,...) command that a Kconfig tree asks for, with
// its output or nil. As JSON, it is a file for Options.Kconfig.ShellResults.
func (m *Model) ShellResults() map[string]*string {
	if m.frontEnd == nil {
		return nil
	}
	return m.frontEnd.ShellResults
}

// Roots are the folders that the files of a model lie in.
type Roots []string

// Shorten returns a path relative to the first root that holds it.
func (r Roots) Shorten(path string) string {
	for _, root := range r {
		if relative, err := filepath.Rel(root, path); err == nil && filepath.IsLocal(relative) {
			return filepath.ToSlash(relative)
		}
	}
	return path
}

// located returns err with its position, if it has one.
func located(err error) *source.Error { return source.Located(err, source.Pos{}) }
