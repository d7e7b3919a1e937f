// Package lint finds likely mistakes in a model. A finding is a fact: it is read
// off the text, proved by a solver, or shown by values that the evaluator has
// tried.
//
// When a context ends, a function returns what it has found, with one finding
// of the code Undecided.
package lint

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"cdltool/analysis"
	"cdltool/cdl/repository"
	"cdltool/logic"
	"cdltool/semantics"
	"cdltool/source"
)

// A Finding is something that is probably wrong.
type Finding struct {
	Code     Code
	Severity Severity
	Name     string // the feature, package or target that it is about, if any
	Message  string
	Pos      source.Pos
	// Witness, unless it is nil, is a valid configuration that shows it.
	Witness logic.Configuration
	// Also, unless it is nil, has the other places where the same cause shows. It is a
	// pointer so that findings can be compared.
	Also *[]source.Pos

	cause string // findings of a code that agree in this become one, unless it is ""
}

// Options say what to check. The zero value makes the default checks.
type Options struct {
	// Repository, unless it is nil, has the packages that a model could be
	// loaded with. A name is then undefined only if none of them defines it.
	Repository *repository.Repository
	// Enabled turns codes on and off. One that is not in it has its default.
	Enabled map[Code]bool
	Solver  analysis.Solver
	// Scope says which configurations of a CDL model count.
	Scope semantics.Options
	// AllowOutside lets Scripts follow a script property out of its tree.
	AllowOutside bool
	// Shared, unless it is nil, saves work where many targets of Repository are checked.
	Shared *Shared
}

// Wants reports whether findings of a code are made.
func (o Options) Wants(code Code) bool {
	if enabled, ok := o.Enabled[code]; ok {
		return enabled
	}
	return code.check().Default
}

// A linter gathers findings. It is not safe for concurrent use.
type linter struct {
	Options
	world    *world // for CDL
	findings []Finding
}

func (l *linter) report(code Code, name string, pos source.Pos, format string, args ...any) {
	l.findings = append(l.findings, Finding{Code: code, Severity: code.check().Severity, Name: name, Message: fmt.Sprintf(format, args...), Pos: pos})
}

// reportCause is report for one of the places where a cause shows.
func (l *linter) reportCause(cause string, code Code, name string, pos source.Pos, format string, args ...any) {
	l.report(code, name, pos, format, args...)
	l.findings[len(l.findings)-1].cause = cause
}

// finish returns the wanted findings by position, each once.
func (l *linter) finish(ctx context.Context, err error) ([]Finding, error) {
	if ctx.Err() != nil {
		err = nil
		l.findings = slices.DeleteFunc(l.findings, func(f Finding) bool { return f.Code == Undecided })
		l.report(Undecided, "", source.Pos{}, "stopped early, so there may be more to find")
	}
	covered := map[source.Pos]bool{}
	for _, f := range l.findings {
		covered[f.Pos] = covered[f.Pos] || slices.Contains(alsoWarnedOf, f.Code)
	}
	seen := map[Finding]bool{}
	findings := slices.DeleteFunc(l.findings, func(f Finding) bool {
		k := Finding{Code: f.Code, Name: f.Name, Pos: f.Pos}
		if !slices.Contains(onePerPlace, f.Code) {
			k.Message = f.Message
		}
		isRepeat := seen[k]
		seen[k] = true
		return isRepeat || !l.Wants(f.Code) || f.Code == LoadWarning && covered[f.Pos]
	})
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(a.Pos.Compare(b.Pos), cmp.Compare(a.Code, b.Code), cmp.Compare(a.Name, b.Name))
	})
	return oneForEachCause(findings), err
}

// oneForEachCause keeps the first finding of each cause, and gives it the places of the rest.
func oneForEachCause(findings []Finding) (kept []Finding) {
	first := map[Finding]int{} // an index into kept
	for _, f := range findings {
		key := Finding{Code: f.Code, cause: f.cause}
		i, isRepeat := first[key]
		if !isRepeat || f.cause == "" {
			first[key] = len(kept)
			kept = append(kept, f)
			continue
		}
		also, last := cmp.Or(kept[i].Also, new([]source.Pos)), kept[i].Pos
		if len(*also) > 0 {
			last = (*also)[len(*also)-1]
		}
		if f.Pos.File != last.File || f.Pos.Line != last.Line {
			*also = append(*also, f.Pos)
			kept[i].Also = also
		}
	}
	return kept
}

var (
	// alsoWarnedOf are the codes that replace a warning of the loader at their place.
	alsoWarnedOf = []Code{ParentCycle, ParentKind, BoolLegalValues, MissingPackage}
	// onePerPlace are the codes whose message depends on the target.
	onePerPlace = []Code{EvalError, IllegalDefault, CyclicValue, ParentCycle, ParentKind}
)
