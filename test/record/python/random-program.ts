// Random Python programs, full of nested scopes, aliasing and mutation. Many of their statements fail, on purpose.
import fc from "fast-check";

const PRELUDE = `import collections, copy, functools, gc, heapq, operator
gc.disable()
class Box:
    shared = []
    def __init__(self, x):
        self.x = x
    def put(self, y):
        self.y = y
        return self
a, b, c, d = [1, 2], {"k": [3]}, Box([]), list(range(90))
f = g = lambda p=0, q=0: p
# From 3.12 a slice can be a key, and the snapshots may come from another version than the trace.
sliced = lambda p: None if isinstance(p, dict) else p`;

const STATEMENTS = `V = E|V = E|V = V = E|V, V = E, E|V, *V = E|del V|V += E|V.append(E)|V.append(E)|V.pop()|V.pop(0)
V.insert(I, E)|V.extend([E, E])|V.reverse()|V.sort()|V.clear()|V.remove(I)|V[I] = E|V[I] = E|V[K] = E|V[K] = E|del V[I]
del V[K]|V[I] += E|V[K] += [E]|sliced(V)[I:I] = [E]|V[I], V[I] = V[I], V[I]|V.x = E|V.y = E|V.x += [E]|del V.x|V.put(E)
V.shared.append(E)|V.shared += [E]|Box.shared = [E]|V.setdefault(K, []).append(E)|V.update({K: E})|V.pop(K, None)
V.popitem()|V[K].append(E)|V.add(I)|V.discard(I)|V.appendleft(E)|V.popleft()|V.rotate()|V.move_to_end(K)|V *= I
heapq.heappush(V, I)|operator.setitem(V, I, E)|setattr(V, "x", E)|list(map(list.reverse, [V, V]))|list.append(V, E)
functools.partial(V.append, E)()|vars(V)["y"] = E|globals()["N"] = E|exec("N = [1]", globals())|F(E)|V = F(E, E)
V = F(q=E)|V = F(*[E])|V = next(V)|V.send(E)|V = list(map(F, [E, E]))|V = F|F = V|V = sorted([2, 1], key=F)`.split(
  /[|\n]/,
);

const EXPRESSIONS =
  `V|V|V|V|V|V|I|"s"|None|[]|[E, E]|[E]|{K: E}|{K: E, K: E}|(E, E)|{I, I}|Box(E)|Box(E)|V[I]|V[K]|V.x|V[:]
copy.copy(V)|[V] * 2|[E for _i in range(2)]|[V for _i in range(2) if _i]|list(V for _i in range(2))|(lambda p=E: V)
(lambda p=0: V.append(p))|collections.deque([E], 3)|collections.defaultdict(list)|collections.OrderedDict({K: E, K: E})
F(E)|set(range(70))|dict.fromkeys(range(9))`.split(/[|\n]/);

export function randomProgram(seed: number, size: number): string {
  const choices = fc.sample(fc.nat(), { seed, numRuns: size * 200, unbiased: true });
  const pick = <T>(from: T[]): T => from[choices.pop()! % from.length];
  const lines = [PRELUDE];

  const expand = (template: string, depth: number): string =>
    template.replace(/\b[VEIKFN]\b/g, (hole) => {
      if (hole === "E") return expand(depth > 1 ? pick(["V", "I"]) : pick(EXPRESSIONS), depth + 1);
      if (hole === "I") return pick(["0", "1", "-1", "2"]);
      if (hole === "K") return pick(['"k"', '"k"', '"j"', "(1, 2)", "1", "1.0"]);
      return pick(hole === "F" ? ["f", "g"] : ["a", "b", "c", "d"]);
    });

  function block(indent: string, count: number, nesting: number): void {
    for (let made = 0; made < count; made++) {
      const form = nesting < 3 ? pick([...Array(14).fill("plain"), "def", "def", "generator", "for"]) : "plain";
      const inner = `${indent}    `;
      if (form === "plain") {
        lines.push(`${indent}try:`, inner + expand(pick(STATEMENTS), 0), `${indent}except Exception:`, `${inner}pass`);
      } else if (form === "for") {
        lines.push(indent + expand("for V in ([I], [I]):", 0));
        block(inner, 2, nesting + 1);
      } else {
        // A function calls only its own inner ones, so nothing recurses without end.
        lines.push(`${indent}def ${pick(["f", "g"])}(a=[], ${pick(["b", "q"])}=None):`);
        lines.push(inner + pick(["global c", "global d", "c = a", "d = [a]"]));
        lines.push(`${inner}f = g = lambda p=0, q=0: a`);
        lines.push(
          `${inner}def g(p=0, q=0):`,
          `${inner}    nonlocal a`,
          `${inner}    a = [p, a]`,
          `${inner}    return a`,
        );
        block(inner, 3, nesting + 1);
        if (form === "generator") {
          lines.push(`${inner}a = yield a`);
          block(inner, 1, 3);
        }
        lines.push(`${inner}return ${pick(["a", "f", "g", "[a, g]"])}`);
      }
    }
  }
  block("", size, 0);
  return `${lines.join("\n")}\n`;
}
