// Holds the trace of random array programs to what numpy, pandas and Python themselves say after each line.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { overlapOf } from "../../../src/explain/python/arrays/buffers.ts";
import { toText } from "../../../src/explain/sentence.ts";
import { tell } from "../../../src/explain/tell.ts";
import { nodeOf } from "../../../src/trace/values.ts";
import { slow } from "../../support/quick.ts";
import { recordIn, withProgram } from "../../support/record.ts";
import { need } from "../../support/tools.ts";

const NAMES = ["a", "b", "c", "d"];
const ROUNDS = Number(process.env.SCOPEWALK_SEEDS ?? 6);
const LINES_IN_ROUND = 14;

/** Unrecorded, and given no arguments, so that the probe has no reason to look at anything. */
const WITNESS = `
import json, sys
def parts(x):
    if isinstance(x, (pd.DataFrame, pd.Series)):
        return [block.values for block in x._mgr.blocks]
    return [np.asarray(x)]
def cells(x):
    if isinstance(x, pd.DataFrame):
        return [x._mgr.iget_values(at).tolist() for at in range(x.shape[1])]
    return parts(x)[0].tolist()
def witness():
    frame = sys._getframe(1)
    xs = [frame.f_globals[name] for name in ${JSON.stringify(NAMES)}]
    shared = [[any(np.shares_memory(p, q) for p in parts(x) for q in parts(y)) for y in xs] for x in xs]
    inner = [(len(x._mgr.blocks), sorted(getattr(x, "_item_cache", ()))) for x in xs if hasattr(x, "_mgr")]
    print(json.dumps({"line": frame.f_lineno - 1, "cells": [*map(cells, xs)], "shared": shared, "inner": inner}))
`;

// X and Y stand for variables, and N for a number that has not been used.
const KINDS = [
  {
    start: "a = np.arange(12).reshape(3, 4); b = a[1:]; c = a.T; d = np.arange(6).reshape(2, 3)",
    lines: [
      ...["X = Y[::2]", "X = Y[:, ::-1]", "X = Y[-1:, :2]", "X = Y.T", "X = Y[[0]]", "X = Y.copy()", "X = Y[:, -2:]"],
      ...["X = Y.reshape(1, -1)", "X = Y.ravel()[None]", "X = Y[Y >= Y.min()][None]", "X = np.flip(Y)"],
      ...["X[0, 0] = N", "X[-1] = N", "X += N", "X[:, -1] *= 2", "X[0][-1] = N", "X[X > 3] = N", "X.T[0] = N"],
      ...["X.fill(N)", "X[:, ::-1].sort()", "np.add(X, N, out=X)", "np.negative(X[:1], out=X[-1:])", "X[[0]][0] = N"],
      ...["np.copyto(X[:1], N)", "X.flat[-1] = N", "poke(X[::-1], N)", "np.put(X, 0, N)"],
    ],
  },
  {
    start: "a = pd.DataFrame({'p': [1, 2, 3], 'q': [4, 5, 6]}); b = a[:2]; c = a.copy(); d = a.iloc[1:]",
    lines: [
      ...["X = Y[:2]", "X = Y.copy()", "X = Y.copy(deep=False)", "X = Y[Y.p == Y.p]", "X = Y.iloc[::-1]", "X.values"],
      ...["X['p'] = N", "X['r'] = N", "X.iloc[0, 0] = N", "X.iat[-1, 1] = N", "X.loc[:, 'q'] += N", "X += N"],
      ...["X['q'].iloc[0] = N", "X.values[0, 0] = N", "X.p *= 2", "X.clip(3, 20, inplace=True)", "X.p.values[:] = N"],
      ...["X.sort_values('p', inplace=True)", "X['q'].replace(5, N, inplace=True)", "X[X.p > 1]['q'] = N"],
    ],
  },
  {
    start: "a = memoryview(bytearray(12)); b = a[2:]; c = memoryview(array.array('B', range(6))); d = c[::-1]",
    lines: ["X = Y[::2]", "X = Y[-3:]", "X = Y[::-1]", "X = Y[:4]", "X[0] = N", "X[-1] = N", "X[-1:][0] = N"],
  },
];

