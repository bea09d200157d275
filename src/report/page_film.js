// The filmstrip: each picture with the lines of the script and the inputs that led to it.
"use strict";
/* global make, styled, counted, pictureOf, pixelWidth, pressesOf, foldedKeys */
/* exported filmstrip, actionList */

const REASON_WORDS = { scene: "new scene", end: "last frame" };

function filmCell(sheet, at) {
  const cell = styled("div", "cell");
  Object.assign(cell.style, {
    aspectRatio: `${at.width * pixelWidth(at)} / ${at.height}`,
    backgroundImage: `url("${sheet.src}")`,
    backgroundSize: `${(100 * sheet.width) / at.width}% ${(100 * sheet.height) / at.height}%`,
    backgroundPosition: `${(100 * at.x) / (sheet.width - at.width)}% ${(100 * at.y) / (sheet.height - at.height)}%`,
  });
  return cell;
}

function sourceLine({ file, line, text }, depth, note, isFailed) {
  const place = make("span", { className: "place", title: `${file}:${line}` }, `${file.split("/").pop()}:${line}`, note);
  return make("div", { className: isFailed ? "line failed" : "line", style: `margin-left: ${depth}em` }, place, make("code", {}, text));
}

/** A line may call several methods, but is shown once. */
function joinByLine(actions) {
  const joined = [], placeOf = (action) => JSON.stringify(action.lines);
  for (const action of actions) {
    const last = joined[joined.length - 1];
    if (!last || !action.lines.length || placeOf(last) !== placeOf(action)) joined.push({ ...action });
    else Object.assign(last, action, { count: Math.max(last.count, action.count), failed: last.failed || action.failed });
  }
  return joined;
}

/**
 * Each action has its line of the spec, and below that the lines of the helpers that it went through. Actions in a row
 * share the outer lines that they have in common. `noteOf` gives a few words about an action.
 */
function actionList(actions, noteOf = () => "") {
  let above = [];
  return styled("div", "actions", joinByLine(actions).map((action) => {
    const lines = [...action.lines].reverse(), last = lines.length - 1;
    const isNew = (line, i) => i === last || !above[i] || above[i].file !== line.file || above[i].line !== line.line;
    const first = lines.findIndex(isNew);
    const notes = [action.count > 1 && "×" + action.count, noteOf(action), action.failed && "failed here"];
    const note = notes.filter(Boolean).map((words) => " · " + words).join("");
    above = lines;
    if (!lines.length) return styled("div", "line", styled("span", "place", action.name, note));
    return lines.map((line, i) => i >= first && sourceLine(line, i, i === last && note, i === last && action.failed));
  }));
}

/** A report of an older version has no captions, and its frames only go forwards. */
function plainCaptions(frames, inputs) {
  return frames.map((at, i) => ({ inputs: inputs.filter((input) => input.frame < at.frame || i === frames.length - 1).length }));
}

function filmActions(test, caption, index) {
  const all = test.actions || [], own = all.filter((action) => action.picture === index), shown = all[caption.action];
  const isOngoing = (action) => action === shown && action.end_frame > test.filmstrip_frames[index].frame;
  // A long action has several pictures, but is listed with the first only.
  const listed = shown && !own.includes(shown) ? [shown, ...own] : own;
  const actions = listed.map((action) => (isOngoing(action) ? { ...action, failed: false, isOngoing: true } : action));
  return [actionList(actions, (action) => action.isOngoing && "still running"),
    caption.omitted_actions && styled("div", "faint", "and " + counted(caption.omitted_actions, "other call"))];
}

function filmstrip(test) {
  const sheet = pictureOf(test, test.filmstrip), frames = test.filmstrip_frames || [];
  if (!sheet) return test.actions && [make("h3", {}, "Actions"), actionList(test.actions)];
  const inputs = [...(test.earlier_inputs || []), ...(test.inputs || [])], presses = pressesOf(inputs, test.typed);
  const captions = test.filmstrip_captions || plainCaptions(frames, inputs);
  const figure = (at, i) => {
    const caption = captions[i] || {}, from = (captions[i - 1] || { inputs: 0 }).inputs;
    const hasNews = caption.inputs > from || (test.actions || []).some((action) => action.picture === i);
    if (caption.reason === "interval" && caption.unchanged && !hasNews) return false;
    const wentBack = i > 0 && at.frame <= frames[i - 1].frame;
    const reasons = [wentBack && "went back", REASON_WORDS[caption.reason], caption.unchanged && "unchanged"];
    const node = make("figure", {},
      make("figcaption", {}, "frame " + at.frame, styled("span", "reason", reasons.filter(Boolean).join(", "))),
      filmCell(sheet, at), filmActions(test, caption, i),
      styled("div", "inputs", foldedKeys(presses.filter(({ index }) => from <= index && index < caption.inputs))));
    node.classList.toggle("has-failure", Boolean(node.querySelector(".failed")));
    return node;
  };
  const led = test.actions ? "lines and inputs" : "inputs";
  return [make("h3", {}, "Filmstrip ", styled("span", "faint", `Under each picture are the ${led} that led to it.`)),
    test.omitted_inputs && styled("p", "faint", `The first ${test.omitted_inputs} changes of keys are not listed.`),
    styled("div", "film", frames.map(figure))];
}
