package tcl_test

import (
	"fmt"

	"cdltool/tcl"
)

func Example() {
	in := tcl.New()
	in.Register("group", func(in *tcl.Interp, args []tcl.Word) (string, error) {
		return "", in.EvalBody(args[len(args)-1])
	})
	in.Register("option", func(in *tcl.Interp, args []tcl.Word) (string, error) {
		fmt.Println(args[0].Pos(), args[1].Text)
		return "", nil
	})
	err := in.EvalFile("serial.cdl", `set port 0
group {
    option \
        SERIAL_$port
    optoin BAUD
}`)
	fmt.Println(err)
	// Output:
	// serial.cdl:3:5 SERIAL_0
	// serial.cdl:5:5: unknown command "optoin"; did you mean option?
}
