// Chapter 3 of the thesis repeats the tables of paper 011: its table 3.k is table k there.
import type { Paper } from "../tables/paper.js";
import thesis from "./010-montardini-2019.json" with { type: "json" };
import { paper as article } from "./011-montardini-2018.js";

const inChapter = <T>(tables: Readonly<Record<string, T>>): Record<string, T> =>
  Object.fromEntries(Object.entries(tables).map(([name, table]) => [name.replace("t", "t3."), table]));

export const paper: Paper = {
  published: { authors: thesis.authors, title: thesis.title, tables: inChapter(article.published.tables) },
  tables: inChapter(article.tables),
};
