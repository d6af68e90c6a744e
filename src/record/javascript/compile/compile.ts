// Turns a file into code that reports to the probe as it runs. It does no I/O, so it serves Node and the page alike.
import { analyseJavaScript } from "../../../scopes/javascript/analyse.ts";
import { inlineScripts } from "../../../scopes/javascript/html.ts";
import { hasDeadZone, type JavaScriptAnalysis, type JavaScriptReference } from "../../../scopes/javascript/model.ts";
import { languageOfPath } from "../../../source/language.ts";
import { sourceFromText, type SourceText, typedText } from "../../../source/read.ts";
import { isCompiled } from "../own-files.ts";
import type { Format, Script, Unit } from "../plan.ts";
import { Edits } from "./edits.ts";
import { eraseTypes } from "./erase.ts";
import { rewriteExpression } from "./expressions.ts";
import { rewriteProgram } from "./modules.ts";
import type { Options, Survey } from "./options.ts";
import { type Grammar, Rewriter } from "./rewriter.ts";
import { lower } from "./lower/plain.ts";
import { settingOf } from "./setting.ts";
import { rewriteStatements } from "./statements.ts";
import { surveyOf } from "./survey.ts";
import { rewriteTwins } from "./twins.ts";

const GRAMMAR: Grammar = { expression: rewriteExpression, statements: rewriteStatements, lower, twins: rewriteTwins };

const THROW = "throw ";

function sourceOf(text: string, path: string): SourceText {
  return sourceFromText(text, path, (isCompiled(path) && languageOfPath(path)) || "javascript");
}

/**
 * `base` is how many sites the files before this one have.
 * @throws SourceError if the code is nested too deeply.
 */
export function compile(text: string, path: string, base: number, options: Options = {}): Unit {
  const source = sourceOf(text, path);
  const unit: Unit = { path, source: typedText(source), scripts: [], blocks: [], sites: [], exports: [] };
  if (languageOfPath(path) !== "html") unit.scripts.push(compileScript(source, unit, base, options));
  else {
    // Modules run after the page has been read. A page without scripts still has a scope.
    const scripts = inlineScripts(source.text).sort((a, b) => Number(a.isModule) - Number(b.isModule));
    for (const { text, isModule } of scripts.length > 0 ? scripts : [{ text: "", isModule: false }]) {
      const format = isModule ? "module" : "script";
      unit.scripts.push(compileScript({ ...source, text }, unit, base, { ...options, format }));
    }
  }
  return unit;
}

/** @throws SourceError if the code is nested too deeply. */
export function survey(text: string, path: string, options: Options): Survey {
  return surveyOf(settingOf(analyse(sourceOf(text, path), options.format), options));
}

function analyse(source: SourceText, format: Format | undefined): JavaScriptAnalysis {
  const analysis = analyseJavaScript(source, { isModule: format && format === "module" });
  if (!analysis.syntaxError) return analysis;
  // A `.cts` file may use `import`, and only the parser for TSX knows decorators beside JSX.
  const other =
    source.language === "jsx" && /^\s*@\w/m.test(source.text)
      ? analyseJavaScript({ ...source, language: "tsx" }, { isModule: format && format === "module" })
      : /\.cts$/.test(source.path) && analyseJavaScript(source, { isModule: true });
  return other && !other.syntaxError ? other : analysis;
}

function compileScript(source: SourceText, unit: Unit, base: number, options: Options): Script {
  const analysis = analyse(source, options.format);
  const setting = settingOf(analysis, options);
  const { syntaxError, problems, lines, isTyped } = analysis;
  const [problem] = isTyped ? [] : problems;
  const unrecorded = options.isUnrecorded ? source.text : undefined;
  if (syntaxError || problem) {
    const message = syntaxError?.reason.replace(/^syntax error: |\.$/g, "") ?? problem!.message;
    const position = syntaxError?.position ?? lines.position(problem!.start);
    const nothing = settingOf(analyseJavaScript({ ...source, text: "" }), options);
    const empty = new Rewriter(nothing, new Edits(""), unit, base, GRAMMAR);
    Object.assign(empty.planOf(empty.moduleSite), position, { endLine: position.line, endColumn: position.column + 1 });
    // The error is made where the mistake is, so that its stack points there.
    const margin = "\n".repeat(position.line - 1) + " ".repeat(position.column - 1);
    const isForEngine = source.language === "javascript";
    return {
      format: isForEngine && setting.isLinked ? "module" : setting.format,
      isLinked: false,
      code: isForEngine ? source.text : `${margin}${THROW}new SyntaxError(${JSON.stringify(message)});`,
      insertions: isForEngine ? {} : { [position.line]: [position.column - 1, THROW.length] },
      nameColumns: {},
      lexicals: [],
      globals: [],
      specifiers: [],
      unrecorded,
      site: empty.moduleSite,
      mistake: { message, ...position },
    };
  }
  const edits = new Edits(source.text);
  if (isTyped) eraseTypes(setting, edits);
  const rewriter = new Rewriter(setting, edits, unit, base, GRAMMAR);
  const specifiers = rewriteProgram(rewriter);
  const { root, references } = analysis;
  const lexicals = [...root.variables.values()]
    .filter((each) => root.strict || hasDeadZone(each))
    .map(({ name }) => name);
  const isOpen = ({ resolution: { variable } }: JavaScriptReference): boolean =>
    !variable || variable.keyword === "undeclared";
  const globals = [...new Set(references.filter(isOpen).map(({ name }) => name))];
  return {
    format: setting.format,
    isLinked: setting.isLinked,
    ...edits.finish(lines),
    nameColumns: rewriter.nameColumns,
    lexicals,
    globals,
    specifiers,
    unrecorded,
    site: rewriter.moduleSite,
    mistake: undefined,
  };
}
