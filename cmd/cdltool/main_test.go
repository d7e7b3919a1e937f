package main

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"cdltool/internal/testenv"
)

// cdltool runs a command that must succeed, and returns its standard output.
func cdltool(t testing.TB, args ...string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if status := run(t.Context(), args, &stdout, &stderr); status != exitDone {
		t.Fatalf("cdltool %s: %v\n%s", strings.Join(args, " "), status, stderr.String())
	}
	return stdout.String()
}

// A reply has the JSON fields that tests look at.
type reply struct {
	Verdict                    string
	Dead, Core, Nodes, Targets []struct{ Name string }
	Undecided                  []string
}

func query(t testing.TB, args ...string) reply {
	t.Helper()
	var r reply
	if err := json.Unmarshal([]byte(cdltool(t, append(args, "--format", "json")...)), &r); err != nil {
		t.Fatal(err)
	}
	return r
}

func TestHelpHasExamplesAndFitsTheScreen(t *testing.T) {
	for _, cmd := range newRootCommand(&app{}).Commands() {
		help := cdltool(t, cmd.Name(), "--help")
		if !strings.Contains(help, "Examples:\n  cdltool "+cmd.Name()+" ") {
			t.Errorf("%s: got no example", cmd.Name())
		}
		for line := range strings.SplitSeq(help, "\n") {
			if len(line) > 80 {
				t.Errorf("%s: got %d columns in %q", cmd.Name(), len(line), line)
			}
		}
	}
}

// TestREADME runs each "$ go run ./cmd/cdltool" and compares what follows it.
func TestREADME(t *testing.T) {
	t.Chdir(testenv.Root())
	readme, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := strings.Split(string(readme), "\n$ go run ./cmd/cdltool ")[1:]
	if len(examples) == 0 {
		t.Fatal("got no example")
	}
	for _, example := range examples {
		example, _, _ = strings.Cut(example, "```")
		command, want, _ := strings.Cut(example, "\n")
		var got strings.Builder
		run(t.Context(), strings.Fields(command), &got, &got)
		if diff := cmp.Diff(want, got.String()); diff != "" {
			t.Errorf("%s (-README +got):\n%s", command, diff)
		}
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, w.err }

func TestOutputFaults(t *testing.T) {
	for _, test := range []struct {
		fault   error
		command string
		want    exitStatus
	}{
		{syscall.EPIPE, "dimacs", exitDone},
		{syscall.EPIPE, "sat", exitNo},
		{syscall.ENOSPC, "dimacs", exitBadInput},
		{syscall.ENOSPC, "sat", exitBadInput},
	} {
		path := filepath.Join(t.TempDir(), "false.dimacs")
		if err := os.WriteFile(path, []byte("p cnf 1 2\n1 0\n-1 0\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		var stderr strings.Builder
		got := run(t.Context(), []string{test.command, path}, failingWriter{test.fault}, &stderr)
		if quiet := stderr.Len() == 0; got != test.want || quiet != (test.fault == syscall.EPIPE) {
			t.Errorf("%s, %v: got %v and %q, want %v", test.command, test.fault, got, stderr.String(), test.want)
		}
	}
}

func TestInterruptWritesNothing(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	for _, command := range []string{"dead-features", "dimacs"} {
		path := filepath.Join(t.TempDir(), "out")
		got := run(ctx, []string{command, testenv.Root("testdata", "ecos"), "-t", "wren", "-o", path}, io.Discard, io.Discard)
		if got != exitInterrupted || exists(path) {
			t.Errorf("%s: got %v, file written: %t; want %v and no file", command, got, exists(path), exitInterrupted)
		}
	}
}

func BenchmarkCommands(b *testing.B) {
	b.Run("set-up", func(b *testing.B) {
		for b.Loop() {
			newRootCommand(&app{})
		}
	})
	for _, command := range []string{"nodes", "dimacs", "dead-features"} {
		b.Run(command, func(b *testing.B) {
			repo := testenv.Shared(b, "ecos", "3.0")
			for b.Loop() {
				cdltool(b, command, repo, "--target", "pc_vmWare", "--template", "all")
			}
		})
	}
}
