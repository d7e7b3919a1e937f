// Package savefile reads and writes the savefiles of eCos: whole
// configurations (.ecc), fragments (.ecm) and templates (.ect), which share
// one format. It knows no model, so values stay the words that were written;
// package repository gives them their meaning.
package savefile

import (
	"cdltool/cdl"
	"cdltool/source"
)

// A File is the content of a savefile.
type File struct {
	Name        string // of the configuration; "eCos" is written for ""
	Description string
	Hardware    cdl.Reference // the target; its Name is "" if there is none
	Template    cdl.Reference
	Packages    []Package
	Settings    []Setting // in order; a node can have several
	Warnings    []*source.Error
}

// A Package is a package to load.
type Package struct {
	Name     string
	Version  string // "" for the newest
	Hardware bool   // marked -hardware
	Template bool   // marked -template
	Pos      source.Pos
}

// A Setting holds the values that a savefile gives a node. Each is nil when
// absent. Otherwise it is a Boolean for the flavor bool, the data for data,
// and both for booldata.
type Setting struct {
	Name string
	Kind cdl.Kind
	Pos  source.Pos

	Inferred, Wizard, User []string

	// ValueSource, unless nil, then chooses the value in force, which would
	// otherwise be the one of the highest rank.
	ValueSource *cdl.Source
}

// Words returns the value from one source, or nil.
func (s *Setting) Words(from cdl.Source) []string {
	if from == cdl.SourceDefault {
		return nil
	}
	return *s.field(from)
}

func (s *Setting) field(from cdl.Source) *[]string {
	switch from {
	case cdl.SourceInferred:
		return &s.Inferred
	case cdl.SourceWizard:
		return &s.Wizard
	}
	return &s.User
}
