// What `--only` costs the code that it leaves out. Each workload times itself, by processor time, so that start-up does
// not count. It is called once from a recorded function first, so its functions have run in both of their bodies.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

const ROUNDS = 3;
const python = process.env.SCOPEWALK_PYTHONS?.split(delimiter)[0] || "python3";
const folder = mkdtempSync(join(tmpdir(), "scopewalk-"));
const traceFile = join(folder, "run.trace");

type Times = Record<string, number>;

const timesOf = ([command, ...args]: string[]): Times => JSON.parse(execFileSync(command!, args).toString()) as Times;

function compare(program: string, engine: string, ...flags: string[]): Record<string, number> {
  const path = `bench/workloads/${program}`;
  const recording = [
    process.execPath,
    "dist/scopewalk.js",
    "record",
    path,
    "-o",
    traceFile,
    "--only",
    "chosen",
    ...flags,
  ];
  const rounds = Array.from({ length: ROUNDS }, () => ({ plain: timesOf([engine, path]), only: timesOf(recording) }));
  const best = (kind: "plain" | "only", name: string): number => Math.min(...rounds.map((each) => each[kind][name]!));
  const ratios = Object.keys(rounds[0]!.plain).map((name): [string, number] => [
    name,
    Number((best("only", name) / best("plain", name)).toFixed(2)),
  ]);
  return { ...Object.fromEntries(ratios), "bytes of trace": statSync(traceFile).size };
}

try {
  console.log("Time outside the chosen function, as a multiple of the plain time. The target is 2.");
  console.table({
    "--python": compare("outside.py", python, "--python", python),
    JavaScript: compare("outside.js", process.execPath),
  });
} finally {
  rmSync(folder, { recursive: true });
}
