package htmlreport

// The targets of a repository say much the same, so the page's data has each
// statement, definition and explanation once, in a table. A feature is a name and
// its cases: the ways that it turns out, each with the targets on which it does.

import (
	"io"
	"slices"
	"strconv"
	"strings"

	"cdltool/source"
)

// A Report is a page on one model, or on the targets of a repository.
type Report struct {
	Heading
	Targets []Target // one without a name, for a single model
	// Shorten returns the path of a file as the page is to show it.
	Shorten func(path string) string
	// Definers has, for a name, the packages of the repository that define it.
	Definers map[string][]string
}

// A Target is one model of a Report, or the reason why there is none.
type Target struct {
	Name  string
	Model *Model
	Err   error
}

// Write writes the page.
func (r *Report) Write(w io.Writer) error {
	d := &reportData{Definers: map[string][]string{}, shorten: r.Shorten, paths: map[string]ref{}, lastDefinitions: map[string]knownDefinition{}}
	for _, t := range r.Targets {
		d.addTarget(t)
	}
	for _, s := range d.Statements.Rows {
		for name := range strings.SplitSeq(s.Undefined, "\n") {
			if packages := r.Definers[name]; packages != nil {
				d.Definers[name] = packages
			}
		}
	}
	return writePage(w, r.Heading, d, "report.css", "scope.js", "text.js", "summary.js", "tree.js", "features.js", "lists.js", "map.js", "report.js")
}

// reportData is what scope.js reads.
type reportData struct {
	Targets      []targetData           `json:"targets"`
	Files        table[string]          `json:"files"`
	Statements   table[statementData]   `json:"statements"`
	Explanations table[explanationData] `json:"explanations"`
	Definitions  table[definitionData]  `json:"definitions"`
	Descriptions table[string]          `json:"descriptions"`
	Cases        byTarget[caseData]     `json:"cases"`
	Findings     byTarget[findingData]  `json:"findings"`
	Definers     map[string][]string    `json:"definers"` // of the undefined names

	shorten         func(string) string
	paths           map[string]ref             // into Files, by the long path
	lastDefinitions map[string]knownDefinition // by name
}

type targetData struct {
	Name    string `json:"name"`
	Verdict string `json:"verdict"` // or "failed"
	Error   string `json:"error,omitempty"`
	Why     ref    `json:"why,omitempty"`
	Shared  refs   `json:"shared"`
}

type placeData struct {
	File ref `json:"file,omitempty"`
	Line int `json:"line,omitempty"`
}

type statementData struct {
	Owner     string `json:"owner,omitempty"`
	Property  string `json:"property,omitempty"`
	Text      string `json:"text,omitempty"`
	Undefined string `json:"undefined,omitempty"`
	placeData
}

type explanationData struct {
	Steps   refs `json:"steps"`
	Minimal bool `json:"minimal"`
}

type definitionData struct {
	Name        string `json:"name"`
	Kind        string `json:"kind,omitempty"`
	Type        string `json:"type,omitempty"`
	Package     string `json:"package,omitempty"`
	Parent      string `json:"parent,omitempty"`
	Title       string `json:"title,omitempty"`
	Description ref    `json:"description,omitempty"`
	Statements  refs   `json:"statements"`
	placeData
}

type caseData struct {
	Definition ref    `json:"definition"`
	State      state  `json:"state"`
	DeadKind   string `json:"deadKind,omitempty"`
	Needs      string `json:"needs,omitempty"`
	Commands   string `json:"commands,omitempty"`
	Why        ref    `json:"why,omitempty"`
	Cause      ref    `json:"cause,omitempty"` // a statement
}

type findingData struct {
	Code     string `json:"code"`
	Severity string `json:"severity"`
	Name     string `json:"name"`
	Message  string `json:"message"`
	placeData
}

func (d *reportData) addTarget(t Target) {
	if t.Err != nil {
		d.Targets = append(d.Targets, targetData{Name: t.Name, Verdict: "failed", Error: t.Err.Error()})
		return
	}
	m, index := t.Model, len(d.Targets)
	d.Targets = append(d.Targets, targetData{Name: t.Name, Verdict: m.Verdict.String(), Why: d.explanation(m.whyVoid), Shared: d.statements(m.shared)})
	for i := range m.features {
		f := &m.features[i]
		c := caseData{State: f.state, DeadKind: f.deadKind, Needs: f.needs, Commands: f.commands, Why: d.explanation(f.why)}
		c.Definition = d.definition(f)
		if f.cause != nil {
			c.Cause = d.statement(*f.cause)
		}
		d.Cases.add(c, index)
	}
	for _, f := range m.Findings {
		d.Findings.add(findingData{string(f.Code), f.Severity.String(), f.Name, f.Message, d.place(f.Pos)}, index)
	}
}

// A knownDefinition is a row of the definitions, and a feature that has it.
type knownDefinition struct {
	*feature
	row ref
}

// definition looks first at the last feature of the same name, which is quicker than the table.
func (d *reportData) definition(f *feature) ref {
	last := d.lastDefinitions[f.Name]
	if last.feature == nil || last.definition != f.definition || !slices.Equal(last.statements, f.statements) {
		row := definitionData{f.Name, f.Kind, f.Type, f.Package, f.parent, f.Title, d.description(f.Description), d.statements(f.statements), d.place(f.Pos)}
		last = knownDefinition{f, d.Definitions.add(row)}
		d.lastDefinitions[f.Name] = last
	}
	return last.row
}

func (d *reportData) description(text string) ref {
	if text == "" {
		return 0
	}
	return d.Descriptions.add(text)
}

func (d *reportData) place(pos source.Pos) placeData {
	if pos.File == "" {
		return placeData{}
	}
	if d.paths[pos.File] == 0 {
		d.paths[pos.File] = d.Files.add(d.shorten(pos.File))
	}
	return placeData{d.paths[pos.File], pos.Line}
}

func (d *reportData) statement(s statement) ref {
	return d.Statements.add(statementData{s.owner, s.property, s.text, s.undefined, d.place(s.pos)})
}

func (d *reportData) statements(list []statement) refs {
	numbers := make([]string, len(list))
	for i, s := range list {
		numbers[i] = strconv.Itoa(int(d.statement(s)))
	}
	return refs(strings.Join(numbers, ","))
}

func (d *reportData) explanation(e *explanation) ref {
	if e == nil {
		return 0
	}
	return d.Explanations.add(explanationData{d.statements(e.steps), e.minimal})
}
