// A link's fragment. It is a stored format, described in docs/sharing.md, and what it holds is a stranger's.
import type { View } from "../../diagram/index.ts";
import { fromBase64, toBase64 } from "../../export/base64.ts";
import { MEGABYTE } from "../../source/figure.ts";
import { isInput, isProgram, pathProblem, type Program } from "../app/workspace.ts";
import type { Job } from "../sandbox/protocol.ts";

/** How much of a bad name a message repeats. */
const QUOTED_LENGTH = 80;

export interface Link extends Partial<Pick<Job, "input" | "seed">> {
  program: Program;
  step?: number;
  view?: View;
  predict?: boolean;
}

const VERSION = 1;
/** As many files and bytes as the page opens, with room for JSON's escapes. */
const MOST_FILES = 200;
const MOST_BYTES = 10_000_000;
const DAMAGED = "it is damaged, or was cut short when it was copied. Ask for it again.";

async function pipe(bytes: Uint8Array<ArrayBuffer>, through: CompressionStream | DecompressionStream): Promise<Blob> {
  const parts: BlobPart[] = [];
  const reader = new Blob([bytes]).stream().pipeThrough(through).getReader();
  for (let size = 0, part = await reader.read(); !part.done; part = await reader.read()) {
    if ((size += part.value.length) > MOST_BYTES)
      throw new RangeError(`it holds more than ${MOST_BYTES / MEGABYTE} MB.`);
    parts.push(part.value);
  }
  return new Blob(parts);
}

/** The fragment, with its `#`. */
export async function encodeLink({ program: { files, entry }, ...rest }: Link): Promise<string> {
  const json = new TextEncoder().encode(JSON.stringify({ files, entry, ...rest }));
  const packed = await pipe(json, new CompressionStream("deflate"));
  const text = toBase64(new Uint8Array(await packed.arrayBuffer()));
  return `#v${VERSION}=${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

const isCount = (value: unknown, least = 0): value is number =>
  Number.isSafeInteger(value) && (value as number) >= least;
const isText = (value: unknown): value is string => typeof value === "string";

/** Keeps those fields of a view that are well formed. */
function readView(value: unknown): View {
  const { plain, shapes, hideCode, hidden, unfolded, selected, lookup } = Object(value) as Record<string, unknown>;
  const { node, name } = Object(selected) as Record<string, unknown>;
  const folds = Object.entries(Object(unfolded) as object).filter(([, times]) => isCount(times));
  return {
    ...(plain === "objects" && { plain }),
    ...(shapes === "boxes" && { shapes }),
    ...(hideCode === true && { hideCode }),
    ...(Array.isArray(hidden) && { hidden: hidden.filter(isText) }),
    ...(folds.length > 0 && { unfolded: Object.fromEntries(folds) }),
    ...(isCount(node, 1) && { selected: { node, ...(isText(name) && { name }) } }),
    ...(isCount(lookup) && { lookup }),
  };
}

/** Checks data that should be a link's. The files must be sound; any other field that is not is left out. */
export function readLink(data: unknown): Link {
  if (!isProgram(data)) throw new Error("it holds no program.");
  if (data.files.length > MOST_FILES) throw new Error(`it holds more than ${MOST_FILES} files.`);
  const files = data.files.map(({ path, text }) => ({ path, text: text.replace(/\r\n?/g, "\n") }));
  const misnamed = files.find(({ path }, index) => pathProblem(path, files.slice(0, index)));
  if (misnamed)
    throw new Error(`one of its files cannot be called ${JSON.stringify(misnamed.path.slice(0, QUOTED_LENGTH))}.`);
  const { input, seed, step, view, predict } = data as Program & Record<string, unknown>;
  return {
    program: { files, entry: data.entry },
    ...(isInput(input) && { input }),
    ...(isCount(seed) && seed < 2 ** 32 && { seed }),
    ...(isCount(step, 1) && { step }),
    view: readView(view),
    predict: predict === true,
  };
}

/** Throws an error whose message completes "Cannot open the link: ". */
export async function decodeLink(fragment: string): Promise<Link> {
  // A full stop or a bracket of the sentence around a link is often copied with it.
  const [, version, text] = /^#v(\d+)=([\w-]*)/.exec(fragment) ?? [];
  if (Number(version) > VERSION) {
    throw new Error(`it has format ${version}, and this page reads up to ${VERSION}. Open it in a newer scopewalk.`);
  }
  if (Number(version) !== VERSION) throw new Error(DAMAGED);
  let data: unknown;
  try {
    const bytes = fromBase64(text!.replaceAll("-", "+").replaceAll("_", "/"));
    data = JSON.parse(await (await pipe(bytes, new DecompressionStream("deflate"))).text());
  } catch (error) {
    throw error instanceof RangeError ? error : new Error(DAMAGED, { cause: error });
  }
  return readLink(data);
}
