package kconfig

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"cdltool/internal/text/textfile"
	"cdltool/source"
)

// Options are all that a tree may know of the world outside it.
type Options struct {
	// Root is the folder that source lines are relative to. It defaults to
	// Env["srctree"], and then to the nearest folder in which they resolve.
	Root string
	Env  map[string]string
	// Shell maps commands to their output. Any other command's result is unknown.
	Shell map[string]string
	// AllowOutside lets source lines lead out of Root.
	AllowOutside bool
	// SkipMissing makes a source line whose file does not exist a warning.
	SkipMissing bool
	// Dialect, if it is empty, is told from the tree.
	Dialect Dialect
}

// Limits on the input.
const (
	maxIncludeDepth = 64
	maxIncludes     = 100_000
	maxEntries      = 500_000
	maxNesting      = 500       // of blocks, and of an expression
	maxOperators    = 10_000    // in one statement
	maxText         = 256 << 20 // bytes read and bytes made by macros, together
	elementCost     = 64        // what a statement or an operand adds to that, for the memory that it takes
)

type reader struct {
	*Model
	options Options
	*scanner
	including  []string // the real paths of the open files, the top one first
	includes   int      // counts towards maxIncludes
	entryCount int      // counts towards maxEntries
	textSize   int      // counts towards maxText
	rootKnown  bool     // else Root is the top file's folder until a source line tells

	top          string // the path of the top file
	tree         *textfile.Tree
	ahead        readAhead
	quoted       map[string]*Symbol
	namedChoices map[string]*choice
	block        *entry
	depth        int    // of block
	current      *entry // the entry that the next property belongs to
	macros

	clues
	mainMenu    string
	dollarRules dollarRule // those that have been applied

	symbols    slab[Symbol]
	entries    slab[entry]
	properties slab[property]
}

// Read is the first step of [Open], which new code should call instead. It reads
// the tree whose top file is at path. It runs no program, and reads no other
// file outside the root. Its errors are *source.Error.
func Read(path string, options Options) (*Model, error) { return read(path, options, clue{}) }

// read also takes what the header of a .config says of the dialect.
func read(path string, options Options, header clue) (m *Model, err error) {
	defer catch(&err)
	r := parse(path, options, clues{header: header})
	r.build = r.buildClue()
	if r.dollarRules&^r.dollarRule() != 0 { // some strings were read before the dialect showed
		r = parse(path, options, r.clues)
	}
	r.warnOfCommands()
	r.settleDialect()
	r.finish(r.block)
	return r.Model, nil
}

// parse reads the files of a tree.
func parse(path string, options Options, known clues) *reader {
	r := &reader{
		Model:   &Model{byName: map[string]*Symbol{}, Root: filepath.Dir(path)},
		options: options, clues: known, top: path, block: &entry{},
		quoted: map[string]*Symbol{}, namedChoices: map[string]*choice{},
		macros: macros{variables: map[string]*variable{}, results: map[string]string{}, markOf: map[string]string{}, warnedOf: map[string]bool{}},
	}
	if options.Root != "" {
		if info, err := os.Stat(options.Root); err != nil || !info.IsDir() {
			fail(source.Pos{File: options.Root}, "no such folder")
		}
		r.Root = options.Root
		r.rootKnown = true
	}
	r.setRoot(r.Root)
	defer r.ahead.stop()
	r.readFile(path, r.tree.Real(path))
	return r
}

// setRoot makes a folder the tree. If the top file is a link, the files beside
// its target may be read too.
func (r *reader) setRoot(folder string) {
	r.Root = folder
	r.tree = textfile.NewTree(r.options.AllowOutside, append([]string{folder}, textfile.Folders(r.top)[1:]...)...)
}

// catch is deferred to turn a call of fail into an error.
func catch(err *error) {
	if problem := recover(); problem != nil {
		failure, ok := problem.(*source.Error)
		if !ok {
			panic(problem)
		}
		*err = failure
	}
}

// fail ends the reading.
func fail(pos source.Pos, format string, args ...any) { panic(source.Errorf(pos, format, args...)) }

func (m *Model) warn(pos source.Pos, format string, args ...any) {
	m.Warnings = append(m.Warnings, source.Errorf(pos, format, args...))
}

func (r *reader) spend(bytes int) {
	r.textSize += bytes
	if r.textSize > maxText {
		fail(r.here(0), "the tree and its macros come to more than %d MB", maxText>>20)
	}
}

