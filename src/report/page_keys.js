// Folds the changes of keys and joysticks into a short list: repeated presses, loops and typed text.
"use strict";
/* global make, counted */
/* exported pressesOf, foldedKeys */

const LONGEST_LOOP = 12, SHORTEST_TEXT = 3, REPEATS_THAT_END_A_TEXT = 5;
const LONGEST_TAP = 10; // frames
const RUNS_SHOWN = 16;
const MODIFIERS = ["ctrl", "graph", "code", "shift"];
const TYPED_AS = new Map([["space", " "], ["return", "\n"]]);

/**
 * @typedef {object} Press
 * @property {number} index Of its first change among the inputs.
 * @property {number} frame
 * @property {number} [hold] In frames. A key that is never released has none.
 * @property {string[]} keys Those that went down and up together.
 * @property {string} [text] It stands for all the keys of one m:type, and has the index of the last change.
 * @property {boolean} [isRelease] The keys went down before the first of the inputs.
 */

/** A key takes on the modifiers that are down, and those are then no presses of their own. */
function singlePresses(inputs, typed) {
  const presses = [], held = new Map(), typings = new Map(typed.map((typing) => [typing.first_input, typing]));
  for (let index = 0; index < inputs.length; index++) {
    const { frame, input, down } = inputs[index], typing = typings.get(index), press = held.get(input);
    if (typing) {
      index = Math.min(index + Math.max(typing.inputs, 1), inputs.length) - 1;
      presses.push({ index, frame, hold: inputs[index].frame - frame, keys: [], text: typing.text });
    } else if (down) {
      const modifiers = MODIFIERS.includes(input) ? [] : MODIFIERS.filter((name) => held.has(name));
      modifiers.forEach((name) => (held.get(name).isUsed = true));
      held.set(input, { index, frame, keys: [...modifiers, input] });
      presses.push(held.get(input));
    } else {
      held.delete(input);
      if (!press) presses.push({ index, frame, keys: [input], isRelease: true });
      else if (frame >= press.frame) press.hold = frame - press.frame;
    }
  }
  return presses.filter((press) => !press.isUsed);
}

/** @returns {Press[]} */
function pressesOf(inputs, typed = []) {
  const presses = [];
  for (const press of singlePresses(inputs, typed)) {
    const last = presses[presses.length - 1];
    const isTogether = last && last.frame === press.frame && last.hold === press.hold && last.isRelease === press.isRelease;
    if (isTogether && !last.text && !press.text) last.keys = [...new Set([...last.keys, ...press.keys])];
    else presses.push(press);
  }
  return presses;
}

const typedLabel = (text) => `typed “${text.replace(/\r\n?|\n/g, "⏎")}”`;

function pressLabel({ keys, hold, isRelease, text }) {
  if (text) return typedLabel(text);
  const name = [...keys].sort((a, b) => MODIFIERS.includes(b) - MODIFIERS.includes(a)).join("+");
  if (isRelease) return name + " released";
  if (hold === undefined) return name + " held";
  return hold > LONGEST_TAP ? `${name} for ${hold} frames` : name;
}

/** The character that a press types, or false. What shift does to other keys than letters depends on the keyboard. */
function characterOf({ keys, hold }) {
  const [key, ...others] = keys.filter((name) => name !== "shift"), character = TYPED_AS.get(key) || key || "";
  if (others.length || [...character].length !== 1 || hold === undefined) return false;
  if (keys.length === 1) return character;
  return /[a-z]/.test(character) ? character.toUpperCase() : "⇧" + character;
}

/** The loop that covers most of the labels from `start` on. It is one press if nothing repeats. */
function loopAt(labels, start) {
  let best = { period: 1, times: 1 };
  for (let period = 1; period <= LONGEST_LOOP; period++) {
    let end = start + period;
    while (end < labels.length && labels[end] === labels[end - period]) end++;
    const times = Math.floor((end - start) / period);
    if (times > 1 && period * times > best.period * best.times) best = { period, times };
  }
  return best;
}

function textLengthAt(presses, labels, start) {
  let end = start;
  while (end < presses.length && characterOf(presses[end]) && loopAt(labels, end).times < REPEATS_THAT_END_A_TEXT) end++;
  return end - start;
}

function runAt(presses, labels, start) {
  const { period, times } = loopAt(labels, start), length = textLengthAt(presses, labels, start);
  if (length >= SHORTEST_TEXT && length > period * times) {
    return { length, label: typedLabel(presses.slice(start, start + length).map(characterOf).join("")) };
  }
  const body = labels.slice(start, start + period).join(", ");
  if (times === 1) return { length: 1, label: body };
  return { length: period * times, label: period > 1 ? `(${body}) ×${times}` : `${body} ×${times}` };
}

/** An element for each run of presses. Of very many runs, it keeps the first and the last. */
function foldedKeys(presses) {
  const labels = presses.map(pressLabel), runs = [];
  for (let start = 0; start < presses.length;) {
    const { length, label } = runAt(presses, labels, start), last = presses[start + length - 1];
    const frames = length > 1 || last.text ? `${presses[start].frame}–${last.frame + (last.hold || 0)}` : last.frame;
    runs.push(make("kbd", {}, `${frames}: ${label}`));
    start += length;
  }
  if (runs.length <= RUNS_SHOWN + 1) return runs;
  const more = make("button", { type: "button", className: "more" }, counted(runs.length - RUNS_SHOWN, "more input"));
  const middle = runs.splice(RUNS_SHOWN / 2, runs.length - RUNS_SHOWN, more);
  more.onclick = () => more.replaceWith(...middle);
  return runs;
}
