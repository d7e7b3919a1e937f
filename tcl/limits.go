package tcl

import (
	"fmt"

	"cdltool/source"
)

// The limits count work and not time, so a script fails or succeeds alike on
// every machine.
const (
	maxWork          = 100_000_000 // for one outermost evaluation
	workPerFileByte  = 64          // added to maxWork, so that mere length is no fault
	maxDepth         = 1000        // scripts, brackets and parentheses within each other
	maxWords         = 1 << 18     // of the commands under way, and in a list
	maxStringBytes   = 4 << 20     // of a string that a script computes
	maxVariableBytes = 32 << 20    // in all variables together
)

// The unit of work is a byte scanned or produced. Other steps cost roughly in
// proportion to their time and memory.
const (
	elementCost  = 16   // a word, a list element or a substitution
	commandCost  = 64   // or an operand
	variableCost = 160  // counts as memory, too
	floatCost    = 1000 // converting one exactly can be slow
	errorCost    = 1000
	fileCost     = 10_000
)

// abort returns an error that ends the evaluation, whatever catches it.
func (in *Interp) abort(format string, args ...any) error {
	if in.fatal == nil {
		in.fatal = source.Errorf(in.current.pos(), format, args...)
	}
	return in.fatal
}

// unsupported aborts on something that is Tcl, but not in our subset.
func (in *Interp) unsupported(format string, args ...any) error {
	return in.abort("%s is not supported", fmt.Sprintf(format, args...))
}

// spend charges for work that is about to be done.
func (in *Interp) spend(work int) error {
	in.budget -= int64(work)
	if in.budget < 0 {
		return in.exhausted()
	}
	return nil
}

// spendEach charges for count steps of the given cost.
func (in *Interp) spendEach(count, cost int) error {
	in.budget -= int64(count) * int64(cost)
	return in.spend(0)
}

func (in *Interp) exhausted() error {
	return in.abort("the script does too much work; is there an endless loop?")
}

// checkSize fails if a string may not have that many bytes.
func (in *Interp) checkSize(bytes int64) error {
	if bytes > maxStringBytes {
		return in.abort("string too long: got %d bytes, want at most %d", bytes, maxStringBytes)
	}
	return nil
}

// produce charges for a string that is about to be built.
func (in *Interp) produce(bytes int64) error {
	if err := in.checkSize(bytes); err != nil {
		return err
	}
	return in.spend(int(bytes))
}

// produced charges for a string whose size was bounded by that of its parts.
func (in *Interp) produced(s string) (string, error) {
	return s, in.produce(int64(len(s)))
}

// descend enters a level of nesting. If it succeeds, the caller must ascend.
func (in *Interp) descend(at place) error {
	if in.depth >= maxDepth {
		in.current = at
		return in.abort("nested more than %d deep; is there an endless recursion?", maxDepth)
	}
	in.depth++
	return nil
}

func (in *Interp) ascend() { in.depth-- }

// brief shortens a value for an error message.
func brief(s string) string {
	const limit = 60
	count := 0
	for i := range s {
		if count++; count > limit {
			return s[:i] + "..."
		}
	}
	return s
}
