import { TraceError } from "../trace/bytes.ts";
import type { Trace } from "../trace/trace.ts";
import { c } from "./c/index.ts";
import type { Dialect } from "./dialect.ts";
import { javascript } from "./javascript/index.ts";
import { python } from "./python/index.ts";

const DIALECTS = new Map<string, Dialect>([
  ["python", python],
  ["javascript", javascript],
  ["c", c],
  ["cpp", c],
]);

export function dialectOf({ header }: Trace): Dialect {
  const dialect = DIALECTS.get(header.language);
  if (dialect) return dialect;
  throw new TraceError(`the trace's language is ${header.language}, which this scopewalk cannot explain: upgrade it`);
}
