// Which objects are worth telling of when they are shared.
import type { ObjectNode } from "../../trace/ops.ts";
import type { State } from "../../trace/state.ts";
import { nodeOf } from "../../trace/values.ts";
import { objectOf } from "../scene.ts";
import { sourceLine } from "../source.ts";
import { isArray } from "./arrays/buffers.ts";

/** How many of the values in a tuple, and in the tuples inside it, are looked at. */
const MOST_PARTS = 64;

/** Types that show nothing inside, and are code or constants. */
const CONSTANTS = new Set([
  ...["module", "method", "method_descriptor", "method-wrapper", "wrapper_descriptor", "code", "partial"],
  ...["property", "cached_property", "classmethod", "staticmethod", "_lru_cache_wrapper", "attrgetter", "itemgetter"],
  ...["object", "slice", "range", "Match", "Pattern", "NotImplementedType", "timezone", "ZoneInfo", "dtype", "ufunc"],
  ...["TypeVar", "TypeAliasType", "GenericAlias", "_GenericAlias", "UnionType", "_UnionGenericAlias", "_SpecialForm"],
]);

function isFrozenDataclass(state: State, node: number): boolean {
  const { trace } = state;
  const { block } = objectOf(trace, state.link(node, "class")) ?? {};
  if (!block) return false;
  const { file, line } = trace.block(block);
  return /^\s*@.*\bfrozen\s*=\s*True\b/.test(sourceLine(trace.file(file), line - 1));
}

/** Whether an object can itself change. Undefined if it cannot, though something in it might. */
function changesItself(state: State, node: number): boolean | undefined {
  if (state.trace.isScope(node)) return false;
  const { shape, type, base, name, frozen } = state.trace.node(node) as ObjectNode;
  if (frozen || (base === "dataclass" && isFrozenDataclass(state, node))) return undefined;
  // Any other type that has a summary is a value, such as a date or a `Decimal`.
  if (shape === "opaque") return isArray(state, node) || (!name && !CONSTANTS.has(type) && !state.summary(node));
  return shape !== "function" && shape !== "class" && base !== "enum" && base !== "exception";
}

/** A tuple counts if it holds something that can change. */
export function isChangeable(state: State, node: number): boolean {
  const own = changesItself(state, node);
  if (own !== undefined) return own;
  const frozen = new Set([node]);
  let room = MOST_PARTS;
  for (const each of frozen) {
    const parts = [
      ...state.fields(each, room).map(([, value]) => value),
      ...state.items(each, 0, room),
      ...state.entries(each, 0, room).map(({ key, value }) => value ?? key),
    ];
    for (const part of parts.map(nodeOf).filter(Boolean)) {
      const changes = changesItself(state, part);
      if (changes) return true;
      if (changes === undefined) frozen.add(part);
    }
    if ((room -= parts.length) <= 0) break;
  }
  return false;
}
