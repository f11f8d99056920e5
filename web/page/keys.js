// The keyboard. Most keys press a button.

/** @import { Pair } from "./types" */
/** @import { Choice, Stage } from "./stage.js" */
import { ARROWS, button, isTyping } from "./dom.js";

/** @type {Record<string, string | undefined>} */
const BUTTONS = {
  m: "mirror",
  n: "another",
  r: "reset",
  h: "mark-node",
  u: "mark-up",
  d: "mark-down",
  "+": "larger",
  "=": "larger",
  "-": "smaller",
  0: "fit",
  "?": "help",
};

/** @param {Stage} stage */
export function listenToKeys(stage) {
  document.addEventListener("keydown", (event) => {
    if (!event.defaultPrevented && !document.querySelector("dialog[open]") && obey(stage, event))
      event.preventDefault();
  });
}

/**
 * Does what a key stands for, and returns whether it stood for anything.
 * @param {Stage} stage
 * @param {KeyboardEvent} event
 */
function obey(stage, { key, ctrlKey, metaKey, altKey, shiftKey, target }) {
  const [letter, { session }] = [key.toLowerCase(), stage];
  if ((ctrlKey || metaKey) && !altKey) {
    const id = { z: shiftKey ? "redo" : "undo", y: "redo", s: "save" }[letter];
    if (!id || (isTyping(target) && id !== "save")) return false;
    if (id === "save") button(id).click();
    else session.travel(id === "undo" ? -1 : 1);
    return true;
  }
  if (isTyping(target) || altKey) return false;
  const [id, arrow] = [BUTTONS[letter], ARROWS[key]];
  if (id) button(id).click();
  else if (arrow && (target === stage.canvas || target === document.body))
    (shiftKey ? move : travel)(stage, arrow);
  else if (letter === "l") chooseNextPart(stage);
  else if (letter === "c") chooseNextColour();
  else if (key === "Delete" || key === "Backspace") stage.freeLabel();
  else if (key !== "Escape") return false;
  else if (session.pending) session.stop();
  else if (!stage.cancel()) stage.choose(null);
  return true;
}

/**
 * Chooses the nearest node in a direction. Sideways, nodes on the same level are preferred, so that
 * the arrow keys reach every node.
 * @param {Stage} stage
 * @param {Pair} direction
 */
function travel(stage, [x, y]) {
  const [scene, from] = [stage.figure?.scene, stage.chosenNode];
  if (!scene) return;
  const nodes = scene.nodes.slice(0, scene.concepts.length);
  const costs = nodes.map(({ left, top }) => {
    if (from === null) return top;
    const [right, up] = [left - nodes[from].left, nodes[from].top - top];
    const [along, across] = [right * x + up * y, Math.abs(right * y + up * x)];
    return along > 0.01 ? along + across * (x ? 100 : 0.6) : Infinity;
  });
  const node = costs.reduce((best, cost, at) => (cost < costs[best] ? at : best), 0);
  if (costs[node] === Infinity) return;
  stage.choose({ node });
  stage.view.reveal(nodes[node]);
}

/**
 * Moves the chosen node or box one step in a direction, or the chosen label to the next side.
 * @param {Stage} stage
 * @param {Pair} direction
 */
function move({ choice, figure, session }, direction) {
  if (!choice || !figure) return;
  if (!("label" in choice)) return session.nudge(choice, direction);
  const label = figure.scene.labels[choice.label];
  const [home, { x, y, width, height }] = [figure.home(label), figure.bounds(label)];
  const now = [(x + width / 2 - home.left) / width, (home.top - y - height / 2) / height];
  const [across, up] = now.map((own, axis) =>
    Math.sign((Math.abs(own) > 0.35 ? Math.sign(own) : 0) + direction[axis]),
  );
  session.edit({ do: "place", ...choice, side: across || up ? [across, up] : direction });
}

/** The node whose labels and box the key L is cycling through. */
let origin = 0;

/** @param {Stage} stage */
function chooseNextPart(stage) {
  const { choice, figure } = stage;
  if (!choice || !figure) return;
  origin = stage.chosenNode ?? origin;
  const box = figure.scene.nested?.homes[origin];
  /** @type {Choice[]} */
  const parts = [{ node: origin }];
  figure.scene.labels.forEach(
    ({ node, boxed, is_node }, label) =>
      !is_node && node === (boxed ? box : origin) && parts.push({ label }),
  );
  if (box !== undefined) parts.push({ box });
  const at = parts.findIndex((own) => JSON.stringify(own) === JSON.stringify(choice));
  stage.choose(parts[(at + 1) % parts.length]);
}

function chooseNextColour() {
  const next =
    document.querySelector("#colours :checked + input") ?? document.querySelector("#colours input");
  if (next instanceof HTMLInputElement) next.checked = true;
}
