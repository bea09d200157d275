// The files that a test has in the page, and the views of its pictures.
"use strict";
/* global make, styled, choices */
/* exported storedFile, bytesOf, pictureOf, pixelWidth, fittingZoom, image, plainPane, comparison */

const PNG_START = "iVBORw0KGg"; // in Base64
const PNG_WIDTH_OFFSET = 16, PNG_HEIGHT_OFFSET = 20;
const WIDTH_FOR_DOUBLE_SIZE = 600;

/** The content of the file in Base64, or false if the report lacks it. */
const storedFile = (test, path) =>
  Object.prototype.hasOwnProperty.call(test.files, path) && document.getElementById(test.files[path]).text;

const bytesOf = (base64) => Uint8Array.from(atob(base64), (c) => c.charCodeAt(0));

/** The data and size of a PNG file, or null if the report lacks it. */
function pictureOf(test, path) {
  const stored = storedFile(test, path);
  if (!stored || !stored.startsWith(PNG_START)) return null;
  const header = new DataView(bytesOf(stored.slice(0, 32)).buffer);
  return { src: "data:image/png;base64," + stored, width: header.getUint32(PNG_WIDTH_OFFSET),
    height: header.getUint32(PNG_HEIGHT_OFFSET) };
}

// The pixels of a 512-wide mode are half as wide as they are high.
const pixelWidth = (picture) => (picture.width >= 512 ? 0.5 : 1);

const fittingZoom = () => (innerWidth < WIDTH_FOR_DOUBLE_SIZE ? 1 : 2);

function image(picture, alt, zoom) {
  return make("img", { src: picture.src, alt, draggable: false, width: picture.width * pixelWidth(picture) * zoom,
    height: picture.height * zoom });
}

/** The caption shows which pixel is under the pointer, which helps to write a region or a mask. */
function pane(caption, content, picture, zoom, below) {
  const position = make("span");
  content.addEventListener("pointermove", (event) => {
    const box = content.getBoundingClientRect();
    const x = (event.clientX - box.left) / zoom / pixelWidth(picture), y = (event.clientY - box.top) / zoom;
    position.textContent = `x ${Math.floor(x)}, y ${Math.floor(y)}`;
  });
  content.addEventListener("pointerleave", () => (position.textContent = ""));
  return make("figure", {}, make("figcaption", {}, caption, position), styled("div", "pane", content), below);
}

const plainPane = (caption, picture, zoom) => picture && pane(caption, image(picture, caption, zoom), picture, zoom);

function sliderPane(expected, actual, zoom) {
  const over = image(expected, "Expected", zoom), divider = styled("div", "divider");
  const stack = styled("div", "stack", image(actual, "Actual", zoom), over, divider);
  const range = make("input", { type: "range", value: 50, step: "any", ariaLabel: "Expected against actual" });
  range.oninput = () => {
    over.style.clipPath = `inset(0 ${100 - range.value}% 0 0)`;
    divider.style.left = range.value + "%";
  };
  stack.onpointerdown = stack.onpointermove = (event) => {
    const box = stack.getBoundingClientRect();
    if (event.buttons) range.value = (100 * (event.clientX - box.left)) / box.width;
    range.oninput();
  };
  range.oninput();
  return pane("Expected ◂ ▸ Actual", stack, actual, zoom, range);
}

function scrollTogether(panes) {
  for (const moved of panes) {
    moved.onscroll = () => {
      for (const other of panes) {
        if (other !== moved) other.scrollTo(moved.scrollLeft, moved.scrollTop);
      }
    };
  }
}

function comparison(expected, actual, diff) {
  const panes = styled("div", "panes"), view = { slider: false, zoom: 1 };
  const show = (change) => {
    const { slider, zoom } = Object.assign(view, change);
    const pair = slider ? [sliderPane(expected, actual, zoom)]
      : [plainPane("Expected", expected, zoom), plainPane("Actual", actual, zoom)];
    panes.replaceChildren(...pair, plainPane("Difference", diff, zoom));
    scrollTogether(panes.querySelectorAll(".pane"));
  };
  const modes = choices([["Slider", true], ["Side by side", false]], true, (slider) => show({ slider }));
  const zooms = choices([1, 2, 4, 8].map((zoom) => [zoom + "×", zoom]), fittingZoom(), (zoom) => show({ zoom }));
  return [styled("div", "top", styled("div", "choices", modes), styled("div", "choices", zooms)), panes];
}
