package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/pflag"

	"cdltool/lang/ivml"
	"cdltool/source"
)

func defineIVML(set *pflag.FlagSet) loader {
	importPath := set.StringArray("import-path", nil, "IVML: look for imported projects below this `FOLDER` too (repeatable)")
	return func(a *app, f *modelFlags, paths []string) (*model, error) {
		read, err := ivml.Options{ImportPath: *importPath, AllowOutside: f.allowOutside}.Load(paths...)
		if err != nil {
			return nil, a.diagnoseAllButLast(err)
		}
		a.inputs = append(a.inputs, read.Files...)
		check := func(ctx context.Context) (report, error) {
			result, err := read.Check(ctx)
			if err != nil {
				return nil, err
			}
			a.warn(result.Warnings)
			return newIVMLReport(result), nil
		}
		return &model{problem: read.Problem(), check: check}, nil
	}
}

// diagnoseAllButLast gives each of several joined errors a line of its own.
func (a *app) diagnoseAllButLast(err error) error {
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return err
	}
	errs := joined.Unwrap()
	for _, err := range errs[:len(errs)-1] {
		if e, ok := errors.AsType[*source.Error](err); ok {
			a.diagnose(e.Pos, "error", e.Message)
		}
	}
	return errs[len(errs)-1]
}

func newIVMLReport(result *ivml.Result) *checkReport {
	r := &checkReport{Conflicts: []conflictJSON{}, Nodes: make([]stateJSON, len(result.Values))}
	for i, v := range result.Values {
		r.Nodes[i] = stateJSON{Name: v.Name, Active: true, Enabled: v.Enabled, Value: v.Plain}
	}
	for _, c := range result.Conflicts {
		values := []valueJSON{}
		for _, v := range c.Values {
			values = append(values, valueJSON{Name: v.Name, Value: v.Plain, shown: cmp.Or(v.Text, "undefined")})
		}
		r.Conflicts = append(r.Conflicts, conflictJSON{
			Name: c.Name, Kind: c.Kind, Property: c.Kind, Text: c.Text, File: c.Pos.File, Line: c.Pos.Line, Cause: c.Cause, Values: values,
		})
	}
	return r
}
