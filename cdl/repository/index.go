package repository

import (
	"maps"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"cdltool/cdl"
)

// An Index says where names come from in a whole repository. Packages are listed
// in the order of ecos.db.
type Index struct {
	Defines    map[string][]string // the packages that define a name
	Implements map[string][]string // the packages with a node that implements it
}

// Index loads the newest version of every package, once. It passes over those
// that cannot be loaded.
func (r *Repository) Index() *Index {
	r.indexOnce.Do(func() {
		r.index = &Index{map[string][]string{}, map[string][]string{}}
		for _, script := range r.scripts(r.Packages()) {
			for _, n := range script.Nodes {
				r.index.Defines[n.Name] = append(r.index.Defines[n.Name], script.Name)
				for _, ref := range n.Implements {
					r.index.Implements[ref.Name] = slices.Compact(append(r.index.Implements[ref.Name], script.Name))
				}
			}
		}
	})
	return r.index
}

// scripts loads those of the packages that can be loaded.
func (r *Repository) scripts(packages []*Package) []*cdl.Script {
	scripts := make([]*cdl.Script, len(packages))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, p := range packages {
		workers.Go(func() error {
			if script, err := r.Script(p.Name, ""); err == nil {
				scripts[i] = script
			}
			return nil
		})
	}
	_ = workers.Wait() // no worker fails
	return slices.DeleteFunc(scripts, func(s *cdl.Script) bool { return s == nil })
}

// WithAbsent returns c with the packages that could be added to it, marked as
// absent: all but those for hardware, and those whose names would clash. Of two
// that clash with each other, one that defines a wanted name comes first, and
// the other is among the rivals.
func (r *Repository) WithAbsent(c *cdl.Configuration, wanted ...string) (_ *cdl.Configuration, rivals []string, err error) {
	candidates := r.scripts(slices.DeleteFunc(slices.Clone(r.Packages()), func(p *Package) bool {
		_, loaded := c.Model.Index(p.Name)
		return loaded || p.Hardware && !slices.Contains(wanted, p.Name)
	}))
	isWanted := func(s *cdl.Script) int {
		if slices.ContainsFunc(s.Nodes, func(n *cdl.Node) bool { return slices.Contains(wanted, n.Name) }) {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(candidates, func(a, b *cdl.Script) int { return isWanted(b) - isWanted(a) })

	wide := *c
	wide.Absent, wide.Removable = map[string]bool{}, maps.Clone(c.Removable)
	scripts, added := slices.Clone(c.Model.Scripts), map[string]bool{}
	for _, script := range candidates {
		if slices.ContainsFunc(script.Nodes, func(n *cdl.Node) bool { _, loaded := c.Model.Index(n.Name); return loaded }) {
			continue
		}
		if slices.ContainsFunc(script.Nodes, func(n *cdl.Node) bool { return added[n.Name] }) {
			rivals = append(rivals, script.Name)
			continue
		}
		for _, n := range script.Nodes {
			added[n.Name] = true
		}
		scripts, wide.Absent[script.Name], wide.Removable[script.Name] = append(scripts, script), true, true
	}
	wide.Model, err = cdl.NewModel(scripts...)
	return &wide, rivals, err
}
