// A test's goldens: those that do not match, and the others.
"use strict";
/* global make, styled, counted, whenSeen, storedFile, bytesOf, pictureOf, fittingZoom, image, plainPane, comparison,
  soundMismatch, soundGolden */
/* exported mismatch, otherGoldens, goldenPreviews */

const PREVIEWS_SHOWN = 8;

function mismatch(test, golden) {
  if (golden.actual_sound) return soundMismatch(test, golden);
  const [expected, actual, diff] = [golden.expected, golden.actual, golden.diff].map((path) => pictureOf(test, path));
  if (!actual) return false;
  const how = golden.status === "differs" ? counted(golden.differing_pixels, "differing pixel") : "the golden is " + golden.status;
  return [make("h3", {}, golden.name + ": ", styled("span", "failed", how)),
    expected && diff ? comparison(expected, actual, diff) : styled("div", "panes", plainPane("Actual", actual, fittingZoom()))];
}

/** The goldens with no mismatch. A test may compare with one golden many times. */
const acceptedGoldens = (test) =>
  [...new Map(test.goldens.filter((golden) => !golden.actual).map((golden) => [golden.golden, golden])).values()];

/** An editor on Windows may have saved a golden as UTF-16. */
function textOf(base64) {
  const bytes = bytesOf(base64), encoding = { 0xFF: "utf-16le", 0xFE: "utf-16be" }[bytes[0]];
  return new TextDecoder(encoding).decode(bytes);
}

function goldenFigure(test, golden, zoom) {
  const caption = `${golden.name} (${golden.status})`, stored = storedFile(test, golden.golden);
  const figure = (content) => make("figure", {}, make("figcaption", {}, caption), content);
  if (!stored) return figure(styled("p", "faint", `The report has no copy of ${golden.golden}.`));
  const picture = pictureOf(test, golden.golden);
  if (picture) return plainPane(caption, picture, zoom);
  if (golden.golden.endsWith(".sound")) return soundGolden(caption, textOf(stored));
  return figure(styled("pre", "pane golden-text", textOf(stored)));
}

function otherGoldens(test) {
  const goldens = acceptedGoldens(test), zoom = goldens.length > 1 ? 1 : fittingZoom();
  return goldens.length > 0 &&
    [make("h3", {}, "Goldens"), styled("div", "panes", goldens.map((golden) => goldenFigure(test, golden, zoom)))];
}

/** Small pictures for a test's closed row. Another kind of golden has only its name there. */
function goldenPreviews(test) {
  const goldens = acceptedGoldens(test), more = goldens.length - PREVIEWS_SHOWN;
  if (!goldens.length) return false;
  const preview = (golden) => {
    const picture = pictureOf(test, golden.golden);
    return picture ? Object.assign(image(picture, golden.name, 1), { title: golden.name }) : styled("span", "chip", golden.name);
  };
  const previews = styled("span", "previews");
  return whenSeen(previews, () =>
    previews.append(...goldens.slice(0, PREVIEWS_SHOWN).map(preview), more > 0 ? `and ${more} more` : ""));
}
