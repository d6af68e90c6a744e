// JavaScript's engine, inside the sandbox: the program runs in this very worker, on the browser's own engine.
import { inspect } from "node-inspect-extracted";
import { provideDialog } from "../../record/javascript/dialogs.ts";
import { HOOKS } from "../../record/javascript/plan.ts";
import { EMPTY } from "../../record/javascript/probe/model.ts";
import { Probe } from "../../record/javascript/probe/probe.ts";
import { type Callable, defineHidden, global, isObject } from "../../record/javascript/probe/safe.ts";
import { reportOf } from "../../record/javascript/report.ts";
import { mendStacks } from "../../record/javascript/stacks.ts";
import { DEFAULT_LIMITS } from "../../record/limits.ts";
import { MEGABYTE } from "../../source/figure.ts";
import type { End } from "../../trace/ops.ts";
import { type Job, STOPPED_STATUS } from "../sandbox/protocol.ts";
import { type Host, serve } from "../sandbox/serve.ts";
import { installConsole, type Print } from "./console.ts";
import { ENGINE } from "./engine.ts";
import { Outlet } from "./outlet.ts";
import { NO_REACT } from "./project.ts";
import { seedRandom, Tasks, watchProxies } from "./realm.ts";
import { Stacks } from "./stacks.ts";
import { Tabs } from "./tabs.ts";

const later = queueMicrotask;

/** The little of Node's `process` that small programs use. */
function processFor(job: Job, probe: Probe, print: Print, exit: (status: number) => never): object {
  const stream = (name: "stdout" | "stderr"): object => ({
    write: (text: unknown) => {
      print(name, `${text as string}`);
      return true;
    },
  });
  const nextTick = (callback: Callable, ...args: unknown[]): void => later(() => callback(...args));
  probe.queues.add(nextTick, "nextTick");
  return {
    argv: ["node", job.entry],
    env: {},
    stdout: stream("stdout"),
    stderr: stream("stderr"),
    nextTick,
    exit: (status = 0) => exit(status),
  };
}

function record(job: Job, host: Host, done: (end: End) => void): void {
  const outlet = new Outlet(host.emit, (value) => probe.errors.mend(value, undefined));
  const finish = (end: End): void => {
    const close = (): void => {
      outlet.release(true);
      done(end);
    };
    // After an error the stack is empty, so there is time to learn the states of the promises that were printed.
    if (end.reason === "error") later(close);
    else close();
  };
  const halt = (reason: End["reason"], status: number): never => probe.halt({ op: "end", reason, status });
  const tasks = new Tasks(
    () => probe.close({ op: "end", reason: "finished", status: 0 }),
    (error) => fail(error, false),
  );
  let linesRead = 0;
  const readLine = (): string | null => {
    if (linesRead === job.input.length) {
      probe.writer.flush();
      outlet.release(true);
      host.askForInput();
      halt("stopped", STOPPED_STATUS);
    }
    const line = job.input[linesRead++] ?? null;
    if (line !== null) probe.input(line);
    return line;
  };
  const probe: Probe = new Probe({
    ...{
      engine: "the browser's JavaScript",
      maxSteps: job.maxSteps,
      maxOutput: DEFAULT_LIMITS.maxOutput * MEGABYTE,
      pace: undefined,
      stop: finish,
    },
    emit: (chunk) => outlet.emit(chunk),
    isProxy: watchProxies(),
    meet: ENGINE === "V8" ? undefined : (object, place) => stacks.meet(object, place),
    imported: (from, specifier) => tabs.imported(from, specifier),
    provide(name) {
      if (name === "process")
        defineHidden(
          global,
          name,
          processFor(job, probe, print, (status) => halt("finished", status)),
        );
      else if (name === "global") defineHidden(global, name, global);
      else provideDialog(name, { write: (text) => print("stdout", text), readLine });
    },
  });
  const print = outlet.printer(probe);
  const stacks = new Stacks(probe);
  const tabs = new Tabs(probe, job.files, job.entry, tasks);
  const fail = (error: unknown, isRejection: boolean): void => {
    if (probe.isOver) return;
    probe.errors.uncaught(error, isRejection);
    print(
      "stderr",
      reportOf(probe, tabs, error, isRejection, (value) => inspect(value, { depth: 5 })),
    );
    if (isObject(error) && probe.errors.refusedNames.get(error) === "React") print("stderr", `\n${NO_REACT}\n`);
    probe.close({ op: "end", reason: "error", status: 1 });
  };

  // WebKit keeps the error itself from a `data:` worker's listener, but the probe has seen it leave the last function.
  const withheld = ({ message }: ErrorEvent): unknown =>
    probe.errors.current === EMPTY ? message : probe.errors.current;
  addEventListener("error", (event) => {
    event.preventDefault();
    fail(event.error === null ? withheld(event) : event.error, false);
  });
  addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    fail(event.reason, true);
  });
  defineHidden(global, HOOKS, probe.sites);
  installConsole(print, () => stacks.frames());
  seedRandom(probe, job.seed);
  probe.install();
  probe.heap.kinds.libraries.set(global.console as object, "console");
  const scripts = tabs.scriptsOf(job.entry);
  if (ENGINE === "V8") mendStacks(probe, tabs.loaded, (file) => !tabs.loaded.has(file));
  else stacks.install();

  // Each script has a task of its own, as in a page. Those after a module wait for it.
  const runFrom = (index: number): void => {
    if (index === scripts.length) return tasks.check();
    const next = (): void => tasks.soon(() => runFrom(index + 1));
    try {
      const loading = scripts[index]!() as Promise<unknown> | undefined;
      if (loading) tasks.during(loading.then(next, (error: unknown) => fail(error, true)));
      else next();
    } catch (error) {
      fail(error, false);
    }
  };
  tasks.soon(() => runFrom(0));
}

serve({ start: () => (job, host) => new Promise((done) => record(job, host, done)) });
