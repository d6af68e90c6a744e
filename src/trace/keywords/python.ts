import { COMMON_KEYWORDS as COMMON, type Field, type Vocabulary } from "./common.ts";

/** The ways to bind a name. Each is the role of its site, and of the variable if it is the block's first. */
const BINDINGS = [
  "annotation", // `x: int`, which makes the name local and gives it no value
  "walrus", // `x := 1`
  "class", // a `class` statement
  "import", // an `import` statement, or a name in it
  "catch", // an `except` clause, or the name after its `as`
  "with", // the target after a `with` statement's `as`
  "pattern", // a name that a `case` captures
  "del", // the target of `del`
] as const;

export const PYTHON_KEYWORDS = {
  ...COMMON,
  siteRole: [
    ...COMMON.siteRole,
    ...BINDINGS,
    "module", // the start of a file
    "comprehension", // a whole comprehension or generator expression
    "read", // a name that is read
    "attribute", // the name after a dot
    "item", // `a[i]`, read
    "yield", // `yield`
    "delegate", // `yield from`
    "await", // `await`
    "raise", // the code from which an exception came
    "walk", // an expression whose items a loop, `in` or an unpacking takes
  ],
  variableRole: [
    ...COMMON.variableRole,
    ...BINDINGS,
    "assignment", // `=`
    "augmented", // `+=` and its like
    "loop", // the target of `for`
    "function", // a `def` statement
  ],
  declaration: [
    "global", // to the module
    "nonlocal", // to an enclosing function
  ],
  bindHow: [
    ...COMMON.bindHow,
    "positional", // an argument, by its place
    "keyword", // an argument, by its name
    "default", // a parameter's default value
    "rest", // `*args`
    "keywords", // `**kwargs`
    "attribute", // a write to an attribute of the module or class that has the variable
    "namespace", // a write to the dict behind the scope, such as `globals()`
    "exec", // code that `exec` or its like ran
    "patch", // `unittest.mock.patch` has begun
    "restore", // it has ended
    "submodule", // an import, which gives a package a variable for its module
  ],
  returnHow: [
    ...COMMON.returnHow,
    "closed", // a generator was closed or dropped
  ],
  yieldHow: [
    "delegate", // `yield from`
    "await", // a coroutine waits
  ],
  mutateHow: [
    ...COMMON.mutateHow,
    "item", // a write to an item, or its deletion
    "attribute", // a write to an attribute, or its deletion
    "augmented", // an operator that works in place, such as `+=`
    "method", // a built-in method of this object, named in `by`
    "patch", // `unittest.mock.patch` has begun
    "restore", // it has ended
    "shared", // a change to another object that uses the same memory
  ],
  importHow: [
    "ran", // the module's code ran
    "cached", // it had run before
    "reloaded", // it ran again
    "missing", // there is no such module
  ],
  via: [
    "method", // a function of the class, bound to the object
    "property", // a property's getter ran
    "descriptor", // another object's `__get__` ran
    "slot", // a place that `__slots__` made
    "getattr", // `__getattr__` ran, as nothing else had the name
    "getattribute", // `__getattribute__` ran in place of the usual search
    "module", // a module's variable
    "super", // the search began after a class, for `super()`
    "metaclass", // the class's own class had it
  ],
  // Each with its `details`, and after a semicolon its `values`. A site among the details is a number, or empty if unknown.
  topic: [
    "used up", // an iterator has no items left: who asks, the site that walked it, expressions that may give it; the iterator
    "partly used", // `in` searches an iterator that has lost items: the same
    "shifted", // the last edit of a list moved items under a loop: the loop's site; the list, the loop's next index
    "shrunk", // a set or mapping lost an entry under a loop: the loop's site; the container
    "resized", // a loop has found its container changed: what it walks; the container
    "kept none", // an in-place call's `None` is used: the callee, what it changed, the kind of use, its taker; the object
    "dropped", // a result is thrown away: the callee or operator, the expression, its receiver, its first argument; the result
    "unstarted", // a new generator or coroutine is thrown away: the call, its receiver, its first argument; the object
    "no index", // before an IndexError: the sequence, the index, its items if it has no node; the index, the length, the sequence
    "no key", // before a KeyError: the container, the key; the key, the container
    "imported before", // a library's attribute is set: its module, its name, the site of a `from` import that keeps the old one
    "imported again", // formatting an ImportError runs a module again: the module
    "unrecorded", // after a change: for each unrecorded function that may have made it, its name, its file, the path that excludes it
    "passed over", // a notebook's line is for IPython: what it would assign, or `%time` if the rest of it runs
    "memory", // a measure of memory includes the recorder's: the function
    "time", // the same for time
    // Each of the next four follows a `mutate` of an array or a table, and says what that did.
    "elements", // how many changed, if known (`100+` for more); for up to three, each one's place, old text if known, and new text
    "columns", // each label after `+` (added), `-` (removed), `=` (changed), `<` and `>` (renamed from and to); a lone one's values after `:`
    "shape", // the old shape, the new one
    "unsure write", // it was written to, and too little of it is compared to find the difference
    "lost write", // a write went to a temporary array that shares no memory: the method, if any
  ],
  unknownReason: [
    "unrecorded", // the recorder did not see the value
  ],
  link: [
    "class", // an instance's class, or a class's metaclass
    "self", // the object to which a method is bound
    "function", // what a method, `partial`, `classmethod` or `staticmethod` wraps
    "frame", // a generator's scope
    "over", // the container that an iterator or a view walks, or the table that `loc` indexes
    "getter", // what reads a property
    "setter", // what writes a property
    "deleter", // what deletes a property
    "default_factory", // what makes a `defaultdict`'s missing values
    "base", // the object whose memory a view uses
    "unread", // `True` for an array or table with elements that the probe cannot read
    "copies on write", // `True` for a table that pandas copies before a write could reach another
    "namespace of", // the object whose `__dict__` this is
  ],
  linkPrefix: [
    "base", // a base class, with its position
    "default", // a default value, with its parameter's name
    "argument", // an argument that a `partial` keeps, with its position
    "keyword", // the same, with its name
    "elements", // an array's buffer, with just what it covers: `elements 0 to 3, 8`, `elements 0 to 98 by 2`
    "part", // the same where that is not known: `part of 0 to 999`, `part unknown`. Either may end in ` #2`, to be unique
  ],
} as const satisfies Vocabulary;

export type PythonKeyword<F extends Field> = (typeof PYTHON_KEYWORDS)[F][number];
