// Closes a run by naming the tests that were left out, and why.
import type { Reporter, TestModule } from "vitest/node";
import { SLOW_FILES } from "./slow-files.ts";

export class LeftOutReporter implements Reporter {
  constructor(private readonly mode: string) {}

  onTestRunEnd(modules: readonly TestModule[]) {
    const countsByReason = new Map<string, Map<string, number>>();
    for (const module of modules) {
      for (const test of module.children.allTests("skipped")) {
        const result = test.result();
        // A test that a filter on the command line passed over has no note.
        if (result.state !== "skipped" || !result.note) continue;
        const counts = countsByReason.get(result.note) ?? new Map<string, number>();
        counts.set(module.relativeModuleId, (counts.get(module.relativeModuleId) ?? 0) + 1);
        countsByReason.set(result.note, counts);
      }
    }
    if (this.mode !== "engines")
      console.log("`npm run test:engines` repeats tests on other Nodes, the embedded Python, Firefox and WebKit.");
    if (this.mode === "quick") console.log(["Left out, as slow throughout:", ...SLOW_FILES].join("\n  "));
    for (const [reason, counts] of countsByReason) {
      console.log(`Left out, because ${reason}:`);
      for (const [file, count] of counts) console.log(`  ${count} ${count === 1 ? "test" : "tests"} in ${file}`);
    }
  }
}
