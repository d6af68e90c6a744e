const log = [];
const handler = new Proxy({}, { get: (_, trap) => (...args) => (log.push(trap), Reflect[trap](...args)) });
const target = { a: 1 }, proxy = new Proxy(target, handler), fn = new Proxy(function () {}, handler), array = new Proxy([], handler);
const child = Object.create(proxy), holder = { proxy, fn, array, child };
proxy.b = proxy.a; child.c = child.a; fn(); new fn(); array.push(1); delete proxy.a; Object.assign({}, proxy); Object.assign(proxy, { z: 1 });
const { proxy: revoked, revoke } = Proxy.revocable({}, {}); revoke(); holder.revoked = revoked;
const loud = (name) => ({ get() { log.push(name); return name; }, configurable: true });
const sly = Object.defineProperties([], { 0: loud("index"), constructor: loud("constructor"), [Symbol.toStringTag]: loud("tag") });
const error = Object.defineProperties(new Error("x"), { name: loud("name"), message: loud("message") });
class Sized extends Map { get size() { log.push("size"); return 0; } static get name() { log.push("class name"); return ""; } forEach() { log.push("forEach"); } }
const sized = new Sized([[1, 2]]); sized.set(sly, error);
const fakes = [Map, Set, Date, RegExp, Uint8Array, Number, Promise, Array, Function].map((type) => Object.create(type.prototype));
class Clock extends Date { toISOString() { log.push("iso"); } valueOf() { log.push("valueOf"); } }
const clock = new Clock(0); clock.setFullYear(2000);
try { throw proxy; } catch (caught) { holder.caught = caught; }
try { throw error; } catch (caught) { holder.caught = caught; }
Object.defineProperty(globalThis, "counted", { get: () => log.push("global"), set() { log.push("global set"); } });
counted; counted = 1; counted += 1; typeof counted;
console.log(log.join());
