// The editor: the buttons and messages that both hosts share. The host is a document behind
// `dimtex edit`, or a sheet with the engine in a worker.

/** @import { Reach } from "./protocol" */
import { button, find, html, newButton, part } from "./dom.js";
import { download } from "./download.js";
import { inspect } from "./inspector.js";
import { listenToKeys } from "./keys.js";
import { copy, problemItem, toast } from "./problems.js";
import { Session } from "./session.js";
import { Stage } from "./stage.js";

/** Work that takes fewer milliseconds shows no progress. */
const PATIENCE = 250;
/** @type {Reach[]} */
const REACHES = ["node", "up", "down"];

const host = await (document.body.dataset.host === "paper"
  ? import("./paper.js")
  : import("./sheet.js"));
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
for (const reach of REACHES) button(`mark-${reach}`).onclick = () => highlight(reach);
button("reset").onclick = () => session.edit({ do: "reset" });
button("undo").onclick = () => session.travel(-1);
button("redo").onclick = () => session.travel(1);
button("stop").onclick = () => session.stop();
button("help").onclick = () => find("manual", HTMLDialogElement).showModal();

/** @param {Reach} reach */
function highlight(reach) {
  const [node, colour] = [
    stage.chosenNode,
    document.querySelector("#colours :checked")?.getAttribute("value"),
  ];
  if (node === null || !colour) toast("choose a node first");
  else session.edit({ do: "highlight", node, colour, reach });
}

function showProgress() {
  part("stage").ariaBusy = String(session.pending > 0);
  if (session.pending) {
    busyTimer ||= setTimeout(() => (part("busy").hidden = false), PATIENCE);
  } else {
    clearTimeout(busyTimer);
    [busyTimer, part("busy").hidden] = [0, true];
  }
}

/** What stands where there is no drawing. @param {boolean} hasErrors */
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
  for (const id of [...Object.keys(forDrawings), ...REACHES.map((reach) => `mark-${reach}`)])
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
  // A screen reader would read the same list out again.
  if (items.map((item) => item.textContent).join("") !== part("problems").textContent)
    part("problems").replaceChildren(...items);
  part("placeholder").hidden = drawing !== null || pending > 0;
  part("placeholder").replaceChildren(...placeholder(problems.some((problem) => problem.error)));
}

session.addEventListener("change", update);
stage.addEventListener("point", () => inspect(stage));
listenToKeys(stage);
host.start(session, stage);
