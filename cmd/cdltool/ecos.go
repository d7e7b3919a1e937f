package main

// The three ways to name an eCos model: scripts, a target, and a savefile.

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cdltool/cdl"
	"cdltool/cdl/repository"
)

const databaseName = "ecos.db"

var errNoRepository = errors.New("got no repository; name its folder with --repo, or set ECOS_REPOSITORY")

func addRepoFlag(cmd *cobra.Command, repo *string) {
	cmd.Flags().StringVar(repo, "repo", "", "the repository's `FOLDER` (default $ECOS_REPOSITORY)")
	completeFlag(cmd, "repo", completeFolders)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// repositoryFolder reports whether path is a folder or an ecos.db, and returns
// the folder.
func repositoryFolder(path string) (string, bool) {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() && strings.EqualFold(filepath.Base(path), databaseName) {
		return filepath.Dir(path), true
	}
	return path, err == nil && info.IsDir()
}

// findRepository opens the repository that the arguments name, or else --repo,
// or else the environment.
func findRepository(args []string, repoFlag string) (*repository.Repository, error) {
	paths := slices.Clone(args)
	switch {
	case len(args) > 0 && repoFlag != "":
		return nil, fmt.Errorf("got both %s and --repo, want one repository", args[0])
	case repoFlag != "":
		paths = filepath.SplitList(repoFlag)
	case len(args) == 0:
		paths = filepath.SplitList(os.Getenv("ECOS_REPOSITORY"))
	}
	paths = slices.DeleteFunc(paths, func(path string) bool { return path == "" })
	if len(paths) == 0 {
		return nil, errNoRepository
	}
	for i, path := range paths {
		paths[i], _ = repositoryFolder(path)
	}
	repo, err := repository.Open(paths...)
	return repo, explainLanguage(err, "repository", func(path string) bool { return filepath.Base(path) == databaseName })
}

func (a *app) openRepository(args []string, repoFlag string) (*repository.Repository, error) {
	repo, err := findRepository(args, repoFlag)
	if err != nil {
		return nil, err
	}
	a.warn(repo.Warnings)
	for _, dir := range repo.Dirs {
		a.inputs = append(a.inputs, filepath.Join(dir, databaseName))
	}
	return repo, nil
}

func loadScripts(a *app, f *modelFlags, paths []string) (*model, error) {
	scripts := make([]*cdl.Script, len(paths))
	for i, path := range paths {
		var err error
		if scripts[i], err = cdl.LoadScript(path, cdl.LoadOptions{AllowOutside: f.allowOutside}); err != nil {
			return nil, err
		}
	}
	m, err := cdl.NewModel(scripts...)
	if err != nil {
		return nil, err
	}
	return a.adopt(&cdl.Configuration{Model: m, Warnings: m.Warnings}, nil), nil
}

// openModelRepository opens a repository that is itself the model.
func (a *app) openModelRepository(f *modelFlags, paths []string) (*repository.Repository, error) {
	repo, err := a.openRepository(paths, f.repo)
	if errors.Is(err, errNoRepository) {
		return nil, errors.New("got no model; name a file or a repository, or set ECOS_REPOSITORY")
	} else if err != nil {
		return nil, err
	}
	repo.AllowOutside = f.allowOutside
	return repo, nil
}

func loadTarget(a *app, f *modelFlags, paths []string) (*model, error) {
	repo, err := a.openModelRepository(f, paths)
	if err != nil {
		return nil, err
	}
	if f.request.Target == "" {
		return nil, fmt.Errorf(`got a repository and no --target; "cdltool targets %s" lists them`, strings.Join(repo.Dirs, " "))
	}
	return a.configure(repo, f.request)
}

func loadSavefile(a *app, f *modelFlags, paths []string) (*model, error) {
	if len(paths) != 1 {
		return nil, fmt.Errorf("got %d savefiles, want one", len(paths))
	}
	repo, err := a.openRepository(nil, f.repo)
	if err != nil {
		return nil, err
	}
	repo.AllowOutside = f.allowOutside
	request := f.request
	request.Savefile = paths[0]
	return a.configure(repo, request)
}

func (a *app) configure(repo *repository.Repository, request repository.Request) (*model, error) {
	config, err := repo.Configure(request)
	if err != nil {
		return nil, err
	}
	if config.Template != "" {
		// A savefile can name a template that is not installed.
		if template, err := repo.Template(config.Template); err == nil {
			a.inputs = append(a.inputs, template.Pos.File)
		}
	}
	m := a.adopt(config, repo.Dirs)
	m.repo = repo
	return m, nil
}

// adopt reports a configuration's warnings, and counts its files as inputs.
func (a *app) adopt(config *cdl.Configuration, roots []string) *model {
	a.warn(config.Warnings)
	for _, node := range config.Model.Nodes {
		if len(a.inputs) == 0 || node.Pos.File != a.inputs[len(a.inputs)-1] {
			a.inputs = append(a.inputs, node.Pos.File)
		}
	}
	return &model{config: config, roots: roots}
}
