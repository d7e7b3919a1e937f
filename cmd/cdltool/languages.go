package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"cdltool/cdl/repository"
	"cdltool/lang/dimacs"
	"cdltool/logic"
	"cdltool/source"
)

// A language is a kind of input.
type language struct {
	name     string   // for --lang
	patterns []string // its file names, in lower case
	form     form
	// define adds the flags that only this language takes, if there are any, and
	// returns the loader that reads them.
	define func(*pflag.FlagSet) loader
}

// A loader reads a model. For a language other than CDL it sets model.problem,
// and counts the files that it reads beyond paths among app.inputs.
type loader func(a *app, f *modelFlags, paths []string) (*model, error)

func withoutFlags(load loader) func(*pflag.FlagSet) loader {
	return func(*pflag.FlagSet) loader { return load }
}

// A reader is a language's loader and flags in one command.
type reader struct {
	load  loader
	flags *pflag.FlagSet
}

func addLanguageFlags(cmd *cobra.Command) map[string]reader {
	readers := map[string]reader{}
	for _, lang := range slices.Concat(languages, []language{repositoryLanguage}) {
		flags := pflag.NewFlagSet(lang.name, pflag.ContinueOnError)
		flags.SortFlags = false
		readers[lang.name] = reader{lang.define(flags), flags}
		cmd.Flags().AddFlagSet(flags)
	}
	return readers
}

// refuseForeignFlags refuses the flags of every language but lang, and the one
// that the command's other model is in.
func (f *modelFlags) refuseForeignFlags(lang language, what string) (err error) {
	for _, other := range languages {
		if other.name == lang.name || other.name == f.companion {
			continue
		}
		f.readers[other.name].flags.VisitAll(func(flag *pflag.Flag) {
			if flag.Changed && err == nil {
				err = fmt.Errorf("--%s is for %s, and %s is %s", flag.Name, other.name, what, lang.name)
			}
		})
	}
	return err
}

// A form says which flags can apply to a language.
type form uint8

const (
	otherLanguage form = iota
	packageScripts
	savedConfiguration
	wholeRepository
)

var languages = []language{
	{"cdl", []string{"*.cdl"}, packageScripts, withoutFlags(loadScripts)},
	{"savefile", []string{"*.ecc", "*.ecm"}, savedConfiguration, withoutFlags(loadSavefile)},
	{"tvl", []string{"*.tvl"}, otherLanguage, defineTVL},
	{"abs", []string{"*.abs", "*.mtvl"}, otherLanguage, defineABS},
	{"ivml", []string{"*.ivml"}, otherLanguage, defineIVML},
	{"dimacs", []string{"*.dimacs", "*.cnf"}, otherLanguage, withoutFlags(singleFile(dimacs.Read))},
	{"kconfig", []string{"kconfig", "kconfig.*", "*.kconfig", "config.*"}, otherLanguage, defineKconfig}, // last, as its names are the loosest
}

// repositoryLanguage is no row of the table, because it is told by being a
// folder.
var repositoryLanguage = language{name: "repository", form: wholeRepository, define: withoutFlags(loadTarget)}

// singleFile makes the loader of a language whose reader needs only a path.
func singleFile(read func(path string) (*logic.Problem, error)) loader {
	return func(_ *app, _ *modelFlags, paths []string) (*model, error) {
		if len(paths) != 1 {
			return nil, fmt.Errorf("got %d files, want one", len(paths))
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
	if lang, ok := languageByName(path); ok {
		return lang, nil
	}
	var known []string
	for _, lang := range languages {
		known = append(known, lang.patterns...)
	}
	if !exists(path) {
		return language{}, source.Errorf(source.Pos{File: path}, "no such file or folder")
	}
	return language{}, source.Errorf(source.Pos{File: path}, "cannot tell the language; want %s, or --lang%s", strings.Join(known, ", "), guessLanguage(path, "none"))
}

// languageByName returns the language that the name of a file tells.
func languageByName(path string) (language, bool) {
	name := strings.ToLower(filepath.Base(path))
	matches := func(pattern string) bool {
		ok, _ := filepath.Match(pattern, name) // the patterns are well-formed
		return ok
	}
	for _, lang := range languages {
		if slices.ContainsFunc(lang.patterns, matches) {
			return lang, true
		}
	}
	return language{}, false
}

// isPlainlyModel tells a model from another kind of argument beside it.
func isPlainlyModel(arg string) bool {
	if folder, ok := repositoryFolder(arg); ok {
		_, err := repository.Open(folder)
		return err == nil
	}
	_, isNamedSo := languageByName(arg)
	return isNamedSo
}
