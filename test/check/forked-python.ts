// Runs Python programs through fork_server.py, one at a time.
import { spawn } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";

const SERVER = fileURLToPath(new URL("fork_server.py", import.meta.url));

/** Test files share it. It ends when its input does, with the process that runs them. */
let server;

function start(python: string, flags: string[]) {
  const child = spawn(python, [...flags, SERVER], { stdio: ["pipe", "pipe", "inherit"] });
  return {
    input: child.stdin,
    answers: createInterface(child.stdout)[Symbol.asyncIterator](),
  };
}

function take(path: string) {
  const text = readFileSync(path, "utf8");
  rmSync(path);
  return text;
}

export async function runForked(python: string, flags: string[], folder: string, main: string) {
  server ??= start(python, flags);
  // Beside the folder, so that the program does not see them.
  const stdout = `${folder}.stdout`;
  const stderr = `${folder}.stderr`;
  server.input.write(`${[folder, main, stdout, stderr].join("\t")}\n`);
  // Answers come in the order of the requests, and so do the results of `next`.
  const answer = await server.answers.next();
  if (answer.done) throw new Error(`The fork server ended before it ran ${main}.`);
  return { status: Number(answer.value), stdout: take(stdout), stderr: take(stderr) };
}
