// Saves the figure that is shown as a picture.

/** @import { Session } from "./session.js" */
import { html } from "./dom.js";
import { asProblem, notice } from "./problems.js";

/** The static page offers only SVG, because the WebAssembly has no room for PNG and PDF. */
const MEDIA_TYPES = { svg: "image/svg+xml", png: "image/png", pdf: "application/pdf" };

/**
 * @param {Session} session
 * @param {keyof typeof MEDIA_TYPES} format
 */
export async function download({ engine, shown, downloadSource }, format) {
  if (!shown || !downloadSource) return;
  const { name, ...which } = downloadSource();
  try {
    const { bytes, problems } = await engine.ask("picture", {
      ...which,
      lines: shown.lines,
      format,
    });
    const file = new Blob([new Uint8Array(bytes)], { type: MEDIA_TYPES[format] });
    const href = URL.createObjectURL(file);
    html("a", { href, download: `${name ?? "lattice"}.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
    if (problems.length) notice(problems);
  } catch (error) {
    notice([asProblem(error)]);
  }
}
