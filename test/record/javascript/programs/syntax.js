let log = []
const note = (x) => (log.push(x), x)
let a = 1, b = 2
;[a, b] = [b, a]
a
++b
do a++; while (a < 5) note(a)
outer: for (let i = 0, first = () => i; i < 3; i++) { for (var j = 0; ; j++) { if (j > i) continue outer; if (i === 2) break outer; note([i, j, first()]) } }
block: { note("in"); break block }
for (;;) break
for (a = 0; a < 2;) a++
for (const c = 1; a < 4; a++);
for (let [p, q] = [0, 2]; p < q; p++) note(() => p)
for (var k in { x: 1, y: 2 }) note(k)
const box = {}, list = [3, 1, 2]
for (box.item of list) note(box.item)
for ([a, box.b = 9] of [[1], [2, 3]]) note(a + box.b)
for (const { length = 0, ...rest } of ["ab", {}]) note(length)
;[list[0], list[2]] = [list[2], list[0]]
;({ a, b: box.c, ...box.rest } = { a: 5, b: 6, z: 7 })
switch (note(2)) { case 1: let s = 1; case 2: function inSwitch() {} note("two"); default: note("default"); break; case 3: note(s) }
named: switch (1) { case 1: { const t = 1; break named } }
switch (0) {}
if (a) note("if"); else if (b) note("else"); else;
try { throw { code: 1 } } catch ({ code, more = code + 1 }) { note(more) } finally { note("finally") }
try { try { throw 1 } finally { note("inner") } } catch { note("bare") }
try { throw 1 } catch (e) { var e = 2; note(e) } note(e)
note((function () { try { return note("a") } finally { note("b") } })())
note((() => { try { throw 1 } finally { return "swallowed" } })())
note((() => { for (const v of [1]) { try { return } finally { continue } } return"x" })())
note(typeof(a) + typeof undeclared + void 0 + (a, b) + `${a}${`${b}`}`)
note(box)[note("k")] = note("v")
note(box)[note("n")] ??= note(1); box.n &&= 2; box.n ||= 3; box.n **= 3; box.n--; delete box.k
note({ toString() { return note("key") } } in box); box[{ toString: () => note("once") }] = 1
const none = null, deep = { f() { return this }, g: null, list }
note([none?.a.b.c, none?.[note("no")], none?.a(note("no")).b, deep?.f().f() === deep, deep.g?.(), deep.f?.().list.length, (deep?.f)() === deep, delete none?.a, deep?.list.push(4), deep?.["f"]() === deep, deep.g?.()()])
note(eval("var made = a + 1; a = 10; made")); note(a); note(made)
note((function () { var local = 1; eval("local = 2; var added = 3"); return [local, added, (0, eval)("typeof local")] })())
note((function () { var w = 1, v = 1; with ({ w: 5, m() { return this.w } }) { w++; v = m() } return [w, v] })())
note((function () { with (new Proxy({}, { has: (_, name) => (note(name), false) })) { return a } })())
leaked = 1; leaked++; globalThis.other = 2; note(leaked + other); note(delete leaked); note(typeof leaked)
class Base { static count = 0; static #hidden = 1; static { Base.count = Base.#hidden + 1 } x = note("field"); constructor() { note("base") } get v() { return 1 } m() { return "m" } static has(o) { return #hidden in o } }
class Derived extends Base { y = this.x; #z = 1; get #w() { return this.#z } #bump() { this.#z += 1; return this } constructor() { const go = () => super(); note("before"); go(); note(this.#bump().#w) } m() { super.q = 1; return super.m() + super.v } }
note([new Derived(), new Derived().m(), Base.count, Base.has(Base), new (class Named { n = Named.name })()])
class Stack extends Array { top() { return this.at(-1) } add(x) { super.push(x) } } const stack = new Stack(); stack.add(1); stack.push(2); note([stack, stack.top()])
note(/=>/.test("=>") ? 1n << 70n : -0); note(new.target); note([, 1, , ].length)
console.log(log, box, list) // no line end