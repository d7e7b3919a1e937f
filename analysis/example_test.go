package analysis_test

import (
	"context"
	"fmt"
	"log"

	"cdltool/analysis"
	"cdltool/cdl"
	"cdltool/cdl/repository"
	"cdltool/semantics"
)

// This finds the dead features of a target.
func Example() {
	repo, err := repository.Open("../testdata/ecos")
	if err != nil {
		log.Fatal(err)
	}
	config, err := repo.Configure(repository.Request{Target: "heron"})
	if err != nil {
		log.Fatal(err)
	}
	problem := semantics.Lower(config, semantics.Options{})
	analyzer, err := analysis.New(problem, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer analyzer.Close()

	found, err := analyzer.Dead(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(found.Verdict, "with", len(found.Undecided), "undecided")
	for _, dead := range found.Dead {
		fmt.Println(problem.Features[dead.Feature].Name, dead.Kind)
	}
	// Output:
	// satisfiable with 0 undecided
	// CYGSEM_HAL_COPY_TO_RAM never-enabled
	// CYGSEM_KERNEL_DEEP_SLEEP never-enabled
	// CYGSEM_IO_SERIAL_BLOCKING never-enabled
	// CYGINT_IO_SERIAL_DMA always-zero
	// CYGSEM_IO_SERIAL_ZERO_COPY never-enabled
}

func ExampleAnalyzer_Why() {
	script, err := cdl.ParseScript("uart.cdl", `
		cdl_option BUFFER { flavor data; legal_values 0 to 256 }
		cdl_option DMA    { requires { BUFFER >= 512 } }`, cdl.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	model, err := cdl.NewModel(script)
	if err != nil {
		log.Fatal(err)
	}
	problem := semantics.Lower(&cdl.Configuration{Model: model}, semantics.Options{})
	analyzer, err := analysis.New(problem, analysis.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer analyzer.Close()

	dma, _ := problem.Index("DMA")
	why, err := analyzer.Why(context.Background(), dma, true) // why can it not be true?
	if err != nil {
		log.Fatal(err)
	}
	for _, reason := range why.Reasons {
		fmt.Printf("line %d: %s\n", reason.Pos.Line, problem.Sentence(reason.Origin))
	}
	// Output:
	// line 2: BUFFER: legal_values 0 to 256
	// line 3: DMA: requires BUFFER >= 512
}
