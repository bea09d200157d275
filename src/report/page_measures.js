// The tables of coverage and of the profile.
"use strict";
/* global make, styled, groupBy */
/* exported coverage, profile */

const ROUTINES_SHOWN = 30;

const table = (headings, rows) => styled("div", "table", make("table", {},
  make("tr", {}, headings.map((heading) => make("th", {}, heading))),
  rows.map((cells) => make("tr", {}, cells.map((cell) => make("td", {}, cell))))));

const share = (part, whole, text) => [make("meter", { max: whole || 1, value: part }), " ", text];

/** The ranges of lines with code that never ran, such as "12-15, 20". Lines of BASIC have their own numbers. */
function missedLines(lines) {
  const runs = [];
  lines.forEach(({ line: position, label, hits }, i) => {
    const line = label ? label.replace(/^line /, "") : position;
    if (!hits && i && !lines[i - 1].hits) runs[runs.length - 1][1] = line;
    else if (!hits) runs.push([line]);
  });
  return runs.map((ends) => ends.join("-")).join(", ");
}

/** A long path is broken only after a folder, and the file's own name stands out. */
function pathCell(path) {
  const folders = path.split("/"), name = folders.pop();
  return [folders.map((folder) => [styled("span", "faint", folder + "/"), make("wbr")]), name];
}

function coverageRow([file, counts]) {
  const lines = counts.filter((count) => !count.routine), routines = counts.filter((count) => count.routine);
  const covered = (some) => {
    const hit = some.filter((count) => count.hits).length;
    return share(hit, some.length, `${hit}/${some.length}`);
  };
  const unused = routines.filter((count) => !count.hits).map((count) => count.routine).join(", ");
  return [pathCell(file), covered(lines), covered(routines),
    styled("div", "missed", unused && make("div", {}, unused), styled("span", "faint", missedLines(lines)))];
}

function coverage(run) {
  const byFile = groupBy((run.coverage || []).filter((count) => count.hits || !count.reads), (count) => count.file);
  return byFile.size > 0 && make("section", { id: "coverage" }, make("h2", {}, "Coverage"),
    table(["File", "Lines", "Routines", "Never run"], [...byFile].map(coverageRow)));
}

function profile(run) {
  const routines = (run.profile || []).filter((count) => !count.callee).sort((a, b) => b.own - a.own);
  const total = routines.reduce((sum, count) => sum + count.own, 0);
  const cycles = (count) => share(count, total, count.toLocaleString("en"));
  return routines.length > 0 && make("section", { id: "profile" }, make("h2", {}, "Profile"),
    table(["Routine", "Own cycles", "With callees", "Calls", "Program"], routines.slice(0, ROUTINES_SHOWN).map((count) =>
      [count.routine, cycles(count.own), cycles(count.inclusive), count.calls.toLocaleString("en"), count.media])));
}
