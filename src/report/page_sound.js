// Draws a sound golden as a piano roll. For a mismatch, it draws and plays the expected and the actual sound.
"use strict";
/* global make, styled, storedFile */
/* exported soundMismatch, soundGolden */

const NOTE_NAMES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
const ROLL = { width: 1120, margin: 104, row: 7, lane: 16, ruler: 18 };
const GOLDEN_FRAMES_SHOWN = 600;

/** From 0 to 1. A state gives either a volume or an attenuation. */
function loudnessOf(channel, state) {
  const [, volume] = /volume=(\d+)(?!.*envelope=1)/.exec(state) || [];
  const [, attenuation = 0] = /attenuation=(\d+)/.exec(state) || [];
  if (channel.startsWith("y8950")) return (volume || 255 - 4 * attenuation) / 255;
  return (volume || 15 - attenuation) / 15;
}

/** What each channel does between two frames. A stretch is a range of frames in which a channel keeps one state. */
function readScore(text, from, to) {
  const stretches = [], open = new Map();
  for (const [, frame, channel, state] of text.matchAll(/^ *(\d+) +(\S+) *(.*)$/gm)) {
    for (const ended of channel === "end" ? open.values() : [open.get(channel) || {}]) ended.to = Math.min(ended.to, +frame);
    const [, name, octave] = /^([A-G]#?)(-?\d+) /.exec(state) || [];
    const stretch = { channel, state, from: +frame, to: Infinity, pitch: name && 12 * octave + NOTE_NAMES.indexOf(name),
      loudness: loudnessOf(channel, state) };
    open.set(channel, stretch);
    if (channel !== "end" && state !== "off") stretches.push(stretch);
  }
  return stretches.filter((stretch) => stretch.to > from && stretch.from < to);
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
  node.append(...children.flat());
  return node;
}

/** Each pitch has a row. Below the rows, each channel without a pitch has a lane. Both sounds use the same layout. */
function rollLayout(stretches, golden) {
  const pitches = stretches.map((stretch) => stretch.pitch).filter((pitch) => pitch !== undefined);
  const top = Math.max(...pitches) + 1, rows = pitches.length && top + 2 - Math.min(...pitches);
  const isShown = (stretch) => stretch.channel === golden.channel || !/wave|noise|envelope|instrument|patch/.test(stretch.channel);
  const lanes = [...new Set(stretches.filter((stretch) => stretch.pitch === undefined && isShown(stretch)).map((stretch) => stretch.channel))];
  const from = golden.sound_from || 0, to = golden.sound_to, laneTop = ROLL.ruler + rows * ROLL.row;
  return { from, to, top, rows, lanes, laneTop, height: laneTop + lanes.length * ROLL.lane + 4,
    x: (frame) => ROLL.margin + ((ROLL.width - ROLL.margin) * (Math.min(Math.max(frame, from), to) - from)) / (to - from),
    y: (pitch) => ROLL.ruler + (top - pitch) * ROLL.row };
}

function rollGrid({ from, to, top, rows, lanes, laneTop, height, x, y }) {
  const label = (text, at) => shape("text", { x: ROLL.margin - 6, y: at, "text-anchor": "end" }, text);
  const pitches = Array.from({ length: rows }, (_, row) => top - row), nameOf = (pitch) => NOTE_NAMES[(pitch + 240) % 12];
  const step = to - from > 60 ? 25 : 5, frames = Array.from({ length: to - from }, (_, i) => from + i).filter((frame) => frame % step === 0);
  return [
    ...pitches.filter((pitch) => nameOf(pitch).length > 1).map((pitch) =>
      shape("rect", { class: "black", x: ROLL.margin, y: y(pitch), width: ROLL.width, height: ROLL.row })),
    ...pitches.filter((pitch) => /^[CEA]$/.test(nameOf(pitch))).map((pitch) => label(nameOf(pitch) + Math.floor(pitch / 12), y(pitch) + ROLL.row)),
    ...lanes.map((lane, i) => label(lane, laneTop + (i + 0.75) * ROLL.lane)),
    ...frames.flatMap((frame) => [shape("line", { x1: x(frame), x2: x(frame), y1: 4, y2: height }), shape("text", { x: x(frame) + 3, y: 12 }, frame)])];
}

/** The CSS class of a stretch. The culprit is the stretch in which the first difference lies. */
function barKind(stretch, golden) {
  if (golden.isAccepted) return "own";
  if (stretch.channel !== golden.channel) return "other";
  const frame = golden.frame || 0;
  return stretch.from <= frame && frame < stretch.to ? "culprit" : "own";
}

function rollBar(stretch, layout, golden) {
  const lane = layout.lanes.indexOf(stretch.channel), isNote = stretch.pitch !== undefined;
  if (!isNote && lane < 0) return [];
  const kind = barKind(stretch, golden);
  const attributes = {
    class: kind,
    x: layout.x(stretch.from),
    width: Math.max(layout.x(stretch.to) - layout.x(stretch.from) - 0.5, 1),
    y: isNote ? layout.y(stretch.pitch) : layout.laneTop + lane * ROLL.lane + 4,
    height: isNote ? ROLL.row : ROLL.lane - 6,
    opacity: kind === "culprit" ? 1 : 0.25 + 0.75 * stretch.loudness,
  };
  return shape("rect", attributes, shape("title", {}, `${stretch.from}  ${stretch.channel}  ${stretch.state}`));
}

function soundSide(caption, stretches, wav, layout, golden) {
  const mark = (className, frame) => shape("line", { class: className, x1: layout.x(frame), x2: layout.x(frame), y1: 0, y2: layout.height });
  const head = mark("head", layout.from), audio = wav && make("audio", { controls: true, src: "data:audio/wav;base64," + wav });
  const follow = () => {
    const frame = layout.from + ((layout.to - layout.from) * audio.currentTime) / audio.duration;
    head.setAttribute("transform", `translate(${layout.x(frame) - ROLL.margin || 0})`);
    if (!audio.paused) requestAnimationFrame(follow);
  };
  if (audio) audio.onplay = audio.onseeked = follow;
  return styled("figure", "roll", make("figcaption", {}, caption, audio),
    shape("svg", { viewBox: `0 0 ${ROLL.width} ${layout.height}`, role: "img", "aria-label": caption + " notes by frame" },
      rollGrid(layout), stretches.flatMap((stretch) => rollBar(stretch, layout, golden)),
      golden.channel ? mark("first", golden.frame || 0) : [], audio ? head : []));
}

function describeMismatch(golden) {
  if (golden.channel) return `${golden.channel} differs in frame ${golden.frame || 0}`;
  return golden.status === "differs" ? "the length differs" : "the golden is " + golden.status;
}

function soundMismatch(test, golden) {
  const sides = [["Expected", golden.expected, golden.expected_sound], ["Actual", golden.actual, golden.actual_sound]]
    .filter(([, score]) => storedFile(test, score))
    .map(([caption, score, wav]) => [caption, readScore(atob(storedFile(test, score)), golden.sound_from || 0, golden.sound_to), storedFile(test, wav)]);
  const layout = rollLayout(sides.flatMap(([, stretches]) => stretches), golden);
  return [make("h3", {}, golden.name + ": ", styled("span", "failed", describeMismatch(golden))), sides.map((side) => soundSide(...side, layout, golden))];
}

/** A golden with no mismatch has no WAV file, so it is only drawn. */
function soundGolden(caption, score) {
  const [, frames = 0] = /^ *(\d+) +end\b/m.exec(score) || [];
  const golden = { isAccepted: true, sound_to: Math.min(Math.max(frames, 1), GOLDEN_FRAMES_SHOWN) };
  const stretches = readScore(score, 0, golden.sound_to);
  const notes = [frames > GOLDEN_FRAMES_SHOWN && `the first ${GOLDEN_FRAMES_SHOWN} of ${frames} frames`, !stretches.length && "silence"];
  return soundSide([caption, ...notes.filter(Boolean)].join(" · "), stretches, false, rollLayout(stretches, golden), golden);
}
