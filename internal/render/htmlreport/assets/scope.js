// The data of report.go, and what it comes to on one target or on all: a scope.

const STATES = {
  dead: { mark: "✕", label: "dead", tone: "red" },
  hardware: { mark: "+", label: "needs hardware", tone: "amber" },
  partly: { mark: "◐", label: "dead on some", tone: "amber" },
  core: { mark: "✓", label: "core", tone: "teal" },
  undecided: { mark: "?", label: "undecided", tone: "violet" },
  free: { mark: "○", label: "free", tone: "grey" },
  void: { mark: "∅", label: "no configuration", tone: "grey" },
};

function groupBy(items, key) {
  const groups = new Map();
  for (const item of items) {
    const k = key(item);
    if (groups.has(k)) groups.get(k).push(item);
    else groups.set(k, [item]);
  }
  return groups;
}

// resolve turns the numbers of rows into the rows.
function resolve(data) {
  const rows = table => table.rows ?? [];
  const row = (table, ref) => rows(table)[ref - 1];
  const statements = refs => refs.map(ref => row(data.statements, ref));
  const onTargets = table => rows(table).map((r, i) => Object.assign(r, { targets: table.targets[i].map(t => data.targets[t]) }));
  const [cases, findings] = [onTargets(data.cases), onTargets(data.findings)];
  for (const x of [...rows(data.statements), ...rows(data.definitions), ...findings]) {
    x.place = x.file && row(data.files, x.file) + (x.line ? `:${x.line}` : "");
  }
  const definers = new Map(Object.entries(data.definers));
  for (const s of rows(data.statements)) s.undefined = (s.undefined?.split("\n") ?? []).map(name => ({ name, packages: definers.get(name) ?? [] }));
  for (const e of rows(data.explanations)) e.steps = statements(e.steps);
  for (const d of rows(data.definitions)) Object.assign(d, { statements: statements(d.statements), description: row(data.descriptions, d.description) });
  for (const t of data.targets) Object.assign(t, { why: row(data.explanations, t.why), shared: statements(t.shared), dead: 0 });
  for (const c of cases) {
    Object.assign(c, { definition: row(data.definitions, c.definition), why: row(data.explanations, c.why), cause: row(data.statements, c.cause) });
    if (c.state === "dead") for (const t of c.targets) t.dead++;
  }
  return { targets: data.targets, cases, findings, isSweep: data.targets[0].name !== "" };
}

// overallState is a feature's state on all the targets that have a configuration.
function overallState(cases) {
  const states = new Set(cases.map(c => c.state));
  states.delete("void");
  if (states.size <= 1) return [...states][0] ?? "void";
  if (states.has("dead") && (states.has("free") || states.has("core"))) return "partly";
  return states.has("undecided") ? "undecided" : "free";
}

// plainName is the name that statements use. In a whole repository, a feature whose
// name several packages define is called NAME@PACKAGE.
function plainName({ name, definition }) {
  const suffix = `@${definition.package}`;
  return name.endsWith(suffix) ? name.slice(0, -suffix.length) : name;
}

// makeScope gathers the features of a target, or of all if it is undefined.
function makeScope(report, target) {
  const here = rows => target ? rows.filter(r => r.targets.includes(target)) : rows;
  const findings = here(report.findings);
  const findingsByName = groupBy(findings, f => f.name);
  const byName = new Map();
  for (const [name, cases] of groupBy(here(report.cases), c => c.definition.name)) {
    byName.set(name, { name, cases, definition: cases[0].definition, state: overallState(cases), findings: findingsByName.get(name) ?? [], children: [] });
  }
  const features = [...byName.values()], roots = [];
  for (const f of features) {
    // Targets can disagree on which of two features is the parent.
    let above = byName.get(f.definition.parent);
    while (above && above !== f) above = above.parent;
    f.parent = above ? undefined : byName.get(f.definition.parent);
    (f.parent?.children ?? roots).push(f);
  }
  const byState = groupBy(features, f => f.state);
  const inState = state => byState.get(state) ?? [];
  const byPlainName = groupBy(features, plainName);
  return { report, target, features, roots, byName, byPlainName, findings, inState, causes: causesOf(inState("dead")) };
}

// statesOf returns the states worth a mention: those that occur, and those whose absence is news.
const statesOf = scope => Object.keys(STATES).filter(state => scope.inState(state).length > 0 || ["dead", "core", "undecided"].includes(state));

// causesOf groups dead features, each under the cause that most targets give it.
function causesOf(dead) {
  const usualCause = f => {
    const causes = [...groupBy(f.cases.filter(c => c.state === "dead"), c => c.cause)];
    const weight = ([, cases]) => sum(cases.map(c => c.targets.length));
    return causes.reduce((a, b) => weight(b) > weight(a) ? b : a)[0];
  };
  return [...groupBy(dead, usualCause)].map(([root, features]) => ({ root, features })).sort((a, b) => b.features.length - a.features.length);
}

const NAME = /([A-Za-z_]\w*)/;

// mentionsOf returns the statements of others that name a feature.
function mentionsOf(scope, feature) {
  if (!scope.mentions) {
    const statements = new Set([
      ...scope.features.flatMap(f => f.cases.flatMap(c => c.definition.statements)),
      ...(scope.target ? [scope.target] : scope.report.targets).flatMap(t => t.shared),
    ]);
    const pairs = [...statements].filter(s => s.property !== "parent" && s.text).flatMap(s =>
      [...new Set(s.text.split(NAME))].filter(name => scope.byPlainName.has(name)).map(name => [name, s]));
    scope.mentions = groupBy(pairs, ([name]) => name);
  }
  return (scope.mentions.get(plainName(feature)) ?? []).map(([, statement]) => statement).filter(s => s.owner !== feature.name);
}
