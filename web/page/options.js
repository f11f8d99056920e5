// The form for the options of a standalone table. Those without a control of their own share one text field.

/** @import { StandaloneTable } from "./protocol" */
import { find } from "./dom.js";

const form = find("options", HTMLFormElement);
const OWN_FIELDS = ["labels", "width"];

/** @param {string} name */
const field = (name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @param {StandaloneTable} table */
export function showOptions({ options, tex }) {
  const more = new Set(options);
  for (const name of OWN_FIELDS) {
    const option = options.find((own) => own.startsWith(`${name}=`)) ?? "";
    field(name).value = option.slice(name.length + 1).replace(/^reduced$/, "");
    more.delete(option);
  }
  [field("nested").checked, field("tex").checked] = [more.delete("nested=true"), tex];
  field("more").value = [...more].map((own) => own.replace(/=(.*,.*)/, "={$1}")).join(", ");
}

/** @param {(fields: Pick<StandaloneTable, "options" | "tex">) => void} change */
export function watchOptions(change) {
  form.onsubmit = (event) => event.preventDefault();
  form.onchange = () => {
    const own = OWN_FIELDS.filter((name) => field(name).value.trim()).map(
      (name) => `${name}=${field(name).value.trim()}`,
    );
    const more = (field("more").value.match(/(?:\{[^}]*\}|[^,])+/g) ?? []).map((text) =>
      text.trim().replace(/\s*=\s*\{(.*)\}$/, "=$1"),
    );
    const nested = field("nested").checked ? ["nested=true"] : [];
    change({ options: [...own, ...nested, ...more.filter(Boolean)], tex: field("tex").checked });
  };
}
