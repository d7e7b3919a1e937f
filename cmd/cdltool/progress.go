package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"
)

// A progressBar counts finished targets, on a terminal only. The usual library
// for this links net/http, which slows the start of every command.
type progressBar struct {
	mu          sync.Mutex
	w           io.Writer
	done, total int
}

func newProgressBar(w io.Writer, total int) *progressBar {
	if !isTerminal(w) {
		w = io.Discard
	}
	return &progressBar{w: w, total: total}
}

func (b *progressBar) advance() {
	const width = 30
	b.mu.Lock()
	defer b.mu.Unlock()
	b.done++
	fmt.Fprintf(b.w, "\rtargets |%-*s| %d/%d", width, strings.Repeat("#", width*b.done/b.total), b.done, b.total)
}

func (b *progressBar) clear() { fmt.Fprintf(b.w, "\r%60s\r", "") }

// isTerminal reports whether a stream is one.
func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}
