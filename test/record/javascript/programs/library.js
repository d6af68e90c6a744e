const assert = require("node:assert");
const { inspect, promisify } = require("node:util");
const vm = require("node:vm");
const list = [1, 2];
for (const check of [
  () => {
    assert(list.length === 3);
  },
  () => {
    assert.ok(
      list.includes(5),
    );
  },
  () => assert(false, "own"),
  () => assert.deepStrictEqual(list, [1]),
  () => require("node:fs").readFileSync("/no/such/file"),
  () => Buffer.alloc(-1),
]) {
  try { check(); } catch (error) { console.log(error.message, error.stack.split("\n")[0]); }
}
class Quick extends Promise { then(done, failed) { console.log(failed.name); return failed("at once"); } }
new Quick(() => {}).catch(function report(reason) { console.log(reason); });
const box = {}, note = (x) => x;
(async () => {
  for await (box.item of [1]) console.log(box);
  for await (const { a = note(2) } of [{}]) console.log(a);
  console.log(await promisify((x, done) => setTimeout(done, 1, null, x))(3));
})();
const bytes = new Uint8Array(4), view = new DataView(bytes.buffer);
view.setUint16(0, 258); Buffer.from(bytes.buffer).fill(7, 3);
console.log(bytes, vm.runInNewContext("[f(1)]", { f: (x) => x + 1 }), structuredClone({ list }), inspect(class A {}));
console.log(JSON.stringify({ toJSON: () => list }, (_, value) => value), "a-b".replace(/-/, () => "+"), new URL("a:b?c=1").searchParams);
const holder = {}; Error.captureStackTrace(holder); console.log(holder.stack.split("\n")[1].replace(__dirname, ""));
