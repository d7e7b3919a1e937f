package lint

import (
	"context"
	"slices"
	"sync"

	"cdltool/cdl"
	"cdltool/cdl/repository"
)

// Shared keeps what is found in the scripts of one repository, so that each is checked only
// once however many targets load it. Give the same Shared only to checks whose other [Options]
// are the same. The zero value is ready for use, also by several goroutines.
type Shared struct {
	mu      sync.Mutex
	world   *world
	scripts map[*cdl.Script]*scriptFindings
}

type scriptFindings struct {
	mu       sync.Mutex
	isDone   bool
	findings []Finding
}

// covers reports whether some scripts belong to the shared world, which has only the
// newest version of each package. s may be nil.
func (s *Shared) covers(repo *repository.Repository, scripts []*cdl.Script) bool {
	return s != nil && repo != nil && !slices.ContainsFunc(scripts, func(script *cdl.Script) bool {
		newest, _ := repo.Script(script.Name, "")
		return script != newest
	})
}

func (s *Shared) worldOf(repo *repository.Repository) *world {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.world == nil {
		s.world, s.scripts = newWorld(repo, nil), map[*cdl.Script]*scriptFindings{}
	}
	return s.world
}

func (s *Shared) findingsOf(script *cdl.Script) *scriptFindings {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.scripts[script] == nil {
		s.scripts[script] = &scriptFindings{}
	}
	return s.scripts[script]
}

// checkSharedScripts is checkScripts for scripts that l.Shared covers.
func (l *linter) checkSharedScripts(ctx context.Context, scripts []*cdl.Script) error {
	l.world = l.Shared.worldOf(l.Repository)
	for _, script := range scripts {
		findings, err := l.Shared.findingsOf(script).get(ctx, l, script)
		if err != nil {
			return err
		}
		l.findings = append(l.findings, findings...)
	}
	return nil
}

// get checks the script, unless an earlier check of it has run to its end.
func (f *scriptFindings) get(ctx context.Context, l *linter, script *cdl.Script) ([]Finding, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.isDone {
		return f.findings, nil
	}
	fork := &linter{Options: l.Options, world: l.world}
	err := fork.checkScript(ctx, script)
	f.findings, f.isDone = fork.findings, err == nil && ctx.Err() == nil
	return f.findings, err
}
