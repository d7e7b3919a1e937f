package kconfig_test

import (
	"context"
	"fmt"
	"log"

	"cdltool/analysis"
	"cdltool/lang/kconfig"
)

// Every language ends in a logic.Problem, which package analysis takes.
func Example() {
	tree, err := kconfig.Read("../../testdata/kconfig/Kconfig", kconfig.Options{})
	if err != nil {
		log.Fatal(err)
	}
	problem := kconfig.Lower(tree.AllDef())
	analyzer, err := analysis.New(problem, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer analyzer.Close()

	found, err := analyzer.Dead(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	for _, dead := range found.Dead {
		fmt.Println(problem.Features[dead.Feature].Name)
	}
	// Output: SOLAR_GUSTS
}
