package lint

// CDL is checked at two levels. What is wrong with a script is wrong wherever it
// is loaded, and is judged against all the packages that are known: a test for
// a startup type that this target lacks is no fault if another has it. What
// takes a whole model is checked on the model.

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"cdltool/cdl"
	"cdltool/cdl/repository"
	"cdltool/logic"
	"cdltool/semantics"
	"cdltool/source"
)

// Model checks a CDL model. Where packages can be added to it, it checks those that are
// loaded at the start or, if there are none, all of Options.Repository. Only then does it
// read the code, which would cost too much for each target of a sweep.
func Model(ctx context.Context, config *cdl.Configuration, opts Options) ([]Finding, error) {
	if config.Model.IsUnion() {
		loaded := slices.DeleteFunc(slices.Clone(config.Model.Scripts), func(s *cdl.Script) bool { return config.Absent[s.Name] })
		if len(loaded) == 0 && opts.Repository != nil {
			return Repository(ctx, opts.Repository, opts)
		}
		m, err := cdl.NewModel(loaded...)
		if err != nil {
			return nil, err
		}
		config = &cdl.Configuration{Model: m, Values: config.Values, Target: config.Target, Removable: config.Removable, Warnings: m.Warnings}
	}
	l := &linter{Options: opts}
	return l.finish(ctx, l.checkModel(ctx, config))
}

// Scripts checks the model that some scripts make. It goes on without a script
// that does not load, and without the later of two nodes with one name. A file
// that cannot be read is an error.
func Scripts(ctx context.Context, paths []string, opts Options) ([]Finding, error) {
	l := &linter{Options: opts}
	var scripts []*cdl.Script
	for _, path := range paths {
		if script, err := cdl.LoadScript(path, cdl.LoadOptions{AllowOutside: opts.AllowOutside}); err == nil {
			scripts = append(scripts, script)
			l.checkPackageName(script)
		} else if !l.reportFailure(err) {
			return nil, err
		}
	}
	m, err := cdl.NewModel(l.withoutDuplicates(scripts)...)
	if err == nil {
		err = l.checkWithFiles(ctx, &cdl.Configuration{Model: m, Warnings: m.Warnings})
	} else if l.reportFailure(err) {
		err = nil
	}
	return l.finish(ctx, err)
}

// checkPackageName compares a script with the entry of ecos.db that leads to it. Without
// a repository it takes the one that the script lies in.
func (l *linter) checkPackageName(script *cdl.Script) {
	repo := l.Repository
	if repo == nil {
		repo = repository.Around(script.Path)
	}
	if repo == nil || script.Name == "" {
		return
	}
	const message = "the script defines the package %s, but ecos.db has %s as the package of %s (%s)"
	listed, isCopy := repo.PackagesWithScript(script.Path)
	if len(listed) == 0 || slices.ContainsFunc(listed, func(p *repository.Package) bool { return p.Name == script.Name }) {
		return
	}
	code := LoadError
	if isCopy { // or else a new package, whose script has a name that is taken
		code = LoadWarning
	}
	l.report(code, script.Name, script.Nodes[0].Pos, message, script.Name, listed[0].Name, filepath.Base(script.Path), listed[0].Pos.FileLine())
}

// Request checks a target or a savefile of a repository. If it does not load for
// a fault in the repository, that is the finding.
func Request(ctx context.Context, repo *repository.Repository, request repository.Request, opts Options) ([]Finding, error) {
	opts.Repository = repo
	l := &linter{Options: opts}
	l.reportWarnings(repo.Warnings)
	config, err := repo.Configure(request)
	if err == nil {
		return l.finish(ctx, l.checkWithFiles(ctx, config))
	}
	if located, ok := errors.AsType[*source.Error](err); ok && located.Pos.File != request.Savefile && l.reportFailure(err) {
		return l.finish(ctx, nil)
	}
	return nil, err
}

func (l *linter) checkWithFiles(ctx context.Context, config *cdl.Configuration) error {
	if err := l.checkModel(ctx, config); err != nil || l.Repository == nil {
		return err
	}
	return l.checkFiles(ctx, config.Model.Scripts)
}

