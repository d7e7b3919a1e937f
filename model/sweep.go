package model

// A sweep puts one question to every target of a repository. The targets share the
// repository, so each script is parsed once. Each writes only to its own outcome and
// journal, and those are read in the order of the names; so the result does not
// depend on the number of cores.

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"cdltool/internal/render/output"
	"cdltool/internal/text/suggest"
	"cdltool/lint"
)

// A Question makes a report on a model. A method expression such as
// (*Model).DeadFeatures is one.
type Question[R Report] func(*Model, context.Context) (R, error)

// A Sweep is the outcome of a question on each target of a repository.
type Sweep[R Report] struct {
	Basis
	Targets []Outcome[R] `json:"targets"` // by name
	Failed  []string     `json:"failed"`  // the targets whose outcome is an error

	Roots Roots    `json:"-"`
	Files []string `json:"-"` // that were read
	// Diagnostics has each remark once, with its targets if it is not about all.
	Diagnostics []Diagnostic `json:"-"`
}

// An Outcome is the report on one target, or the error that prevented it.
type Outcome[R Report] struct {
	Target string
	Report R
	Err    error

	excused bool // a baseline knows the error
}

// SweepTargets asks every target of the repository in paths, several at a time. It
// goes on past those that fail, unless all fail in the same way: that is a mistake
// in the options, and is returned as the error.
func SweepTargets[R Report](ctx context.Context, paths []string, options Options, ask Question[R]) (*Sweep[R], error) {
	r, err := Source{Paths: paths, Options: options, AllTargets: true}.resolve()
	if err != nil {
		return nil, err
	}
	whole := r.begin()
	if err := whole.openRepository(); err != nil {
		return nil, err
	}
	whole.log.warn(whole.repo.Warnings)
	s := &Sweep[R]{Failed: []string{}, Roots: whole.roots}
	for _, t := range whole.repo.Targets() {
		s.Targets = append(s.Targets, Outcome[R]{Target: t.Name})
	}
	if len(s.Targets) == 0 {
		return nil, errors.New("the repository has no targets")
	}
	slices.SortFunc(s.Targets, func(x, y Outcome[R]) int { return strings.Compare(x.Target, y.Target) })

	logs, err := s.run(ctx, whole, ask)
	if err != nil {
		return nil, err
	}
	if err := s.commonError(); err != nil {
		return nil, err
	}
	s.gather(whole.log, logs)
	return s, nil
}

// run fills in the outcomes, and returns the journal of each.
func (s *Sweep[R]) run(ctx context.Context, whole *Model, ask Question[R]) ([]*journal, error) {
	progress := Progress{Stage: Sweeping, Total: len(s.Targets)}
	whole.request.Options.announce(progress)
	silent := *whole.request
	silent.Options.Diagnose, silent.Options.Progress = nil, nil

	logs := make([]*journal, len(s.Targets))
	var mu sync.Mutex // guards progress
	var lintShared lint.Shared
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range s.Targets {
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			m := silent.begin()
			m.repo, m.roots, m.lintShared = whole.repo, whole.roots, &lintShared
			m.log.inSweep = true
			m.log.read(whole.log.files...)
			logs[i] = s.Targets[i].runInTime(ctx, m, ask)

			mu.Lock()
			defer mu.Unlock()
			progress.Done++
			whole.request.Options.announce(progress)
			return ctx.Err()
		})
	}
	return logs, group.Wait()
}

// runInTime fills in o, and returns the journal of its target.
func (o *Outcome[R]) runInTime(ctx context.Context, m *Model, ask Question[R]) *journal {
	attempt := *o
	if finishesInTime(ctx, m.deadline, func(ctx context.Context) { attempt.run(ctx, m, ask) }) {
		*o = attempt
		return m.log
	}
	o.Err = ErrOutOfTime
	log := &journal{}
	log.fail(o.Err)
	return log
}

func (o *Outcome[R]) run(ctx context.Context, m *Model, ask Question[R]) {
	defer m.Close()
	wanted := m.request.configuration()
	wanted.Target = o.Target
	o.Err = m.configure(wanted)
	if o.Err == nil {
		o.Report, o.Err = ask(m, ctx)
	}
	if o.Err != nil {
		m.log.fail(o.Err)
	}
}

func (s *Sweep[R]) commonError() error {
	first := s.Targets[0].Err
	for _, o := range s.Targets {
		if o.Err == nil || o.Err.Error() != first.Error() {
			return nil
		}
	}
	return first
}

// gather merges the journals of the targets into that of the whole.
func (s *Sweep[R]) gather(whole *journal, logs []*journal) {
	var order []Diagnostic
	targets := map[Diagnostic][]string{}
	for i, o := range s.Targets {
		if o.Err != nil {
			s.Failed = append(s.Failed, o.Target)
		} else if report, ok := any(o.Report).(interface{ SemanticsUsed() Semantics }); ok {
			s.Semantics = report.SemanticsUsed()
		}
		whole.read(logs[i].files...)
		for _, d := range logs[i].diagnostics {
			if targets[d] == nil {
				order = append(order, d)
			}
			targets[d] = slices.Compact(append(targets[d], o.Target))
		}
	}
	for _, d := range order {
		if len(targets[d]) < len(logs) {
			d.Message += " (on " + suggest.SomeOf(targets[d]) + ")"
		}
		whole.add(d)
	}
	slices.Sort(whole.files)
	s.Files = slices.Compact(whole.files)
	s.Diagnostics = whole.diagnostics
}

// Status is the [Gravest] of the targets.
func (s *Sweep[R]) Status() Status { return Gravest(mapped(s.Targets, Outcome[R].status)...) }

func (o Outcome[R]) status() Status {
	switch {
	case o.Err == nil:
		return o.Report.Status()
	case errors.Is(o.Err, ErrOutOfTime):
		return Undecided
	case o.excused:
		return Done
	}
	return Failed
}

// Reports returns those of the targets that did not fail.
func (s *Sweep[R]) Reports() (reports []R) {
	for _, o := range s.Targets {
		if o.Err == nil {
			reports = append(reports, o.Report)
		}
	}
	return reports
}

// Where returns the names of the targets whose reports pass a test.
func (s *Sweep[R]) Where(test func(R) bool) []string {
	targets := []string{}
	for _, o := range s.Targets {
		if o.Err == nil && test(o.Report) {
			targets = append(targets, o.Target)
		}
	}
	return targets
}

// MarshalJSON puts the field "target" before those of the report, or before "error".
func (o Outcome[R]) MarshalJSON() ([]byte, error) {
	var body any = o.Report
	if o.Err != nil {
		body = map[string]string{"error": o.Err.Error()}
	}
	name, _ := output.Marshal(o.Target) // every string has a JSON form
	object, err := output.Marshal(body)
	switch {
	case err != nil:
		return nil, err
	case !bytes.HasPrefix(object, []byte(`{"`)):
		return nil, fmt.Errorf("the report on %s is no JSON object with fields", o.Target)
	}
	return slices.Concat([]byte(`{"target":`), name, []byte(","), object[1:]), nil
}
