package main

import (
	"github.com/spf13/pflag"

	"cdltool/lang/tvl"
	"cdltool/logic"
	"cdltool/source"
)

func defineTVL(*pflag.FlagSet) loader { return loadTVL }

func loadTVL(a *app, f *modelFlags, paths []string) (*model, error) {
	options := tvl.Options{
		AllowOutside: f.allowOutside,
		Warn:         func(w *source.Error) { a.warn([]*source.Error{w}) },
		Included:     func(path string) { a.inputs = append(a.inputs, path) },
	}
	return singleFile(func(path string) (*logic.Problem, error) { return tvl.Read(path, options) })(a, f, paths)
}
