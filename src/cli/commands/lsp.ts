import { createConnection } from "vscode-languageserver/node";
import { serve } from "../../lsp/server.ts";
import { diskProject } from "../check/files.ts";

/** The connection keeps the process alive, and ends it when the editor says so or goes away. */
export async function run(): Promise<void> {
  serve(createConnection(process.stdin, process.stdout), diskProject);
}
