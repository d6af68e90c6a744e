// Reads the course: the texts in examples/course.json, and the programs in each example's folder.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import type { Chapter, Version } from "../src/course/course.ts";
import { languageOfPath } from "../src/source/language.ts";

function filesOf(id: string, language: string): Version["files"] {
  const folder = join("examples", id);
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll(sep, "/"))
    .filter((path) => languageOfPath(path) === language)
    .sort();
  const main = paths.find((path) => /^main\.\w+$/.test(path));
  if (!main) throw new Error(`${folder} has no main file in ${language}`);
  return [...new Set([main, ...paths])].map((path) => ({ path, text: readFileSync(join(folder, path), "utf8") }));
}

export const tracePath = (id: string, language: string): string => join("examples", id, `${language}.trace`);

export function readCourse(): Chapter[] {
  const chapters = JSON.parse(readFileSync("examples/course.json", "utf8")) as Chapter[];
  for (const { id, languages } of chapters.flatMap(({ examples }) => examples)) {
    for (const [language, version] of Object.entries(languages)) {
      version.files = filesOf(id, language);
      if (existsSync(tracePath(id, language))) version.trace = readFileSync(tracePath(id, language), "base64");
    }
  }
  return chapters;
}
