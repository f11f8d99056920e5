// The page's side of web/engine.

/**
 * Returns a function from a question to its answer.
 * @param {BufferSource} code
 * @param {(share: number) => void} progress
 */
export async function instantiate(code, progress) {
  const module = await WebAssembly.compile(code);
  /** @type {WebAssembly.Imports} */
  const imports = {};
  // The readers of workbooks import a clock and random numbers, which only writing would use.
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    (imports[from] ??= {})[name] = () => {
      throw new Error(`${name} is not provided`);
    };
  }
  const instance = await WebAssembly.instantiate(module, { ...imports, page: { progress } });
  const { memory, buffer, answer } =
    /** @type {{ memory: WebAssembly.Memory, buffer(length: number): number, answer(): number }} */ (
      instance.exports
    );
  // The memory may grow in the call, so it is looked up afterwards.
  const bytes = (/** @type {number} */ length) => {
    const start = buffer(length) >>> 0;
    return new Uint8Array(memory.buffer, start, length);
  };
  return (/** @type {object} */ question) => {
    const text = JSON.stringify(question, (_, value) => {
      if (value instanceof Uint8Array) return [...value];
      // Half of a surrogate pair is no UTF-8.
      return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
    });
    const encoded = new TextEncoder().encode(text);
    bytes(encoded.length).set(encoded);
    return JSON.parse(new TextDecoder().decode(bytes(answer())));
  };
}
