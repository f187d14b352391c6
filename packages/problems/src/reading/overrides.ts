import { Place, type Position, show } from "../place.js";
import { parseText } from "./text.js";
import { isMapping, problemLimits, type Tree } from "./tree.js";

const file = "--set";

/** The key that a section's one-word form stands for, so that `geometry.split=1` works on `geometry: ring.xml`. */
const shortForms = new Map([
  ["geometry", "file"],
  ["equation", "type"],
  ["assembly", "method"],
  ["solver", "method"],
]);

/** Applies `space.degree=4` or `boundary[0].on=[1, 2]` to a tree, in place. The value `null` removes a key. */
export async function applyOverride(tree: Tree, assignment: string): Promise<void> {
  const [, target = "", text = ""] = /^([^=]*)=(.*)$/s.exec(assignment) ?? [];
  const keys = target
    .trim()
    .replace(/\[(\d+)\]/g, ".$1")
    .split(".");
  if (keys.includes("") || text.trim() === "" || keys.length > problemLimits.nesting) {
    throw new Place({ file }).error(`expected KEY=VALUE, such as space.degree=4, found ${show(assignment)}`);
  }
  const entry = await parseValue(text.trim());
  let { value: holder, position } = tree as { value: Record<string, unknown>; position: Position };
  for (const [depth, key] of keys.entries()) {
    const place = new Place({ file }, keys.slice(0, depth + 1));
    if (key === "__proto__") throw place.error('unknown key "__proto__"');
    if (Array.isArray(holder) && !(/^(0|[1-9]\d*)$/.test(key) && Number(key) <= holder.length)) {
      throw place.error(`${keys[depth - 1]} is a list: expected a position from 0 to ${holder.length}`);
    }
    position.children ??= new Map();
    if (depth === keys.length - 1) {
      if (entry.value === null && !Array.isArray(holder)) delete holder[key];
      else holder[key] = entry.value;
      position.children.set(key, entry.position);
      return;
    }
    let next =
      (Object.hasOwn(holder, key) ? holder[key] : undefined) ?? (key === "boundary" || key === "probes" ? [] : {});
    const longForm = depth === 0 && shortForms.get(key);
    if (typeof next === "string" && longForm) next = { [longForm]: next };
    if (!isMapping(next) && !Array.isArray(next)) throw place.error(`this is ${show(next)}, which has no parts to set`);
    if (!position.children.has(key)) position.children.set(key, { file });
    holder[key] = next;
    [holder, position] = [next as Record<string, unknown>, position.children.get(key) as Position];
  }
}

/** A lone value cannot be mistaken for structure, so a formula needs no second pair of quotes here. */
async function parseValue(text: string): Promise<Tree> {
  const isYaml = /^[[{"']|^(true|false|null|~|[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?)$/i.test(text);
  return isYaml ? parseText(text, file, false) : { value: text, position: { file } };
}
