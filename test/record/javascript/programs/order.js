const log = (...parts) => console.log(...parts);
setTimeout(() => log("timer"), 20);
clearTimeout(setTimeout(() => log("never")));
let turns = 0;
const interval = setInterval(function () { log("interval", this === interval); if (++turns === 2) clearInterval(interval); }, 60);
process.nextTick((x) => log("tick", x), 1);
queueMicrotask(() => log("microtask"));
let chain = Promise.resolve();
for (let i = 0; i < 14; i++) chain = chain.then(() => log("turn", i));
async function plain() { log("a"); await 1; log("b"); await Promise.resolve(); log("c"); return Promise.resolve("d"); }
plain().then(log);
(async () => { try { await Promise.reject(new Error("e")); } catch ({ message }) { log(message); } finally { log("f"); } })();
(async () => log(await { then(resolve) { log("thenable"); resolve("g"); } }, await 2))();
async function* numbers() { try { yield 1; yield await 2; yield* [3]; return 4; } finally { log("closed"); } }
(async () => { for await (const n of numbers()) log(n); for await (const n of numbers()) { if (n) break; } log("after"); })();
(async () => { try { for await (const n of [1, Promise.reject("h")]) log(n); } catch (error) { log(error); } })();
(async ({ x } = log("default")) => {})().catch((error) => log(error.name));
function* talk(first = 1) { try { const heard = yield first; log(heard); yield* inner(); yield; } catch (error) { log("caught", error); yield "again"; } finally { log("done"); } }
function* inner() { log(yield "inner"); }
const one = talk(); log(one.next(), one.next("hi"), one.throw("boom"), one.return(5), one.next());
log([...talk(2)]); const [head] = talk(3); talk().return();
Promise.all([plain(), 1]).finally(() => log("all")); Promise.reject(1).then(null, log);
const events = new (require("node:events"))(); events.on("x", (v) => log("event", v)); events.emit("x", 1);
process.on("exit", (status) => log("exit", status)); process.exitCode = 3;
