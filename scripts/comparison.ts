// Records the course's comparison of four languages, so that the page can show it without any of their engines.
// Run it after a change to examples/passing/, to a recorder or to the trace format. It needs GCC and GDB.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { recordProgram } from "../src/record/program.ts";
import type { Language } from "../src/source/language.ts";
import { packTrace } from "../src/trace/file.ts";
import { Trace } from "../src/trace/trace.ts";
import { readCourse, tracePath } from "./course.ts";

for (const { id, languages, isCompared } of readCourse().flatMap(({ examples }) => examples)) {
  for (const [language, { files }] of isCompared ? Object.entries(languages) : []) {
    const trace = new Trace();
    const options = { cwd: join("examples", id), input: "", onOutput: (): void => {} };
    const { status } = await recordProgram(files[0]!.path, language as Language, options, (chunk) =>
      trace.append(chunk),
    );
    if (status !== 0) throw new Error(`${id} in ${language} ended with status ${status}`);
    trace.tape.load();
    writeFileSync(tracePath(id, language), packTrace(trace));
    console.log(tracePath(id, language));
  }
}
