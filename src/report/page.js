// Builds the page from the results that html.c put before this script. The other page_*.js files have its parts.
// They do nothing until they are called, and know only the test or the run that they are given.
"use strict";
/* global make, styled, counted, choices, groupBy, whenSeen, pictureOf, image, isFromSpec, title, brief, body, row,
  coverage, profile */

const STATUSES = ["failed", "passed", "skipped"];
const FAILURES_OPEN_AT_FIRST = 10;

const one = (selector) => document.querySelector(selector);
const readAll = (kind) => Array.from(document.querySelectorAll("script." + kind), (node) => JSON.parse(node.text));
const tests = readAll("test");
const [run] = readAll("run");

function showInDialog(test) {
  const dialog = one("dialog"), close = make("button", { type: "button", onclick: () => dialog.close() }, "Close");
  dialog.replaceChildren(styled("div", "heading", title(test), brief(test), close), body(test));
  dialog.onclick = (event) => {
    if (event.target === dialog) dialog.close();
  };
  dialog.showModal();
}

function tile(test) {
  const screen = styled("span", "screen");
  const fillIn = () => {
    const picture = pictureOf(test, test.screen);
    screen.append(picture ? image(picture, "", 1) : "no picture");
  };
  return whenSeen(make("button", { type: "button", className: "tile", onclick: () => showInDialog(test) },
    screen, styled("span", "heading", title(test)), brief(test)), fillIn);
}

/** @type {{node: HTMLElement, items: {test: object, node: HTMLElement}[]}[]} */
const sections = [];

function addSection(heading, className, members, build) {
  const items = members.map((test, i) => ({ test, node: build(test, i) }));
  const list = styled("div", className);
  items.forEach((item) => list.append(item.node));
  sections.push({ node: make("section", {}, make("h2", {}, heading), list), items });
}

function addSections() {
  const failed = tests.filter((test) => test.status === "failed"), others = tests.filter((test) => test.status !== "failed");
  const byFile = groupBy(others.filter(isFromSpec), (test) => test.file);
  addSection("Failures", "", failed, (test, i) => row(test, i < FAILURES_OPEN_AT_FIRST));
  addSection("Cartridges", "gallery", [...failed, ...others].filter((test) => !isFromSpec(test)), tile);
  byFile.forEach((members, file) => addSection(file, "", members, (test) => row(test, false)));
}

function notices() {
  const unused = run.unused_goldens || run.pruned_goldens;
  const texts = [
    run.stopped && `The run stopped early (${run.stopped}), with ${counted(run.not_run, "test")} not run.`,
    run.shard && `This is shard ${run.shard.index} of ${run.shard.count}. Use msxtest merge to join the reports of all shards.`,
    unused && `No test uses these goldens${run.pruned_goldens ? ", which were removed" : ""}: ${unused.join(", ")}`];
  return texts.filter(Boolean).map((text) => styled("p", "notice", text));
}

const nothingFound = styled("p", "faint", "No test matches.");
let wantedStatus = "";

function filter() {
  const machine = one("#machine").value, text = one("#search").value.toLowerCase();
  const isWanted = (test) => (!wantedStatus || test.status === wantedStatus) && (!machine || test.machine === machine) &&
    (test.name.toLowerCase().includes(text) || test.file.toLowerCase().includes(text));
  for (const section of sections) {
    section.items.forEach((item) => (item.node.hidden = !isWanted(item.test)));
    section.node.hidden = section.items.every((item) => item.node.hidden);
  }
  nothingFound.hidden = sections.some((section) => !section.node.hidden);
}

function fillHeader() {
  const counts = run.summary, present = STATUSES.filter((status) => counts[status]);
  const verdict = `${counts.passed} passed, ${counts.failed} failed` + (counts.skipped ? `, ${counts.skipped} skipped` : "");
  document.title = "msxtest: " + verdict;
  Object.assign(one("#verdict"), { textContent: verdict, className: counts.failed || run.stopped ? "failed" : "passed" });
  one("#bar").append(...present.map((status) => make("div", { className: status, style: "flex: " + counts[status] })));
  const options = present.map((status) => [`${status[0].toUpperCase()}${status.slice(1)} ${counts[status]}`, status]);
  one("#statuses").append(...choices([["All " + tests.length, ""], ...options], "", (status) => {
    wantedStatus = status;
    filter();
  }));
  const machines = [...new Set(tests.map((test) => test.machine).filter(Boolean))].sort();
  one("#machine").append(...machines.map((name) => make("option", {}, name)));
  one("#machine").onchange = one("#search").oninput = filter;
}

const theme = document.documentElement.classList;
theme.toggle("dark", matchMedia("(prefers-color-scheme: dark)").matches);
one("#theme").onclick = () => theme.toggle("dark");
addSections();
fillHeader();
one("main").append(...notices(), ...sections.map((section) => section.node), nothingFound,
  ...[coverage(run), profile(run)].filter(Boolean));