func (l *linter) checkModel(ctx context.Context, config *cdl.Configuration) error {
	m := config.Model
	check := l.checkSharedScripts
	if !l.Shared.covers(l.Repository, m.Scripts) {
		l.world, check = newWorld(l.Repository, m.Scripts), l.checkScripts
	}
	if err := check(ctx, m.Scripts); err != nil {
		return err
	}
	if l.Repository != nil {
		if target, err := l.Repository.Target(config.Target); err == nil {
			l.checkHardware(target)
		}
	}
	l.reportWarnings(config.Warnings)
	l.checkStructure(m)
	l.tryValues(ctx, config, nil)
	if ctx.Err() != nil || !l.wantsOptionality() { // lowering cannot be interrupted
		return nil
	}
	// Scripts without a target are only a part of a model if they mention other
	// names, or offer an interface to other packages.
	reachesOut := func(n *cdl.Node) bool {
		return mentionsOutside(m, n) || l.Repository != nil && n.Kind == cdl.KindInterface
	}
	if config.Target != "" || !slices.ContainsFunc(m.Nodes, reachesOut) {
		return l.checkOptional(ctx, lower(config, l.Scope), wholeModel)
	}
	scope := l.Scope
	scope.OpenWorld = true
	return l.checkOptional(ctx, lower(config, scope), partialModel)
}

// lower gives the Problem to search for false-optional features. The search skips
// packages, since one that another requires is no mistake.
func lower(config *cdl.Configuration, scope semantics.Options) *logic.Problem {
	p := semantics.Lower(config, scope)
	for i, n := range config.Model.Nodes {
		p.Features[i].Optional = p.Features[i].Optional && n.Kind != cdl.KindPackage
	}
	return p
}

// checkScripts makes the checks that hold wherever a script is loaded.
func (l *linter) checkScripts(ctx context.Context, scripts []*cdl.Script) error {
	return l.inParallel(ctx, len(scripts), func(l *linter, i int) error { return l.checkScript(ctx, scripts[i]) })
}

func (l *linter) checkScript(ctx context.Context, script *cdl.Script) error {
	l.checkNames(ctx, script)
	return l.checkStatements(ctx, script)
}

func (l *linter) checkStructure(m *cdl.Model) {
	for _, f := range m.WellFormedness() {
		l.report(Code(f.Rule.String()), f.Name, f.Pos, "%s", f.Message)
	}
	l.checkCycles(m)
}

func (l *linter) reportWarnings(warnings []*source.Error) {
	for _, w := range warnings {
		l.report(LoadWarning, "", w.Pos, "%s", w.Message)
	}
}

// reportFailure makes a finding of an error at some line of a file, and reports
// whether it is one.
func (l *linter) reportFailure(err error) bool {
	located, ok := errors.AsType[*source.Error](err)
	if !ok || located.Pos.Line == 0 {
		return false
	}
	if duplicate, ok := errors.AsType[*cdl.DuplicateError](err); ok {
		l.report(DuplicateName, duplicate.Name, located.Pos, "%s", located.Message)
	} else {
		l.report(LoadError, "", located.Pos, "%s", located.Message)
	}
	return true
}

// reportFailureOf makes a finding of an error. One without a line is reported at
// the package, template or target that was being loaded.
func (l *linter) reportFailureOf(name string, pos source.Pos, err error) {
	if !l.reportFailure(err) {
		l.report(LoadError, name, pos, "%v", err)
	}
}

// withoutDuplicates reports each node whose name is taken, and leaves it out.
func (l *linter) withoutDuplicates(scripts []*cdl.Script) []*cdl.Script {
	first := map[string]*cdl.Node{}
	kept := make([]*cdl.Script, len(scripts))
	for i, script := range scripts {
		kept[i] = new(*script)
		kept[i].Nodes = slices.DeleteFunc(slices.Clone(script.Nodes), func(n *cdl.Node) bool {
			earlier, taken := first[n.Name]
			if taken {
				l.report(DuplicateName, n.Name, n.Pos, "%s is already defined at %s", n.Name, earlier.Pos.FileLine())
			} else {
				first[n.Name] = n
			}
			return taken
		})
	}
	return kept
}
