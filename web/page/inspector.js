// The panel that describes the concept or the element under the pointer.

/** @import { SceneMembers, SceneRun } from "./protocol" */
/** @import { Stage } from "./stage.js" */
import { counted, html, part } from "./dom.js";

/** @param {SceneRun} run */
function piece({ text, italic, bold, rise }) {
  const element = html(rise > 0 ? "sup" : rise < 0 ? "sub" : "span", {}, text);
  Object.assign(element.style, {
    fontStyle: italic ? "italic" : "",
    fontWeight: bold ? "bold" : "",
  });
  return element;
}

/**
 * @param {string} title
 * @param {string} side
 * @param {SceneMembers} members
 * @param {string} beyond
 */
function section(title, side, { count, names }, beyond) {
  const listed = names.flatMap((runs, at) => [at ? ", " : "", ...runs.map(piece)]);
  const more = count > names.length ? ` and ${count - names.length} more` : count ? "" : "∅";
  const heading = html("h2", { class: side }, title);
  return html(
    "div",
    {},
    heading,
    html("p", { class: "names" }, ...listed, more),
    html("p", { class: "quiet" }, beyond),
  );
}

/** @param {Stage} stage */
export function inspect({ figure, pointedNode }) {
  if (!figure) return part("concept").replaceChildren();
  const { concepts, covers, size: printed, font_size, is_order } = figure.scene;
  const noun = is_order ? "element" : "concept";
  if (pointedNode === null) {
    const advice = [
      `It prints at ${printed.join(" × ")} mm${figure.labels.length ? `, in ${font_size} pt` : ""}.`,
      `Point at a node to see ${is_order ? "what lies above and below it" : "its extent and intent"}.`,
      figure.scene.labels.every((label) => label.is_node)
        ? "Drag a node to move it."
        : "Drag a node to move it, or a label to another side.",
    ];
    const size = html(
      "h2",
      {},
      `${counted(concepts.length, noun)}, ${counted(covers.length, "edge")}`,
    );
    return part("concept").replaceChildren(
      html("div", {}, size, ...advice.map((own) => html("p", { class: "quiet" }, own))),
    );
  }
  const [{ extent, intent }, [filter, ideal]] = [concepts[pointedNode], figure.around(pointedNode)];
  if (is_order) {
    return part("concept").replaceChildren(
      section(`Filter: ${counted(intent.count, noun)}`, "up", intent, "It, and all above it."),
      section(`Ideal: ${counted(extent.count, noun)}`, "down", extent, "It, and all below it."),
    );
  }
  part("concept").replaceChildren(
    section(
      `Intent: ${counted(intent.count, "attribute")}`,
      "up",
      intent,
      `Its filter has ${counted(filter.size, "concept")}.`,
    ),
    section(
      `Extent: ${counted(extent.count, "object")}`,
      "down",
      extent,
      `Its ideal has ${counted(ideal.size, "concept")}.`,
    ),
  );
}
