// One program for each language, with every hard case of `--only`.

export const PYTHON_FILES = {
  "lib.py": "CACHE = []\ndef log(x):\n    CACHE.append(x)\n",
  "main.py": `import asyncio, sys, threading, traceback, lib
N = 0
def helper(x):
    """doc"""
    global N
    N += 1
    return x + 1
def counter():
    n = 0
    def inc():
        nonlocal n
        n += 1
    return inc, lambda: n
inc, get = counter()
class Cart:
    def __init__(self): self.items = []
    def add(self, x):
        self.items.append(helper(x))
        inc()
        lib.log(get())
def nums():
    yield 1
    yield 2
def gen(started):
    yield next(started)
    yield from nums()
async def part(i):
    await asyncio.sleep(0)
    return helper(i)
async def job():
    await part(0)
    return await asyncio.gather(part(1))
async def main():
    await part(9)
    print(await job())
def fall(n):
    return fall(n - 1) if n else 1 / n
def outer():
    kept = [1]
    def inner():
        kept.append(2)
    inner()
def meet(ready, done):
    ready.set()
    done.wait()
def beside(ready, done):
    ready.wait()
    helper(0)
    done.set()
cart = Cart()
before = (helper, helper.__code__)
for i in range(50_000): helper(i)
cart.add(1)
cart.items.append("outside"); inc(); lib.CACHE.clear()
cart.add(2)
started = nums(); next(started)
print(list(gen(started)))
asyncio.run(main())
try: fall(2)
except Exception: traceback.print_exc()
outer()
if sys.platform != "emscripten":
    events = threading.Event(), threading.Event()
    thread = threading.Thread(target=meet, args=events)
    thread.start(); beside(*events); thread.join()
cart.items.pop()
print(helper.__doc__, before == (helper, helper.__code__))
`,
};

export const JAVASCRIPT_FILES = {
  "lib.js": "const CACHE = []\nexports.log = function log(x) { CACHE.push(x) }\nexports.CACHE = CACHE\n",
  "main.js": `const lib = require("./lib.js")
let N = 0
function helper(x) {
  N++ // no semicolons
  if (x < 0) throw new Error(\`below
\${x}\`)
  else x += 1
  return x
}
function counter() {
  let n = 0
  return { inc: () => { n++ }, get: () => n }
}
const { inc, get } = counter()
class Base { size() { return 0 } }
class Cart extends Base {
  items = []
  size() { return super.size() + arguments.length }
  add(x) {
    this.items.push(helper(x))
    inc()
    lib.log(get() + this.size())
  }
}
function* nums() { yield 1 }
function* gen() { yield* nums() }
async function part(i) { await null; return helper(i) }
async function job() { await part(0) }
function Point() { this.isNew = new.target === Point }
function descend(n) { return n ? descend(n - 1) : helper(-1) }
function fall() { console.log(new Point()); descend(12) }
function outer() {
  const kept = [1]
  function inner() { kept.push(2) }
  inner()
}
const cart = new Cart()
for (let i = 0; i < 50_000; i++) helper(i)
cart.add(1)
cart.items.push("outside"); inc(); lib.CACHE.length = 0
cart.add(2)
console.log([...gen()])
try { fall() } catch (error) { console.log(error.stack) }
outer()
console.log(String(helper), String(Cart), inc.name, Error.stackTraceLimit)
part(9).then(job).then(() => cart.items.pop())
`,
};
