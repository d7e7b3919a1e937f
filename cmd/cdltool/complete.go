package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cdltool/cdl/repository"
	"cdltool/internal/output"
)

// completeFlag registers the completion of a flag that cmd has just been given.
func completeFlag(cmd *cobra.Command, flag string, complete cobra.CompletionFunc) {
	if err := cmd.RegisterFlagCompletionFunc(flag, complete); err != nil {
		panic(err)
	}
}

func completeFolders(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	return nil, cobra.ShellCompDirectiveFilterDirs
}

// An offer proposes a name to the shell, if it starts with what has been typed,
// or else one of its aliases that does.
type offer func(name string, aliases []string)

func (f *modelFlags) addCompletions(cmd *cobra.Command) {
	completeFlag(cmd, "target", f.fromRepository(func(repo *repository.Repository, offer offer) {
		for _, t := range repo.Targets() {
			offer(t.Name, t.Aliases)
		}
	}))
	completeFlag(cmd, "template", f.fromRepository(func(repo *repository.Repository, offer offer) {
		for _, t := range repo.Templates() {
			offer(t.Name, nil)
		}
	}))
	packages := f.fromRepository(func(repo *repository.Repository, offer offer) {
		for _, p := range repo.Packages() {
			offer(p.Name, p.Aliases)
		}
	})
	completeFlag(cmd, "add", packages)
	completeFlag(cmd, "remove", packages)
}

// fromRepository completes names from the repository that the line has named
// so far.
func (f *modelFlags) fromRepository(list func(*repository.Repository, offer)) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		var folders []string
		for _, arg := range args {
			if folder, ok := repositoryFolder(expandHome(arg)); ok {
				folders = append(folders, folder)
			}
		}
		repo, err := findRepository(folders, expandHome(f.repo))
		if err != nil {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		var completions []cobra.Completion
		list(repo, func(name string, aliases []string) {
			title, short := splitAliases(aliases)
			names := append([]string{name}, short...)
			if i := slices.IndexFunc(names, func(s string) bool { return strings.HasPrefix(s, typed) }); i >= 0 {
				completions = append(completions, cobra.CompletionWithDesc(output.Printable(names[i]), output.Printable(title)))
			}
		})
		return completions, cobra.ShellCompDirectiveNoFileComp
	}
}

// expandHome does what not every shell has done by the time it asks.
func expandHome(path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}
