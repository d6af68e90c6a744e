// Which functions a file's JSX calls, by its tsconfig.json and its own comments.
import { HOOKS } from "../../plan.ts";
import type { CompilerOptions } from "../options.ts";

/** The variables for the modules that the automatic runtime imports by itself. */
export const JSX_RUNTIME = `${HOOKS}jsx`;
export const JSX_PACKAGE = `${HOOKS}jsxPackage`;

export interface JsxSettings {
  isAutomatic: boolean;
  isDevelopment: boolean;
  /** Of the classic runtime, as code. */
  factory: string;
  fragment: string;
  /** The module for each of the two variables. */
  modules: Record<string, string>;
}

const DOTTED_NAME = /^[\p{ID_Start}$_][\p{ID_Continue}$.]*$/u;

export function jsxSettings(text: string, tsconfig: CompilerOptions): JsxSettings {
  const pragma = (name: string): string | undefined =>
    new RegExp(String.raw`(?:/\*|//|^\s*\*).*?@${name}[ \t]+([^\s*]+)`, "m").exec(text)?.[1];
  const nameFrom = (...given: (string | undefined)[]): string => given.find((each) => DOTTED_NAME.test(each ?? ""))!;
  const mode = String(tsconfig.jsx).toLowerCase();
  const runtime = pragma("jsxRuntime");
  const isDevelopment = mode === "react-jsxdev";
  const source = pragma("jsxImportSource") ?? tsconfig.jsxImportSource ?? "react";
  return {
    isAutomatic: runtime ? runtime === "automatic" : mode.startsWith("react-jsx"),
    isDevelopment,
    factory: nameFrom(pragma("jsx"), tsconfig.jsxFactory, "React.createElement"),
    fragment: nameFrom(pragma("jsxFrag"), tsconfig.jsxFragmentFactory, "React.Fragment"),
    modules: { [JSX_RUNTIME]: `${source}/jsx-${isDevelopment ? "dev-" : ""}runtime`, [JSX_PACKAGE]: source },
  };
}
