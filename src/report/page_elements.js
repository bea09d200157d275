// Helpers that build elements. Users' text only ever becomes text nodes.
"use strict";
/* exported make, styled, counted, choices, groupBy, whenSeen */

/** A child may be a node, a string, a list of children, or false for none. */
function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

const styled = (tag, className, ...children) => make(tag, { className }, children);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Buttons of which one is pressed. `options` has a label and a value for each. */
function choices(options, chosen, choose) {
  const buttons = options.map(([label, value]) => make("button", { type: "button", onclick: () => press(value) }, label));
  function press(value) {
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", options[i][1] === value));
    choose(value);
  }
  press(chosen);
  return buttons;
}

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(keyOf(item))) groups.set(keyOf(item), []);
    groups.get(keyOf(item)).push(item);
  }
  return groups;
}

const sightings = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    sightings.unobserve(target);
    target.fillIn();
  }
}, { rootMargin: "600px" });

/** Calls `fillIn` when the node first comes near the view, so that a large run opens at once. Returns the node. */
function whenSeen(node, fillIn) {
  sightings.observe(Object.assign(node, { fillIn }));
  return node;
}
