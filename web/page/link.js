// The work as the part of an address after `#`, which no server is sent.

/** @import { Sheet } from "./protocol" */

/** Links are kept for years: another format needs another mark, and this one must stay readable. */
const MARK = "#1.";
const MOST_BYTES = 32 << 20;

/**
 * @param {Sheet} sheet
 * @param {string[]} lines
 */
export async function encode(sheet, lines) {
  const packed = new Blob([JSON.stringify({ sheet, lines })])
    .stream()
    .pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return MARK + text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * Throws if it is not what `encode` makes.
 * @param {string} hash
 * @returns {Promise<{ sheet: Sheet, lines: string[] }>}
 */
export async function decode(hash) {
  const text = atob(hash.slice(MARK.length).replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const limit = new TransformStream({
    transform(chunk, next) {
      if ((size += chunk.length) > MOST_BYTES) throw new RangeError("the link holds too much");
      next.enqueue(chunk);
    },
  });
  const packed = new Blob([Uint8Array.from(text, (own) => own.charCodeAt(0))]).stream();
  const { sheet, lines } = await new Response(
    packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit),
  ).json();
  const { objects, attributes, rows, options, tex } = sheet;
  const areTexts = (/** @type {unknown} */ list) =>
    Array.isArray(list) && list.every((own) => typeof own === "string");
  const isWhole =
    [objects, attributes, rows, options, lines].every(areTexts) && rows.length === objects.length;
  if (!hash.startsWith(MARK) || !isWhole) throw new TypeError("the link holds no table");
  return { sheet: { objects, attributes, rows, options, tex: tex === true }, lines };
}
