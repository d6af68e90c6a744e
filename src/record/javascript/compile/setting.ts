// What a file's kind, its tsconfig.json and its host decide about its compiling.
import type { JavaScriptAnalysis } from "../../../scopes/javascript/model.ts";
import type { Format } from "../plan.ts";
import { type JsxSettings, jsxSettings } from "./lower/jsx-settings.ts";
import type { CompilerOptions, Options } from "./options.ts";

export interface Setting {
  readonly analysis: JavaScriptAnalysis;
  readonly options: Options;
  readonly tsconfig: CompilerOptions;
  readonly format: Format;
  /** It is written as an ES module, and runs as CommonJS. */
  readonly isLinked: boolean;
  /** It is TypeScript or JSX, and may hold syntax that no engine takes. */
  readonly isCompiled: boolean;
  readonly jsx: JsxSettings;
}

export function settingOf(analysis: JavaScriptAnalysis, options: Options): Setting {
  const { source, program, isModule } = analysis;
  const isCompiled = source.language !== "javascript";
  const tsconfig = options.tsconfig ?? {};
  const hasLinks = isModule || (isCompiled && program.body.some(({ type }) => /^(Im|Ex)port/.test(type)));
  const isLinked = hasLinks && (options.asCommonJs === true || source.path.endsWith(".cts"));
  const format = isLinked ? "commonjs" : (options.format ?? (isModule ? "module" : "commonjs"));
  const jsx = jsxSettings(source.language.endsWith("sx") ? source.text : "", tsconfig);
  return { analysis, options, tsconfig, format, isLinked, isCompiled, jsx };
}
