// One test: its row in a list, and its details.
"use strict";
/* global make, styled, counted, pictureOf, fittingZoom, plainPane, mismatch, otherGoldens, goldenPreviews, filmstrip */
/* exported isFromSpec, title, brief, body, row */

const STATUS_WORDS = { failed: "FAIL", passed: "PASS", skipped: "SKIP" };

const isFromSpec = (test) => test.file.toLowerCase().endsWith(".lua");

/** The failure for such a golden lists the expected lines after "-" and the actual ones after "+". */
const isDifferingText = (golden) => golden.status === "differs" && !golden.diff && !golden.actual_sound;

function failureText(test, failure) {
  const line = failure.line || test.line, isDiff = test.goldens.some(isDifferingText);
  const rows = ((line ? `${test.file}:${line}: ` : "") + failure.message).split("\n");
  const colour = (row) => (isDiff && { "-": "failed", "+": "passed" }[row[0]]) || "";
  const source = (test.actions || []).flatMap((action) => action.lines).find((at) => at.file === test.file && at.line === line);
  return make("pre", {}, rows.map((row) => styled("span", colour(row), row + "\n")),
    source && source.text && styled("span", "source", `${line} | ${source.text}`));
}

const textSection = (title, text) => text && [make("h3", {}, title), make("pre", {}, text)];

function findings(test) {
  return test.findings.length > 0 && [make("h3", {}, "Findings"), test.findings.map((finding) =>
    make("p", {}, styled("span", "status " + finding.level, finding.level), " ", finding.summary,
      finding.count > 1 && ` (${finding.count} times)`))];
}

/** The parts that are background, such as the registers after a failed assertion, come after the filmstrip. */
function explanation(test, isBackground) {
  const part = ({ title, text }) => make("div", {}, make("h3", {}, title.charAt(0).toUpperCase() + title.slice(1)), make("pre", {}, text));
  const parts = (test.explanation || []).filter(({ background }) => Boolean(background) === isBackground);
  return parts.length > 0 && styled("div", "explanation", parts.map(part));
}

function background(test) {
  const parts = explanation(test, true);
  return parts && styled("div", "background", styled("p", "faint",
    "This is the state of the machine when the test ended. It may have nothing to do with the failure."), parts);
}

function lastScreen(test) {
  const pane = !test.filmstrip && plainPane("Last screen", pictureOf(test, test.screen), fittingZoom());
  return pane && styled("div", "panes", pane);
}

/** Quotes a path for a POSIX shell, if it needs that. */
const shellWord = (word) => /^[\w+./,:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

const commands = (test) => [
  test.spec && styled("p", "faint", "To repeat this test: ", make("code", {}, "msxtest test " + shellWord(test.spec))),
  test.replay && styled("p", "faint", "To watch this test: ",
    make("code", {}, "openmsx -script " + shellWord(test.replay)))];

function facts(test) {
  const program = test.media && `${test.media} (${test.mapper ? test.mapper + ", " : ""}SHA-1 ${test.media_sha1})`;
  const location = test.file !== test.media && test.file + (test.line ? ":" + test.line : "");
  const parts = [location, program, test.firmware, (test.duration * 1000).toFixed(1) + " ms"];
  return styled("p", "faint", parts.filter(Boolean).join(" · "));
}

function body(test) {
  return styled("div", "body",
    test.failures.map((failure) => failureText(test, failure)),
    test.status === "skipped" && make("p", {}, test.message || "This test is pending."),
    test.goldens.map((golden) => mismatch(test, golden)), findings(test), filmstrip(test), explanation(test, false),
    lastScreen(test), otherGoldens(test), textSection("Printed by the test, and warnings", test.printed),
    textSection("The program printed", test.output), background(test), commands(test), facts(test));
}

const activity = (test) => test.activity && (test.activity.join(", ") || "did nothing that can be seen or heard");

function brief(test) {
  const parts = [test.note, test.machine, !isFromSpec(test) && test.mapper, test.media && counted(test.frames, "frame"),
    activity(test)];
  const rules = [...new Set(test.findings.map((finding) => finding.rule))];
  return styled("span", "faint", parts.filter(Boolean).join(" · "), rules.map((rule) => [" · ", styled("span", "warning rule", rule)]));
}

const title = (test) => [styled("span", "status " + test.status, STATUS_WORDS[test.status]), styled("span", "name", test.name)];

/** A warning is printed too, and must be seen without opening a test that passed. */
const firstPrinted = (test) => test.printed && styled("span", "printed", test.printed.trim().split("\n", 1));

function row(test, open) {
  const details = make("details", { open }, make("summary", {}, title(test), brief(test), firstPrinted(test), goldenPreviews(test)));
  details.ontoggle = () => {
    if (details.children.length === 1) details.append(body(test));
  };
  if (open) details.ontoggle();
  return details;
}
