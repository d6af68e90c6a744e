#!/usr/bin/env node
const a = () => {}, b = function () {}, c = class {}, d = async function* () {};
let e; e = () => {}; let f; f ??= () => {}; let g; (g) = () => {};
const { h = () => {}, i = class { static n = this.name; } } = {}, [j = function () {}] = [];
const key = "computed", symbol = Symbol("s");
const o = { k: () => {}, [key]: () => {}, [symbol]: function () {}, "a b": class {}, 1: () => {}, m() {}, get x() { return 1; }, set x(v) {}, async *n() {}, ["__proto__"]: () => {} };
o.p = () => {};
class K { q = () => {}; static r = function () {}; #s = () => {}; static /* c */ async t(a, b = 1, ...c) {} s() { return this.#s.name; } [key] = () => {}; u; static v }
console.log(a, b, c, d, e, f, g, h, i, j, o, new K(), K.r, new K().s(), ((p = () => {}) => p.name)(), K);
for (const each of [a, b, c, d, o.m, o.n, K, K.t, Object.getOwnPropertyDescriptor(o, "x").get, hoisted, a.bind(), Math.max, Function.prototype.toString, (x) => ({ x }), x => /* c */ (x)])
  console.log(`${each}`, each.length, each.name);
function hoisted(one, { two }, [three] = [], ...rest) { return typeof this; /* end */ }
console.log(hoisted(1, {}), (function () { return typeof this; })(), (function () { return typeof this; }).call(1), this === module.exports);
console.log(new Function("return " + ((x) => x * 2))()(4));
function twice() { var v = typeof v; function v() {} function w() { return 1; } function w() { return 2; } return [v, w(), w.name, `${w}`]; }
function strictTwice(p) { "use strict"; function p() { return 1; } function q() {} function q() { return 2; } return p() + q(); }
function sloppy() { const before = typeof inner; { function inner() { return 1; } } if (true) function other() {} return [before, inner(), typeof other]; }
function both() { function z() { return 1; } { function z() { return 2; } } return z(); }
console.log(twice(), strictTwice(), sloppy(), both());
let x = "outer";
function scopes(get = () => x, y = 1, z = y + 1) { var x = "inner"; var y; return [get(), x, y, z]; }
function mapped(p, q) { arguments[0] = 9; q = 7; return [p, arguments[1], arguments.length]; }
function down(n, below = n > 0 ? down(n - 1) : 0) { return below + n; }
console.log(scopes(), mapped(1, 2), down(3), (function self(n) { return n ? self(n - 1) + 1 : 0; })(3));
const tag = (parts, ...values) => parts; const site = () => tag`a${1}b`;
console.log(site() === site(), site().raw, { t(p) { return this.v + p[0]; }, v: 1 }.t`x`);
function Old(n) { if (!new.target) return new Old(n); this.n = n; } Old.prototype.get = function () { return this.n; };
console.log(Old(2), Old(3).get(), new Old, new (Old.bind(null, 4))(), Reflect.construct(Old, [5]));
const __proto__ = 1; console.log({ __proto__ }, Object.keys({ __proto__: function () {} }));
console.log(Object.keys(globalThis), process.execArgv, Object.keys(require.cache).length, require.main === module, Object.keys(process.env).filter((name) => /scopewalk_s/i.test(name)));
