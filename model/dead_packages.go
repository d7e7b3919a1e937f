package model

// The dead features of an open model. A feature is dead there only if no further
// hardware would help it, so the questions go to the model with any hardware.

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"cdltool/analysis"
)

// A fate is what becomes of a feature of an open model.
type fate struct {
	onBoard analysis.Verdict // whether it can be true without further hardware
	way                      // whether it can be with that, if not
	kind    FeatureKind      // if it is dead
}

// deadWithAnyPackages is DeadFeatures for an open model.
func (m *Model) deadWithAnyPackages(ctx context.Context) (*DeadReport, error) {
	wide, err := m.withAnyHardware()
	if err != nil {
		return nil, err
	}
	judged := m.judged()
	inWide := m.counterparts(wide, judged)
	fates := make([]fate, len(wide.config.Model.Nodes))
	own, others := wide.splitByTarget(inWide)
	var helper errgroup.Group
	defer helper.Wait()
	if len(others) > 0 {
		second := wide.newForStates()
		second.log, second.request.Options.Progress = &journal{}, nil // the first says it all
		helper.Go(func() error {
			defer second.Close()
			if err := second.startAnalyzer(); err != nil {
				return err
			}
			ctx, cancel := second.withDeadline(ctx)
			defer cancel()
			return second.findFates(ctx, others, fates)
		})
	}
	m.judge = wide.ForStates()
	return Solve(ctx, m.judge, func(ctx context.Context, a *analysis.Analyzer) (*DeadReport, error) {
		found, err := a.Satisfy(ctx)
		if err == nil && found.Verdict != analysis.Unsatisfiable {
			err = cmp.Or(m.judge.findFates(ctx, own, fates), helper.Wait())
		}
		r := &DeadReport{Dead: []Feature{}, NeedsHardware: []Need{}, indexes: map[Feature]int{}, target: m.config.Target}
		r.FeatureList = FeatureList{Verdict: verdictOf(found.Verdict), Features: len(judged), Scope: m.PackageScope(), loaded: m.names()}
		for i := 0; i < len(judged) && err == nil && r.Verdict != Unsatisfiable; i++ {
			m.enter(r, judged[i], inWide[i], fates[inWide[i]])
		}
		r.listed, r.Undecided = r.Dead, featureNames(r.Open)
		return r, err
	})
}

// minSplit is the number of features below which a second solver does not pay.
const minSplit = 2000

// splitByTarget divides features between two solvers. Each target needs witnesses of its
// own, so one solver takes the hardware of the later targets. The split does not depend
// on the number of cores, and so neither does the answer.
func (m *Model) splitByTarget(features []int) (first, second []int) {
	if len(features) < minSplit {
		return features, nil
	}
	isLater := map[string]bool{}
	for k, target := range slices.Backward(m.config.Targets) {
		for _, pkg := range target.Packages {
			isLater[pkg] = k >= len(m.config.Targets)*2/5 // the first solver has the software too
		}
	}
	for _, i := range features {
		if isLater[m.config.Model.Nodes[i].Package] {
			second = append(second, i)
		} else {
			first = append(first, i)
		}
	}
	return first, second
}

// findFates fills in the fates of some features of m, which allows any hardware.
func (m *Model) findFates(ctx context.Context, features []int, fates []fate) error {
	search := m.hardwareSearch()
	onBoard, err := m.analyzer.CanBeTrue(ctx, features, search.atMost(0))
	if err != nil {
		return err
	}
	var doubtful []int
	for i, feature := range features {
		fates[feature].onBoard = onBoard[i]
		if onBoard[i] != analysis.Satisfiable {
			doubtful = append(doubtful, feature)
		}
	}
	ways, err := search.ways(ctx, doubtful, 1)
	if err != nil {
		return err
	}
	var dead []int
	for _, feature := range doubtful {
		fates[feature].way = ways[feature]
		if ways[feature].verdict == analysis.Unsatisfiable {
			dead = append(dead, feature)
		}
	}
	kinds, err := m.analyzer.KindsOf(ctx, dead)
	for _, d := range kinds {
		fates[d.Feature].kind = FeatureKind(d.Kind.String())
	}
	return err
}

// enter puts a feature of m in the list that its fate calls for, if any.
func (m *Model) enter(r *DeadReport, feature, inWide int, f fate) {
	switch {
	case f.onBoard == analysis.Satisfiable:
	case f.verdict == analysis.Unsatisfiable:
		dead := m.feature(feature, f.kind)
		r.Dead = append(r.Dead, dead)
		r.indexes[dead] = inWide
	case f.verdict == analysis.Satisfiable && f.onBoard == analysis.Unsatisfiable:
		r.NeedsHardware = append(r.NeedsHardware, m.need(feature, f.way))
	default:
		r.Open = append(r.Open, m.feature(feature, KindUndecided))
	}
}