func (r *reader) readFile(path, real string) {
	text, err := r.ahead.read(path)
	if failure, ok := errors.AsType[*source.Error](err); ok {
		panic(failure)
	}
	outer, block := r.scanner, r.block
	r.scanner = &scanner{file: path, rest: text}
	r.current = nil
	r.including = append(r.including, real)
	r.Files = append(r.Files, path)
	r.spend(len(text))
	for r.nextLine() {
		r.spend(elementCost)
		r.statement(block)
	}
	if r.block != block {
		fail(r.block.pos, "this %s has no end%[1]s before the end of the file", r.block.keyword)
	}
	r.scanner = outer
	r.current = nil
	r.including = r.including[:len(r.including)-1]
}

// include obeys one of the sourceKeywords.
func (r *reader) include(keyword, text string, pos source.Pos) {
	name, unset := emptied(text), unsetVariable(text)
	if hasMark(name) {
		fail(pos, "the name of the file depends on an unknown $(shell,...) result")
	}
	prefix := strings.TrimSuffix(keyword, "source")
	isRelative := strings.Contains(prefix, "r")
	isOptional := strings.ContainsAny(prefix, "og")
	folder := filepath.Dir(r.file)
	if !isRelative {
		r.findRoot(name)
		folder = r.Root
	}
	if r.rootKnown {
		r.ahead.start(r.tree, r.Root, r.top)
	}
	paths := r.matches(folder, name)
	if len(paths) == 0 && isRelative {
		paths = r.matches(filepath.Dir(r.tree.Real(r.file)), name) // the file may be a link
	}
	if unset != "" { // with a part of it left out, the name may lead anywhere
		paths = slices.DeleteFunc(paths, func(path string) bool {
			return !r.tree.Contains(path) || slices.Contains(r.including, r.tree.Real(path))
		})
	}
	switch {
	case len(paths) > 0 || isOptional:
	case r.options.SkipMissing:
		r.skipsFiles = true
		r.warn(pos, "skipped %s, which does not exist; a symbol that only it would define counts as n", readable(text))
	case unset != "":
		fail(pos, "cannot find %s, because the variable %s is not set; set it with --env %[2]s=VALUE, or use --skip-missing", readable(text), unset)
	default:
		fail(pos, "there is no file %s in %s; if it is generated or optional, --skip-missing reads the tree without it", name, folder)
	}
	for _, path := range paths {
		real, err := r.tree.Find(name, path)
		r.includes++
		switch {
		case err != nil:
			fail(pos, "%v", err)
		case slices.Contains(r.including, real):
			fail(pos, "%s includes itself", path)
		case len(r.including) > maxIncludeDepth:
			fail(pos, "files are included more than %d deep", maxIncludeDepth)
		case r.includes > maxIncludes:
			fail(pos, "more than %d files are included", maxIncludes)
		}
		r.readFile(path, real)
	}
}

// findRoot settles on the first likely folder that has the file of a source line.
// A name that climbs does not count, or it would widen the tree to suit itself.
func (r *reader) findRoot(name string) {
	if r.rootKnown {
		return
	}
	srctree := r.options.Env["srctree"]
	if filepath.IsAbs(srctree) {
		r.setRoot(srctree)
		r.rootKnown = true
		return
	}
	var folders []string
	if srctree != "" && srctree != "." {
		folders = append(folders, srctree)
	}
	for _, folder := range textfile.Folders(r.top) {
		// The whole file system is no source tree.
		for ; r.tree.Real(folder) != filepath.Dir(r.tree.Real(folder)); folder = filepath.Join(folder, "..") {
			folders = append(folders, folder)
		}
	}
	for _, folder := range append(folders, ".") {
		if filepath.IsLocal(name) && len(r.matches(folder, name)) > 0 {
			r.setRoot(folder)
			r.rootKnown = true
			return
		}
	}
}

// matches returns the files that a name or a pattern stands for.
func (r *reader) matches(folder, name string) []string {
	if filepath.IsAbs(name) {
		folder = ""
	}
	paths := []string{filepath.Join(folder, name)}
	if strings.ContainsAny(name, "*?[") {
		literally := strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")
		paths, _ = filepath.Glob(filepath.Join(literally.Replace(folder), name)) // a bad pattern matches nothing
	}
	return slices.DeleteFunc(paths, func(path string) bool { return !r.tree.IsFile(path) })
}

// relative returns the path of one of the tree's files from its root.
func (m *Model) relative(path string) string {
	if relative, err := filepath.Rel(m.Root, path); err == nil {
		return filepath.ToSlash(relative)
	}
	return path
}
