import { QuestionError } from "../explain/dialect.ts";
import { SourceError } from "../source/error.ts";
import { TraceError } from "../trace/bytes.ts";
import { OutputError, visible } from "./terminal.ts";

/** The exit status of a command that could not do its job, unless the command sets its own. */
export const FAILED = 2;

/** A problem that the user can mend. Its message names the cause, and is shown without a stack trace. */
export class Failure extends Error {
  /** Without `status`, the command's own status for failures is used. */
  constructor(
    message: string,
    readonly status?: number,
  ) {
    super(message);
  }
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "part of the path is not a folder",
  EISDIR: "it is a folder, not a file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would pass the system's limit on size",
  ELOOP: "its links go round in a circle",
  ENAMETOOLONG: "the name is too long",
  EROFS: "the file system is read-only",
};

/** Rewords an error of `node:fs`, as in `cannot read a.py: no such file or folder`. */
export function fileFailure(verb: string, path: string, error: unknown): Failure {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new Failure(`cannot ${verb} ${path}: ${FILE_PROBLEMS[code] ?? message}`);
}

/** Writes one message to standard error. */
export function warn(message: string): void {
  process.stderr.write(`scopewalk: ${message.split("\n").map(visible).join("\n")}\n`);
}

/** Reports whatever a command threw, and returns the exit status. */
export function report(error: unknown, status: number): number {
  if (error instanceof OutputError) return report(fileFailure("write", "the result", error.cause), status);
  if ([Failure, SourceError, TraceError, QuestionError].some((kind) => error instanceof kind)) {
    warn((error as Error).message);
    return (error instanceof Failure ? error.status : undefined) ?? status;
  }
  const { message = String(error), stack } = error instanceof Error ? error : {};
  if (process.env.SCOPEWALK_DEBUG) warn(`internal error: ${stack ?? message}`);
  else warn(`internal error: ${message}\nThis is a bug in scopewalk. Set SCOPEWALK_DEBUG=1 to see where it happened.`);
  return status;
}
