package export_test

import (
	"log"
	"os"

	"cdltool/cdl"
	"cdltool/export"
	"cdltool/propositional"
	"cdltool/semantics"
)

func ExampleDIMACS() {
	script, err := cdl.ParseScript("uart.cdl", `
		cdl_option UART {}
		cdl_option DMA { requires UART }`, cdl.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	model, err := cdl.NewModel(script)
	if err != nil {
		log.Fatal(err)
	}
	problem := semantics.Lower(&cdl.Configuration{Model: model}, semantics.Options{})
	if err := export.DIMACS(os.Stdout, propositional.Abstract(problem), export.DIMACSOptions{Plain: true}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// c 1 UART
	// c 2 DMA
	// p cnf 2 1
	// -2 1 0
}
