package tcl

import (
	"fmt"
	"strings"
)

// builtins is shared by all interpreters, and never changes. It is filled in by
// init because the commands refer back to it.
var builtins map[string]Command

func init() {
	builtins = map[string]Command{
		"set": withArgs(1, 2, "varName ?newValue?", cmdSet),
	}
}

// refusedCommands would reach outside the interpreter.
var refusedCommands = []string{
	"after", "auto_execok", "auto_load", "cd", "chan", "close", "eof", "exec", "exit", "fblocked",
	"fconfigure", "fcopy", "file", "fileevent", "flush", "gets", "glob", "interp", "load", "open",
	"package", "pid", "pwd", "read", "seek", "socket", "source", "tell", "unload", "update", "vwait",
}

// missingCommands are the rest of Tcl 8.6.
var missingCommands = []string{
	"apply", "binary", "case", "clock", "coroutine", "dict", "encoding", "lmap", "lset", "namespace",
	"rename", "tailcall", "throw", "time", "trace", "try", "variable", "yield", "yieldto", "zlib",
}

// many is the greatest number of arguments when there is no greatest.
const many = 1 << 30

// withArgs checks the number of arguments, and hands run those after the name.
func withArgs(least, most int, usage string, run Command) Command {
	return func(in *Interp, args []Word) (string, error) {
		if n := len(args) - 1; n < least || n > most {
			return "", wrongArgs(args[0].Text + " " + usage)
		}
		return run(in, args[1:])
	}
}

func wrongArgs(usage string) error {
	return fmt.Errorf("wrong # args: should be %q", strings.TrimSpace(usage))
}
