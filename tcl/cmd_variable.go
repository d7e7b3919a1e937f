package tcl

func cmdSet(in *Interp, args []Word) (string, error) {
	if len(args) == 2 {
		return args[1].Text, in.set(args[0].Text, args[1])
	}
	value, err := in.get(parseVarName(args[0].Text))
	return value.Text, err
}
