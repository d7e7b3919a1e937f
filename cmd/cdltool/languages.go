package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"cdltool/lang/dimacs"
	"cdltool/logic"
	"cdltool/source"
)

// A language is a kind of input.
type language struct {
	name     string   // for --lang
	patterns []string // its file names, in lower case
	load     func(a *app, f *modelFlags, paths []string) (*model, error)
}

var languages = []language{
	{"cdl", []string{"*.cdl"}, loadScripts},
	{"savefile", []string{"*.ecc", "*.ecm"}, loadSavefile},
	{"dimacs", []string{"*.dimacs", "*.cnf"}, singleFile(dimacs.Read)},
}

// repositoryLanguage is no row of the table, because it is told by being a
// folder.
var repositoryLanguage = language{name: "repository", load: loadTarget}

// singleFile makes the loader of a language whose reader needs only a path.
func singleFile(read func(path string) (*logic.Problem, error)) func(*app, *modelFlags, []string) (*model, error) {
	return func(_ *app, f *modelFlags, paths []string) (*model, error) {
		if len(paths) != 1 {
			return nil, fmt.Errorf("got %d files, want one", len(paths))
		}
		if err := f.refuseRepositoryFlags(paths[0]); err != nil {
			return nil, err
		}
		problem, err := read(paths[0])
		return &model{problem: problem}, err
	}
}

// languageOf returns the one language of all paths.
func (f *modelFlags) languageOf(paths []string) (language, error) {
	found := repositoryLanguage
	for i, path := range paths {
		lang, err := f.languageOfPath(path)
		if err != nil {
			return lang, err
		}
		if i > 0 && lang.name != found.name {
			return lang, fmt.Errorf("got %s (%s) and %s (%s), want one kind of model", paths[0], found.name, path, lang.name)
		}
		found = lang
	}
	return found, nil
}

func (f *modelFlags) languageOfPath(path string) (language, error) {
	if _, ok := repositoryFolder(path); ok {
		return repositoryLanguage, nil
	}
	if f.language.isSet {
		return f.language.row(), nil
	}
	name := strings.ToLower(filepath.Base(path))
	matches := func(pattern string) bool {
		ok, _ := filepath.Match(pattern, name) // the patterns are well-formed
		return ok
	}
	var known []string
	for _, lang := range languages {
		if slices.ContainsFunc(lang.patterns, matches) {
			return lang, nil
		}
		known = append(known, lang.patterns...)
	}
	if !exists(path) {
		return language{}, source.Errorf(source.Pos{File: path}, "no such file or folder")
	}
	return language{}, source.Errorf(source.Pos{File: path}, "cannot tell the language; want %s, or --lang", strings.Join(known, ", "))
}
