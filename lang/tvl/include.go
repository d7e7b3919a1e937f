package tvl

import (
	"fmt"
	"path/filepath"
	"slices"

	"cdltool/internal/syntax"
	"cdltool/internal/textfile"
)

const (
	maxIncludes     = 5000 // stops files that each include the next one twice
	maxIncludeDepth = 32
)

// An includer finds the files of a model.
type includer struct {
	folder       string   // of the named file, which every path is relative to
	open         []string // the real paths of the files that are being read
	count, bytes int
	report       func(path string)
}

func realPath(path string) (string, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(path)
}

// enter reads a file, which stays open until leave is called.
func (in *includer) enter(name string) (path, text string, err error) {
	outside := fmt.Errorf("got %s, want a file in or below the folder of the model", name)
	if !filepath.IsLocal(filepath.FromSlash(name)) {
		return "", "", outside
	}
	path = filepath.Join(in.folder, filepath.FromSlash(name))
	folder, err := realPath(in.folder)
	if err != nil {
		return "", "", err
	}
	resolved, err := realPath(path)
	if err != nil {
		return "", "", fmt.Errorf("there is no file %s to include", path)
	}
	if relative, err := filepath.Rel(folder, resolved); err != nil || !filepath.IsLocal(relative) {
		return "", "", outside
	}
	if slices.Contains(in.open, resolved) {
		return "", "", fmt.Errorf("%s includes itself", name)
	}
	if len(in.open) > maxIncludeDepth {
		return "", "", fmt.Errorf("includes are nested deeper than the limit of %d", maxIncludeDepth)
	}
	if text, err = textfile.Read(path); err != nil {
		return "", "", err
	}
	in.count, in.bytes = in.count+1, in.bytes+len(text)
	if in.count > maxIncludes || in.bytes > textfile.MaxSize {
		return "", "", fmt.Errorf("the model includes more than the limit of %d files or %d MiB", maxIncludes, textfile.MaxSize>>20)
	}
	if in.report != nil {
		in.report(path)
	}
	in.open = append(in.open, resolved)
	return path, text, nil
}

func (in *includer) leave() { in.open = in.open[:len(in.open)-1] }

// include parses an include, if one is next, and has item parse the whole file.
func (p *parser) include(item func(*parser)) bool {
	if !p.At("include") {
		return false
	}
	pos := p.Next().Pos
	p.Expect("(")
	first := p.Peek(0)
	if p.At(")") {
		p.Want("a path")
	}
	for !p.AtEnd() && !p.At(")") {
		p.Next()
	}
	name := p.Since(first)
	if first.Kind == syntax.String {
		name = first.Unquoted()
	}
	p.Expect(")")
	p.Accept(";")
	if p.Err() != nil {
		return true
	}
	path, text, err := p.files.enter(name)
	if err != nil {
		p.Fail(pos, "%v", err)
		return true
	}
	defer p.files.leave()
	inner := newParser(path, text, p.files)
	for !inner.AtEnd() {
		item(inner)
	}
	p.adopt(inner.Err())
	return true
}
