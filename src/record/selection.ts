// Which files the user has asked to record or to leave out, whatever a recorder would choose by itself.
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import { RecordError, type RecordOptions } from "./recorder.ts";

type Selection = Required<Pick<RecordOptions, "include" | "exclude">>;

/** The same with real, absolute paths. One that does not exist is a mistake, which would otherwise pass in silence. */
export function resolveSelection({ include = [], exclude = [], cwd = "" }: RecordOptions): Selection {
  const real = (flag: string, path: string): string => {
    try {
      return realpathSync(resolve(cwd, path));
    } catch {
      throw new RecordError(`cannot ${flag} ${path}: there is no such file or folder`);
    }
  };
  const selection = {
    include: include.map((path) => real("include", path)),
    exclude: exclude.map((path) => real("exclude", path)),
  };
  const both = include.find((_, index) => selection.exclude.includes(selection.include[index]!));
  if (both !== undefined) throw new RecordError(`cannot both include and exclude ${both}`);
  return selection;
}
