// How a file is to be compiled. Only types are here, so that a host can name them without loading the compiler.
import type { Format } from "../plan.ts";
import type { Quote } from "./quote.ts";

/** The `compilerOptions` of a tsconfig.json that change what a program does. */
export interface CompilerOptions {
  alwaysStrict?: boolean;
  strict?: boolean;
  target?: string;
  useDefineForClassFields?: boolean;
  experimentalDecorators?: boolean;
  verbatimModuleSyntax?: boolean;
  preserveValueImports?: boolean;
  importsNotUsedAsValues?: string;
  jsx?: string;
  jsxFactory?: string;
  jsxFragmentFactory?: string;
  jsxImportSource?: string;
}

export interface Options {
  /** Without it, the ending and the syntax decide. */
  format?: Format;
  quote?: Quote;
  tsconfig?: CompilerOptions;
  /** If it turns out to be an ES module, it is made into CommonJS. */
  asCommonJs?: boolean;
  /** It is then strict all the same, as it would have been. */
  staysStrict?: boolean;
  /** It is only made fit to run, and gets no hooks. */
  isUnrecorded?: boolean;
  /** Only the calls of the functions with these names are recorded, and what they call. */
  only?: string[];
  /** The engine has no `using`, and the host wants it in plain JavaScript too. */
  lacksUsing?: boolean;
}

/** What must be known of a file before the program starts. */
export interface Survey {
  /** It has `import`, `export`, `import.meta` or a top-level `await`. */
  isModule: boolean;
  /** It has what CommonJS cannot give: a top-level `await`, or `import.meta.resolve`. */
  needsModule: boolean;
  /** The modules that it loads before it runs. */
  requests: string[];
  exports: string[];
  /** The modules of its `export *`. */
  stars: string[];
}
