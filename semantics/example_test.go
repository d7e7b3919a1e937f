package semantics_test

import (
	"fmt"
	"log"

	"cdltool/cdl"
	"cdltool/semantics"
)

func ExampleEvaluate() {
	script, err := cdl.ParseScript("uart.cdl", `
		cdl_option BUFFER { flavor data; default_value 128 }
		cdl_option DMA    { default_value 1; requires { BUFFER >= 512 } }`, cdl.LoadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	model, err := cdl.NewModel(script)
	if err != nil {
		log.Fatal(err)
	}
	state := semantics.Evaluate(&cdl.Configuration{Model: model}, semantics.ECos)
	for _, conflict := range state.Conflicts {
		fmt.Println(model.Nodes[conflict.Feature].Name, conflict.Property, conflict.Text)
	}
	// Output: DMA requires BUFFER >= 512
}
