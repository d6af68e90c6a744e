import { COMMON_KEYWORDS as COMMON, type Field, type Vocabulary } from "./common.ts";

/** Also TypeScript's, and those of an HTML page's scripts. */
export const JAVASCRIPT_KEYWORDS = {
  ...COMMON,
  siteRole: [
    ...COMMON.siteRole,

    // Names that are read.
    "name", // a variable
    "this", // `this`
    "typeof", // the operand of `typeof`, which may be undeclared

    // Names and properties that are written.
    "declaration", // `let x`, with no value
    "logical", // the target of `&&=`, `||=` or `??=`
    "pattern", // a name in a destructuring pattern
    "catch", // a `catch` clause, or its parameter
    "import", // an `import` statement, or a name in it
    "class", // a class, or its name
    "enum", // the name of an `enum`
    "namespace", // the name of a `namespace`
    "hoisted", // a `var`, which is `undefined` from the start of its scope
    "arguments", // a function's `arguments`
    "own-name", // the name that a function expression has inside itself
    "block-function", // a function in a block, which sloppy code also gives to the scope around
    "copy", // a loop's `let`, which is copied for each turn
    "unseen", // a variable that unrecorded code, such as `eval`, can write
    "delete", // the operand of `delete`
    "field", // a class's field
    "private-field", // a class's `#field`
    "decorated", // a class or its name, in which its decorators have replaced something

    // Properties that are read, and calls.
    "attribute", // `a.b` or `a[b]`
    "optional", // `a?.b`
    "new", // a call with `new`
    "super", // `super()`, and the `this` that it makes
    "eval", // a direct `eval`
    "callee", // what a call calls, if it is no name or property
    "argument", // one argument of a call
    "decorator", // a decorator, which is called on its class or member
    "dispose", // a `using` declaration, whose value is disposed of as its block ends

    // Scopes.
    "module", // the start of a file or script
    "block", // a block with variables of its own
    "initializer", // a field's value or a `static` block
    "object", // an object literal with methods

    // The flow of control.
    "end", // a function's closing brace
    "async-return", // `return` in an async function
    "async-end", // an async function's closing brace
    "yield", // `yield`
    "delegate", // `yield*`
    "await", // `await`
    "walk", // what `for…of` or `for…in` walks
    "for-await", // what `for await` walks
    "try", // a `try` statement, which an error passes on its way to `finally`
    "with", // a `with` statement
    "expression", // any other expression that an error's message may quote

    // Causes of an error.
    "throw", // a `throw` statement
    "constant", // an assignment to a constant
    "overflow", // the call for which the stack had no room
    "rejection", // a rejected promise that nothing handles; the site is where it was rejected, or else the last step
    "library", // unrecorded code that nothing of the program's had called; the site is the last step
  ],
  variableRole: [
    ...COMMON.variableRole,
    "var", // `var`
    "let", // `let`
    "const", // `const`
    "using", // `using`
    "function", // a function's declaration
    "class", // a class's declaration
    "catch", // the parameter of `catch`
    "import", // an `import` statement
    "enum", // `enum`
    "namespace", // `namespace`
    "this", // the function, or an arrow function in it, uses `this`
    "arguments", // the function uses `arguments`
    "own-name", // the name that a function or class expression has inside itself
  ],
  bindHow: [
    ...COMMON.bindHow,
    "positional", // an argument, by its place
    "missing", // the call gave no argument for it
    "default", // a parameter's default value
    "rest", // `...rest`
    "pattern", // a part of an argument, destructured
    "attribute", // a write to a property of the global object
    "early", // a parameter that a default value reads, before the function's body has begun
  ],
  rule: [
    "method", // the object before the dot
    "plain", // a call with nothing before the dot
    "new", // the object that `new` made
    "inherited", // the same, in a constructor that `super()` called
    "super", // what `super()` gave back
    "bind", // `bind` fixed it
    "call", // the first argument of `call`
    "apply", // the first argument of `apply`
    "field", // the object whose field is being set up, or the class of a `static` one
    "accessor", // the object whose getter or setter runs
    "callback", // the unrecorded caller chose it
    "unknown", // the call was not seen
  ],
  returnHow: [
    ...COMMON.returnHow,
    "closed", // a generator was closed
    "rejected", // an error ends an async function, and rejects its promise
  ],
  yieldHow: [
    "delegate", // `yield*`
    "await", // `await` or `for await`
  ],
  mutateHow: [
    ...COMMON.mutateHow,
    "item", // a write to an array's element, or its deletion
    "attribute", // a write to a property, or its deletion
    "method", // a built-in method of this object, named in `by`
    "view", // a write through another view of the same bytes
    "live", // a module's object shows the new value of a variable that the module exports
  ],
  importHow: [
    "ran", // the module's code ran
    "cached", // it had run before
    "cycle", // it has yet to finish, because it imports this file in turn
    "missing", // there is no such module
  ],
  via: [
    "getter", // a getter ran
    "proxy", // a proxy answered
    "private", // a `#field`, which is never inherited
    "optional", // `?.` met `null` or `undefined`, and stopped
  ],
  topic: [
    "unseen", // code ran that could not be watched; the detail is `eval` or `with`
    "unrecorded", // after a change: for each unrecorded function that may have made it, its name, its file, the path that excludes it
    "ignored-write", // a write did nothing; the detail is `primitive`, `getter`, `read-only`, `frozen`, `closed` or `fixed`
    "refused-write", // the error that follows is for such a write in strict code; the detail is the same
    "no-export", // an import names nothing: the name, the module as written, its recorded file, and the names that it does export
    "needs-compiler", // Node cannot find a module that `tsx` would
    "no-index", // `a[i]` gives `undefined`; the details are the index and the length
    "used-up", // an iterator has nothing left: its expression, `generator` or `iterator`, and the line that used it up
    "skips", // an item has moved behind a loop over its array: the loop's line, its new index, and it, if it is no object
    "repeats", // an item has moved ahead of such a loop again; the details are the same
    "dropped", // a method's result is thrown away; the detail is `string`, `number`, `array` or `function`
    "gives-length", // the result of `push` or `unshift` is assigned
    "gives-nothing", // the result of `forEach` is assigned
    "gives-same", // the result of `sort` or `reverse` is returned, or assigned to something else
    "gives-removed", // the result of `splice` is assigned in place of its array
    "converted", // `==` found two values equal that `===` would not; the details are those, but an object is left empty
    "look-alike", // two objects that hold the same were compared, and are not one
  ],
  unknownReason: [
    "hole", // an array has no element there
    "getter", // a property with a getter, which the recorder must not run
    "setter", // a property with only a setter
    "accessor", // a property with both
  ],
  link: [
    "[[Prototype]]", // an object's prototype
    "frame", // a generator's scope
    "function", // what a bound function calls
    "this", // what a bound function calls it on
    "target", // what a proxy stands for
    "handler", // a proxy's traps
  ],
  linkPrefix: [
    "get", // a getter, with its property's name
    "set", // a setter, with its property's name
    "code on line", // a class's function that no property holds, such as a `#method`, with its line
    "bytes", // the buffer of a view that shares it, with the first and last byte: `bytes 0 to 3`
  ],
} as const satisfies Vocabulary;

export type JavaScriptKeyword<F extends Field> = (typeof JAVASCRIPT_KEYWORDS)[F][number];
