package main

import (
	"io"

	"github.com/spf13/cobra"

	"cdltool/export"
	"cdltool/propositional"
)

func newDimacsCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "dimacs MODEL",
		Short: "Write the model as a formula in DIMACS CNF",
		Long: `Write the model as a formula in DIMACS CNF. The features come first, in source
order, each named by a line "c N NAME". Auxiliary variables follow them, and add
no solutions.`,
		Example: `  cdltool dimacs ~/ecos --target pc -o pc.dimacs
  cdltool dimacs ecos.cdl | cadical`,
	}
	flags := addModelFlags(cmd)
	var options export.DIMACSOptions
	cmd.Flags().BoolVar(&options.Plain, "plain", false, "name every variable, and write no other comment")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		m, err := a.loadProblem(flags, args)
		if err != nil {
			return err
		}
		options.Comments = provenance(flags, m)
		cnf := propositional.Abstract(m.problem)
		return a.write(cmd.Context(), func(w io.Writer) error { return export.DIMACS(w, cnf, options) })
	}
	return cmd
}

// provenance says how an export was made, in words that are the same wherever
// the model is kept.
func provenance(f *modelFlags, m *model) []string {
	lines := []string{"written by cdltool"}
	if m.config == nil {
		return lines
	}
	add := func(label string, values ...string) {
		for _, value := range values {
			if value != "" {
				lines = append(lines, label+": "+value)
			}
		}
	}
	add("semantics", f.semantics.row().name)
	add("target", m.config.Target)
	add("template", m.config.Template)
	add("added", f.request.Add...)
	add("removed", f.request.Remove...)
	return lines
}
