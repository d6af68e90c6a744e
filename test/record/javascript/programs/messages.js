const o = { a: { b: 1 }, list: [1], nothing: null, f() { return 1; } };
let u, k = "key";
const cases = [
  () => o.missing(), () => o.a.b(), () => o.a.c.d, () => o[k](), () => o["x y"](), () => o.list[0](), () => u(),
  () => o.f()(), () => o.f().g(), () => new o.a(), () => new u(), () => new (o.f())(), () => o?.a.c(), () => o.a?.b(),
  () => o.nothing.x, () => { o.nothing.x = 1; }, () => u[k], () => u.x++, () => delete u.x, () => u`x`,
  () => { for (const x of o); }, () => { for (const x of u); }, () => { for (const x of o.a); },
  () => { for (const x of o.f()); }, () => { for (const x of 5); }, () => { for (const x of {}); },
  () => [...o], () => [...u], () => [...o.a], () => [...o.f()], () => o.f(...o), () => o.f(...u), () => Math.max(...o.a),
  () => { const [x] = o; }, () => { const [x] = u; }, () => { const [x] = o.a; }, () => { const [x] = o.f(); },
  () => { const [x] = null; }, () => { let x; [x] = o; }, () => { const [x] = 5; }, () => { const [x] = o.nothing; },
  () => { const { x } = u; }, () => { const { x } = o.nothing; }, () => { const { x } = null; }, () => { let x; ({ x } = u); },
  () => { const { a: { c: { d } } } = o; }, () => { const {} = u; }, () => { const { x } = (() => {})(); },
  () => (({ x }) => x)(), () => (([x]) => x)(), () => (function ({ x }) {})(null),
  () => missing, () => missing(), () => { "use strict"; missing = 1; }, () => { missing += 1; }, () => { x; let x; },
  () => { x = 1; let x; }, () => { const c = 1; c = 2; }, () => { const c = 1; c++; }, () => typeof x + (() => { typeof y; let y; })(),
  () => ((a = b, b) => a)(), () => { new A(); class A {} }, () => { class A extends u {} }, () => { class A extends o {} },
  () => { class A extends Object { constructor() { this.x = 1; } } new A(); },
  () => { class A extends Object { constructor() {} } new A(); }, () => { class A {} A(); },
  () => { class A { #p; static r(x) { return x.#p; } } A.r({}); }, () => { class A { #p = 1; m() { this.#p(); } } new A().m(); },
  () => { class A { m() { this.z(); } } new A().m(); }, () => { class A { m() { super.z(); } } new A().m(); },
  () => "x" in u, () => o instanceof u, () => o.list.map(u), () => o.list.map(o), () => (u || o)(), () => (0, u)(),
  () => [1, 2].x(), () => "s".x(), () => (5).x(), () => ({}).x(), () => (function () {}).x(), () => `a`.x(),
  () => { "use strict"; Object.freeze({ a: 1 }).a = 2; }, () => Symbol() + "", () => new (() => {})(), () => new o.f(),
  () => Symbol.prototype.toString.call(() => 1 + k), () => new Map(o), () => (k + 1)(), () => new Date().x(),
];
for (const [index, run] of cases.entries()) {
  try {
    console.log(index, run());
  } catch (error) {
    console.log(index, error.name, error.message, /:(\d+):\d+\)?$/m.exec(error.stack)?.[1]);
  }
}
(async () => { for await (const x of o); })().catch((error) => console.log(error.message));
(async () => (await u)())().catch((error) => console.log(error.message));
new Promise(() => o.nope()).catch((error) => console.log(error.message, error.stack.split("\n")[0]));
