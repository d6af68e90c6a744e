const write = process.stdout.write.bind(process.stdout);
const { getOwnPropertyDescriptor, defineProperty, ownKeys, apply, getPrototypeOf } = Reflect;
const list = [1], table = new Map(), add = Array.prototype.push, set = Map.prototype.set;
const owners = [Array.prototype, Array, Map.prototype, Set.prototype, WeakMap.prototype, String.prototype, RegExp.prototype, Function.prototype, Object, Reflect, Math, JSON, Number.prototype, Symbol.prototype, getPrototypeOf([].values()), getPrototypeOf(Uint8Array.prototype), TextEncoder.prototype];
let calls = "";
const saved = owners.flatMap((owner) => ownKeys(owner).map((key) => ({ owner, key, old: getOwnPropertyDescriptor(owner, key) }))).filter(({ key, old }) => typeof old.value === "function" && key !== "constructor" && old.writable);
const names = ["value", "name", "how", "get", "set", "scope", "length", "since", "by", "next", "subject", "identity", "key", "source"];
for (let i = 0; i < saved.length; i++) { const { owner, key, old } = saved[i]; owner[key] = function (...args) { if (typeof key === "string") calls += ` ${key}`; else calls += " symbol"; return apply(old.value, this, args); }; }
for (let i = 0; i < names.length; i++) Object.prototype[names[i]] = 7;
function work(text, n = 2) { const made = { text, long: text + text + text, s: Symbol("x"), get g() { return 1; } }; for (let i = 0; i < n; i++) apply(add, list, [() => i]); apply(set, table, [made, "é\n"]); return made; }
class Shape { #id = 1; side = 2; grow() { this.side += this.#id; } }
new Shape().grow(); list[5] = work("a string that is longer than the short ones ü"); list.length = 2;
try { list.nope(); } catch (error) { calls += ` (${error.message})`; }
for (let i = 0; i < names.length; i++) delete Object.prototype[names[i]];
for (let i = 0; i < saved.length; i++) saved[i].owner[saved[i].key] = saved[i].old.value;
write(`${calls} ${list.length} ${table.size}\n`);
