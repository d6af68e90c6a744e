import { COMMON_KEYWORDS as COMMON, type Field, type Vocabulary } from "./common.ts";

/** Variables are places here, so a write to one is told as a write to an object is. */
const WRITES = [
  "direct", // by the place's own name
  "pointer", // through a pointer
  "reference", // through a reference; for a parameter, it is one
  "stranded", // nothing wrote the pointer, but its target has moved or ended
  "orphaned", // nothing wrote the pointer, but its target has been removed from a container
] as const;

/** Each is the topic of a note if the program goes on, and the role of the site of the `raise` if it crashes. */
const FAULTS = [
  "dangling", // the use of a place whose life has ended
  "bounds", // an index outside its array
  "uninitialised", // the use of a place that was given no value
  "small", // a use of more bytes than a block has
  "unterminated", // characters without a zero are read as a text
  "absent", // the element of an `end()`, or of an empty container
] as const;

/** Also those of C++. */
export const C_KEYWORDS = {
  ...COMMON,
  siteRole: [
    ...COMMON.siteRole,
    "declaration", // a variable's name, where it is declared
    "static", // the same, for a function's `static` variable
    "whole", // the target of a write that changes all the parts of a struct or an array
    "use", // the expression that a note is about
    "constructor", // a constructor's first line
    "destructor", // a destructor's first line
    "lambda", // a lambda's first line

    // Causes of a `raise`.
    ...FAULTS,
    "throw", // a C++ exception
    "null", // a null pointer was followed
    "wild", // an uninitialised pointer was followed
    "constant", // a write to read-only memory
    "overflow", // the stack had no more room
    "library", // a crash inside a library's function
    "signal", // a signal whose cause is not known
  ],
  variableRole: [
    ...COMMON.variableRole,
    "variable", // a local or global variable
    "static", // a function's `static` variable, which is kept with the globals
    "this", // a member function's `this`
  ],
  bindHow: [
    ...COMMON.bindHow,
    ...WRITES,
    "call", // a library's function, named in `source`
    "copy", // a parameter is a copy of its argument
    "move", // a parameter is made from `std::move` of its argument
    "address", // a parameter is a pointer
    "decay", // a parameter is a pointer to the first element of an array
    "early", // the variable exists, and its constructor has yet to finish
    "literal", // a pointer or an array of characters is declared with a string literal
  ],
  returnHow: [
    ...COMMON.returnHow,
    "jump", // `longjmp` passes over the call
  ],
  mutateHow: [...COMMON.mutateHow, ...WRITES],
  topic: [
    ...FAULTS,
    "freed twice", // a block that had been freed was freed again
    "not a block", // what was freed had not come from the allocator
    "overrun", // a library's function uses more bytes than its argument has room for
    "unread", // `scanf` filled fewer places than its format names
    "mismatch", // a block is freed by a function that does not go with the one that made it
    "partly destroyed", // `delete` through a pointer to a base class whose destructor is not virtual
    "moved", // what became of the argument of `std::move`
    "sliced", // only the base class's part of an object was copied
    "virtual", // the object's own class chose the member function
    "not virtual", // the declared class chose it, though the object's own class has one of that name
    "owners", // the count of a `shared_ptr` has changed
    "weak", // a `weak_ptr` has come to lead to an object
    "invalidated", // a range `for` goes on from an element whose memory has been freed
    "threads", // another thread runs, and is not recorded
  ],
  unknownReason: [
    "unrecorded", // the recorder could not read the value
    "uninitialised", // nothing has been written there
    "indeterminate", // it was computed from what had no value
    "dangling", // a pointer to a place whose life has ended
  ],
} as const satisfies Vocabulary;

export type CKeyword<F extends Field> = (typeof C_KEYWORDS)[F][number];
