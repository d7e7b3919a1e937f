package model

import (
	"context"
	"errors"
	"slices"

	"cdltool/analysis"
)

// A Feature is an entry in a list of dead or core features.
type Feature struct {
	Name string      `json:"name"`
	Kind FeatureKind `json:"kind"`
	File string      `json:"file"`
	Line int         `json:"line"`
}

// A FeatureKind says why a feature is listed.
type FeatureKind string

const (
	NeverEnabled FeatureKind = "never-enabled" // dead: it is never both active and enabled
	AlwaysZero   FeatureKind = "always-zero"   // dead: it takes part, but its value is always false
	Core         FeatureKind = "core"
	// KindUndecided is a dead feature of an unknown kind, or an entry of [FeatureList.Open].
	KindUndecided FeatureKind = "undecided"
)

// The reasons why a list of features is not the whole answer.
var (
	ErrUnsatisfiable = errors.New("the model has no valid configuration")
	ErrUndecided     = errors.New("some features are undecided")
)

// A FeatureList is what the reports on dead and core features have in common.
type FeatureList struct {
	Verdict Verdict `json:"verdict"`
	Basis
	Features int `json:"features"` // how many the model has
	// Open has the features for which it is undecided whether they belong in the list.
	Open []Feature `json:"-"`
	// Scope says which packages the verdicts are about. For OwnPackages, Template is the
	// one that brings them, if any.
	Scope    PackageScope `json:"-"`
	Template string       `json:"-"`

	listed []Feature
	loaded []string // the names of all features
}

// Err returns nil if the list is complete. An empty list does not mean that there
// is nothing to find if the error is [ErrUnsatisfiable] or [ErrUndecided].
func (l *FeatureList) Err() error {
	switch {
	case l.Verdict == Unsatisfiable:
		return ErrUnsatisfiable
	case l.Verdict != Satisfiable || len(l.Open) > 0:
		return ErrUndecided
	}
	return nil
}

func (l *FeatureList) IsUndecided() bool {
	return errors.Is(l.Err(), ErrUndecided) || slices.ContainsFunc(l.listed, func(f Feature) bool { return f.Kind == KindUndecided })
}

func (l *FeatureList) Status() Status { return statusOf(l, l.Verdict) }

func (m *Model) newFeatureList(v analysis.Verdict, listed []Feature, undecided []int) FeatureList {
	l := FeatureList{
		Verdict: verdictOf(v), Features: len(m.solved.Features), Open: m.featuresOfKind(undecided, KindUndecided),
		Scope: m.PackageScope(), Template: m.template(), listed: listed, loaded: m.names(),
	}
	if m.focus != nil {
		l.Features = len(m.focus)
	}
	return l
}

func (m *Model) feature(i int, kind FeatureKind) Feature {
	if m.config != nil { // which needs no formula
		pos := m.config.Model.Nodes[i].Pos
		return Feature{m.config.Model.Label(i), kind, pos.File, pos.Line}
	}
	f := &m.solved.Features[i]
	return Feature{f.Name, kind, f.Pos.File, f.Pos.Line}
}

func (m *Model) featuresOfKind(indexes []int, kind FeatureKind) []Feature {
	return mapped(m.onlyJudged(indexes), func(i int) Feature { return m.feature(i, kind) })
}

func featureNames(features []Feature) []string {
	return mapped(features, func(f Feature) string { return f.Name })
}

// A DeadReport lists the features that no valid configuration makes true. Call
// its Err method before you rely on the list being complete.
type DeadReport struct {
	FeatureList
	Dead      []Feature `json:"dead"`
	Undecided []string  `json:"undecided"`       // the names of Open
	New       []Feature `json:"new,omitzero"`    // set by [Baseline.Apply]
	NewlyOpen []Feature `json:"-"`               // likewise, of Open
	Causes    []Cause   `json:"causes,omitzero"` // set by [Model.FindCauses]
	// NeedsHardware is set where packages can be added. It has the features that are true
	// only with a hardware package that the target does not list. They are not dead.
	NeedsHardware []Need `json:"needs_hardware,omitzero"`

	// These are set by [Model.AddCore], to what a [CoreReport] has.
	Core          []Feature    `json:"core,omitzero"`
	CoreUndecided []string     `json:"core_undecided,omitzero"`
	CoreList      *FeatureList `json:"-"`

	indexes map[Feature]int // into the features of the problem
	target  string
	known   *earlierRun // or nil
}

// DeadFeatures finds the features that no valid configuration makes true.
func (m *Model) DeadFeatures(ctx context.Context) (*DeadReport, error) {
	if m.isOpen() {
		return m.deadWithAnyPackages(ctx)
	}
	m = m.ForStates()
	return Solve(ctx, m, func(ctx context.Context, a *analysis.Analyzer) (*DeadReport, error) {
		found, err := a.Dead(ctx)
		r := &DeadReport{Dead: []Feature{}, indexes: map[Feature]int{}}
		for _, dead := range found.Dead {
			if !m.isJudged(dead.Feature) {
				continue
			}
			f := m.feature(dead.Feature, FeatureKind(dead.Kind.String()))
			r.Dead = append(r.Dead, f)
			r.indexes[f] = dead.Feature
		}
		r.FeatureList = m.newFeatureList(found.Verdict, r.Dead, found.Undecided)
		r.Undecided = featureNames(r.Open)
		if m.config != nil {
			r.target = m.config.Target
		}
		return r, err
	})
}

// Reported returns the dead features that are news: all of them, unless a baseline
// has been applied.
func (r *DeadReport) Reported() []Feature {
	if r.known != nil {
		return r.New
	}
	return r.Dead
}

// Status takes no account of what a baseline already knows.
func (r *DeadReport) Status() Status {
	switch {
	case r.known == nil && r.CoreList != nil:
		return Gravest(r.FeatureList.Status(), r.CoreList.Status())
	case r.known == nil:
		return r.FeatureList.Status()
	case r.Verdict == Unsatisfiable && r.known.Verdict != Unsatisfiable:
		return No
	case len(r.NewlyOpen) > 0:
		return Undecided
	}
	return Done
}

// A CoreReport lists the features that every valid configuration makes true. Call
// its Err method before you rely on the list being complete.
type CoreReport struct {
	FeatureList
	Core      []Feature `json:"core"`
	Undecided []string  `json:"undecided"` // the names of Open
}

// CoreFeatures finds the features that every valid configuration makes true.
func (m *Model) CoreFeatures(ctx context.Context) (*CoreReport, error) {
	m = m.ForStates()
	return Solve(ctx, m, func(ctx context.Context, a *analysis.Analyzer) (*CoreReport, error) {
		found, err := a.Core(ctx)
		core := m.featuresOfKind(found.Core, Core)
		list := m.newFeatureList(found.Verdict, core, found.Undecided)
		return &CoreReport{list, core, featureNames(list.Open)}, err
	})
}
