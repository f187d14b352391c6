/** A problem file, and the files that it may name: geometries and measurements. */
export interface Project {
  readonly name: string;
  readonly text: string;
  /** By file name. A page has no folders, so those in a path are ignored. */
  readonly inputs: ReadonlyMap<string, Uint8Array>;
}

export interface NamedFile {
  readonly name: string;
  readonly chunks: readonly Uint8Array[];
}

export const baseName = (path: string): string => path.replace(/^.*[\\/]/s, "");
export const stemOf = (name: string): string => name.replace(/(?<=.)\.[^.]*$/, "");

/** Whether a problem's text has this file name, outside its comments. */
export const mentions = (text: string, file: string): boolean =>
  text
    .replace(/^\s*#.*$/gm, "")
    .split(JSON.stringify(file).slice(1, -1))
    .slice(0, -1)
    .some((before) => /[\s"'/\\]$/.test(before));

export const equationOf = (text: string): string | undefined =>
  /\bequation"?\s*:\s*"?(?:.*?\btype"?\s*:\s*["']?)?([\w-]+)/s.exec(text.replace(/#.*$/gm, ""))?.[1];
