// Packs a table and its touch-up lines into the part of an address after `#`, which no server is sent.

/** @import { StandaloneTable } from "./protocol" */

/** The version of the format. Links are kept for years, so a new format needs a new mark, and this one must stay readable. */
const MARK = "#1.";
/** A link may unpack to at most this many bytes, so that a hostile one cannot exhaust the memory. */
const MOST_BYTES = 32 << 20;

/**
 * @param {StandaloneTable} table
 * @param {string[]} lines
 */
export async function encode(table, lines) {
  const packed = new Blob([JSON.stringify({ sheet: table, lines })])
    .stream()
    .pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return MARK + text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/**
 * Unpacks a link, and throws if it is not one that `encode` made.
 * @param {string} hash
 * @returns {Promise<{ table: StandaloneTable, lines: string[] }>}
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
  const { sheet: table, lines } = await new Response(
    packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit),
  ).json();
  const { objects, attributes, rows, options, tex } = table;
  const areTexts = (/** @type {unknown} */ list) =>
    Array.isArray(list) && list.every((own) => typeof own === "string");
  const isWhole =
    [objects, attributes, rows, options, lines].every(areTexts) && rows.length === objects.length;
  if (!hash.startsWith(MARK) || !isWhole) throw new TypeError("the link holds no table");
  return { table: { objects, attributes, rows, options, tex: tex === true }, lines };
}
