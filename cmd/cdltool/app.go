package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"cdltool/internal/output"
	"cdltool/source"
)

// An app is what all commands share: the streams, and the global flags.
type app struct {
	stdout, stderr io.Writer

	outputPath string
	timeout    time.Duration
	verbose    bool

	inputs []string // the files read so far, which no output may replace

	// While one target of a sweep is worked on, its diagnostics are held back.
	inSweep bool
	held    []diagnostic
}

func (a *app) addGlobalFlags(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.StringVarP(&a.outputPath, "output", "o", "", "write to `FILE` instead of standard output")
	flags.Var((*timeoutValue)(&a.timeout), "timeout", "stop solving after this long, such as 30s or 5m")
	flags.BoolVarP(&a.verbose, "verbose", "v", false, "list what is dropped or approximated")
}

// A timeoutValue is a duration that is not negative; zero means no limit.
type timeoutValue time.Duration

func (t *timeoutValue) Type() string { return "TIME" }

func (t *timeoutValue) String() string {
	if *t == 0 {
		return ""
	}
	return time.Duration(*t).String()
}

func (t *timeoutValue) Set(text string) error {
	d, err := time.ParseDuration(text)
	if err != nil || d < 0 {
		return fmt.Errorf("got %q, want a time such as 30s or 5m", text)
	}
	*t = timeoutValue(d)
	return nil
}

func (a *app) withTimeout(ctx context.Context) (context.Context, context.CancelFunc) {
	if a.timeout == 0 {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, a.timeout)
}

func addFormatFlag(cmd *cobra.Command) *choice[output.Format] {
	return addChoice(cmd, "format", "the form of the result", output.Formats, func(f output.Format) string { return f.Name })
}

// write sends a command's product where -o says, unless ctx is done.
func (a *app) write(ctx context.Context, write func(io.Writer) error) error {
	return a.writeTo(ctx, a.outputPath, write)
}

func isStdout(path string) bool { return path == "" || path == "-" || path == "/dev/stdout" }

// refuseSameOutput keeps a flag's file from being replaced by that of -o.
func (a *app) refuseSameOutput(flag, path string) error {
	if path == "" || isStdout(path) != isStdout(a.outputPath) {
		return nil
	}
	first, _ := filepath.Abs(path) // without a working folder, writing fails too
	second, _ := filepath.Abs(a.outputPath)
	if isStdout(path) || first == second {
		return fmt.Errorf("got %s for both --%s and the result, want a file for each", path, flag)
	}
	return nil
}

func (a *app) writeTo(ctx context.Context, path string, write func(io.Writer) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if !isStdout(path) {
		return output.WriteFile(path, a.inputs, write)
	}
	// A reader that has seen enough does not change the answer's exit status.
	if err := write(a.stdout); !output.IsClosedPipe(err) {
		return err
	}
	return nil
}

func (a *app) print(ctx context.Context, format output.Format, r *output.Result) error {
	return a.write(ctx, func(w io.Writer) error { return format.Write(w, r) })
}

// A diagnostic is a line for standard error.
type diagnostic struct {
	pos     source.Pos
	level   string // "error", "warning" or "note"
	message string
}

func (a *app) diagnose(pos source.Pos, level, message string) {
	if a.inSweep {
		a.held = append(a.held, diagnostic{pos, level, message})
		return
	}
	place := "cdltool"
	if pos.File != "" {
		place = pos.String()
	}
	fmt.Fprintln(a.stderr, output.Printable(place+": "+level+": "+message))
}

func (a *app) notef(format string, args ...any) {
	a.diagnose(source.Pos{}, "note", fmt.Sprintf(format, args...))
}

func (a *app) warn(warnings []*source.Error) {
	for _, w := range warnings {
		a.diagnose(w.Pos, "warning", w.Message)
	}
}
