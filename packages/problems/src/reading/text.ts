import { Place } from "../place.js";
import { NotJson, parseJson } from "./json.js";
import { problemLimits, type Tree, TreeBuilder } from "./tree.js";

/** Reads JSON or YAML, whatever the file is called. */
export async function parseText(text: string, file: string, numbered = true): Promise<Tree> {
  const json = parseJson(text, new TreeBuilder(text, file, numbered));
  if (!(json instanceof NotJson)) return json;
  const meantAsJson = /^\s*\{\s*"/.test(text) || (/\.json[c5]?$/i.test(file) && !/^\s*[\w#-]/.test(text));
  if (text.length > problemLimits.yamlCharacters) {
    const cause = `the file is too large: YAML may have ${problemLimits.yamlCharacters} characters; JSON may be longer`;
    throw meantAsJson ? json.error : new Place({ file }).error(cause);
  }
  const { parseYaml } = await import("./yaml.js");
  try {
    return parseYaml(text, file, numbered);
  } catch (error) {
    throw meantAsJson && error instanceof RangeError ? json.error : error;
  }
}
