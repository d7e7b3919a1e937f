package kconfig

// A tree can have thousands of small files, and opening them takes as long as parsing
// them. So a second goroutine guesses from the plain source lines which files come next,
// and reads them. A wrong guess costs only its time.

import (
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"cdltool/internal/text/textfile"
)

// maxReadAhead is the most bytes that are read on a guess.
const maxReadAhead = 32 << 20

type readAhead struct {
	files  sync.Map // from a path to the function that returns its text
	once   sync.Once
	budget atomic.Int64
}

// read is textfile.Read, but reads each file once.
func (a *readAhead) read(path string) (string, error) {
	text, _ := a.files.LoadOrStore(path, sync.OnceValues(func() (string, error) { return textfile.Read(path) }))
	return text.(func() (string, error))()
}

// start begins with the files that the top file names. Only the first call counts.
func (a *readAhead) start(tree *textfile.Tree, root, top string) {
	a.once.Do(func() {
		a.budget.Store(maxReadAhead)
		text, _ := a.read(top)
		go a.follow(tree, root, text, map[string]bool{})
	})
}

func (a *readAhead) stop() { a.budget.Store(0) }

func (a *readAhead) follow(tree *textfile.Tree, root, text string, seen map[string]bool) {
	for a.budget.Load() > 0 {
		_, rest, found := strings.Cut(text, `source "`)
		if !found {
			return
		}
		var name string
		name, text, _ = strings.Cut(rest, `"`)
		a.budget.Add(-elementCost)
		if seen[name] || !filepath.IsLocal(name) {
			continue
		}
		seen[name] = true
		path := filepath.Join(root, name)
		if _, err := tree.Find(name, path); err == nil {
			included, _ := a.read(path) // the parser reports the error, if it gets there
			a.budget.Add(-int64(len(included)))
			a.follow(tree, root, included, seen)
		}
	}
}
