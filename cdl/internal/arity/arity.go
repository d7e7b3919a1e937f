// Package arity words the error for a command with too few or too many
// arguments, which scripts, savefiles and ecos.db share.
package arity

import (
	"cdltool/source"
	"cdltool/tcl"
)

// Error says that command got a number of arguments other than want describes.
func Error(command tcl.Word, got int, want string) *source.Error {
	noun := "arguments"
	if got == 1 {
		noun = "argument"
	}
	return source.Errorf(command.Pos(), "%s: got %d %s, want %s", command.Text, got, noun, want)
}
