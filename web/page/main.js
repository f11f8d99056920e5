// The editor: the buttons and messages that both hosts share. The host is a document behind
// `dimtex edit`, or a standalone table with the engine in a worker.

/** @import { HighlightScope } from "./protocol" */
import { button, find, html, newButton, part } from "./dom.js";
import { download } from "./download.js";
import { inspect } from "./inspector.js";
import { listenToKeys } from "./keys.js";
import { copy, problemItem, toast } from "./problems.js";
import { Session } from "./session.js";
import { Stage } from "./stage.js";

/** The progress bar appears only after this many milliseconds, so that short work does not flicker. */
const PROGRESS_DELAY = 250;
/** @type {HighlightScope[]} */
const SCOPES = ["node", "up", "down"];

const host = await (document.body.dataset.host === "document"
  ? import("./document.js")
  : import("./standalone.js"));
const session = new Session(host.engine);
const stage = new Stage(session);
let [turn, busyTimer] = [0, 0];

/** @type {Record<string, (drawing: NonNullable<Session["drawing"]>) => unknown>} */
const forDrawings = {
  mirror: () => session.edit({ do: "mirror" }),
  another: () => session.edit({ do: "another", turn: turn++ }),
  tikz: ({ tikz }) => copy(tikz, "Copied. It needs only `\\usepackage{tikz}`."),
  block: ({ block }) =>
    copy(block, "Copied. It needs `\\usepackage{dimtex}`, and a run of dimtex."),
  svg: () => download(session, "svg"),
  png: () => download(session, "png"),
  pdf: () => download(session, "pdf"),
  smaller: () => stage.view.zoom(0.8),
  larger: () => stage.view.zoom(1.25),
  fit: () => stage.view.fit(),
};
for (const [id, action] of Object.entries(forDrawings)) {
  button(id).onclick = () => session.drawing && action(session.drawing);
}
for (const scope of SCOPES) button(`mark-${scope}`).onclick = () => highlight(scope);
button("reset").onclick = () => session.edit({ do: "reset" });
button("undo").onclick = () => session.travel(-1);
button("redo").onclick = () => session.travel(1);
button("stop").onclick = () => session.stop();
button("help").onclick = () => find("manual", HTMLDialogElement).showModal();

/** @param {HighlightScope} scope */
function highlight(scope) {
  const [node, colour] = [
    stage.chosenNode,
    document.querySelector("#colours :checked")?.getAttribute("value"),
  ];
  if (node === null || !colour) toast("choose a node first");
  else session.edit({ do: "highlight", node, colour, reach: scope });
}

function showProgress() {
  part("stage").ariaBusy = String(session.pending > 0);
  if (session.pending) {
    busyTimer ||= setTimeout(() => (part("busy").hidden = false), PROGRESS_DELAY);
  } else {
    clearTimeout(busyTimer);
    [busyTimer, part("busy").hidden] = [0, true];
  }
}

/** The elements that are shown in place of a missing drawing. @param {boolean} hasErrors */
function placeholder(hasErrors) {
  const say = (/** @type {string} */ text) => html("p", {}, text);
  if (session.failure === "stopped")
    return [say("Stopped."), newButton("Draw it", () => session.refresh())];
  if (hasErrors) return [say("This cannot be drawn yet. See below.")];
  return [
    say(
      session.shown
        ? "This block prints a table or a list, so there is nothing to drag."
        : "The document has no context blocks yet.",
    ),
  ];
}

function update() {
  const { drawing, shown, failure, history, pending } = session;
  for (const id of [...Object.keys(forDrawings), ...SCOPES.map((scope) => `mark-${scope}`)])
    button(id).disabled = !drawing;
  button("reset").disabled = !shown?.lines.some((line) => !/^\\edge\b/.test(line));
  button("undo").disabled = !history.has(-1);
  button("redo").disabled = !history.has(1);
  showProgress();
  const problems = [
    ...(failure && failure !== "stopped" ? [failure] : []),
    ...(shown?.problems ?? []),
    ...session.problems,
  ];
  const items = problems.map(problemItem);
  // An unchanged list is left alone, because a screen reader would read it out again.
  if (items.map((item) => item.textContent).join("") !== part("problems").textContent)
    part("problems").replaceChildren(...items);
  part("placeholder").hidden = drawing !== null || pending > 0;
  part("placeholder").replaceChildren(...placeholder(problems.some((problem) => problem.error)));
}

session.addEventListener("change", update);
stage.addEventListener("point", () => inspect(stage));
listenToKeys(stage);
host.start(session, stage);
