package main

import (
	"io"

	"github.com/spf13/cobra"

	"cdltool/export"
)

func newSMTCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "smt MODEL",
		Short: "Write the model, values included, in SMT-LIB 2",
		Long: `Write the model's full semantics as an SMT-LIB 2 script for any solver. Each
feature is a Boolean constant of its own name.`,
		Example: `  cdltool smt ~/ecos --target pc -o pc.smt2
  cdltool smt ecos.cdl --assume 'BUFFER > 512' | z3 -in`,
	}
	flags := addProblemFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		m, err := a.load(flags, args)
		if err != nil {
			return err
		}
		if err := a.lower(flags, m, fullSemantics); err != nil {
			return err
		}
		a.noteApproximations(m.problem.Approximations)
		return a.write(cmd.Context(), func(w io.Writer) error { return export.SMT(w, m.problem) })
	}
	return cmd
}