function randomProgram() {
  const numbers = fc.sample(fc.noBias(fc.nat(1 << 20)), {
    seed: 18,
    numRuns: 3 * KINDS.length * ROUNDS * LINES_IN_ROUND,
  });
  const pick = (list: string[]) => list[numbers.pop()! % list.length]!;
  const lines = KINDS.flatMap(({ start, lines }) =>
    Array.from({ length: ROUNDS }, () => [
      start,
      ...Array.from({ length: LINES_IN_ROUND }, (_, index) =>
        pick(lines)
          .replaceAll("X", pick(NAMES))
          .replaceAll("Y", pick(NAMES))
          .replace(/\bN\b/, String(30 + index)),
      ),
    ]).flat(),
  );
  return [
    "import array, warnings, numpy as np, pandas as pd",
    "warnings.simplefilter('always')",
    `exec(${JSON.stringify(WITNESS)})`,
    "def poke(part, number): part[0, 0] = number",
    ...lines.flatMap((line) => [line, "witness()"]),
    readFileSync(new URL("programs/undisturbed.py", import.meta.url), "utf8"),
  ].join("\n");
}

/** The numbers in a summary, nested as they are there. A frame's are by column. */
function cellsIn(summary: string) {
  const text = summary.replace(/^\w+\(|, index=.*|\)$/g, "").replace(/'\w': /g, "");
  return JSON.parse(text.replace("{", "[").replace("}", "]"));
}

test("contents, overlap, views and copies are true after each line, and the program is not disturbed", async () => {
  slow("importing pandas twice");
  const python = need("pandas");
  const source = randomProgram();
  const [plain, { trace, stdout, stderr }] = await withProgram(source, async (cwd, main) => [
    spawnSync(python, [main], { cwd, encoding: "utf8" }),
    // No sweep may make up for a write that was missed.
    await recordIn(cwd, main, { python, pace: "unswept" }),
  ]);
  expect(plain.status, plain.stderr).toBe(0);
  expect([stdout, stderr]).toEqual([plain.stdout, plain.stderr]);

  const lastStep = new Map<number, number>();
  for (let step = 1; step <= trace.stepCount; step++) lastStep.set(trace.site(trace.siteAt(step)).line, step);
  const facts = stdout.split("\n").flatMap((line) => (line.startsWith("{") ? [JSON.parse(line)] : []));
  expect(facts).toHaveLength(KINDS.length * ROUNDS * (LINES_IN_ROUND + 1));
  const lines = source.split("\n");
  const claims = { view: 0, copy: 0 };
  for (const { line, cells, shared } of facts) {
    const label = `line ${line}: ${lines
      .slice(Math.max(4, line - 9), line)
      .filter((text) => text !== "witness()")
      .join("; ")}`;
    const step = lastStep.get(line)!;
    const state = trace.stateAt(lastStep.get(line + 1)! - 1);
    const nodes = NAMES.map((name) => nodeOf(state.field(state.modules()[0]!, name)));
    expect(
      nodes.map((node) => cellsIn(state.summary(node)!)),
      label,
    ).toEqual(cells);
    const overlaps = nodes.map((one) => nodes.map((other) => one === other || overlapOf(state, one, other) === "yes"));
    expect(overlaps, label).toEqual(shared);
    const said = [...trace.events(step, step)].map((event) => toText(tell(trace, event).sentence)).join(" ");
    const [, target, view, copy] =
      /`(\w)` now names.*?It is a (?:view of `(\w)`|copy, and shares no memory with `(\w)`)/.exec(said) ?? [];
    if (!target || target === (view ?? copy)) continue;
    expect(shared[NAMES.indexOf(target)][NAMES.indexOf(view ?? copy)], `${label}: ${said}`).toBe(view !== undefined);
    claims[view ? "view" : "copy"]++;
  }
  expect(Math.min(claims.view, claims.copy)).toBeGreaterThan(ROUNDS / 2);
});
