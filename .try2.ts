import { readFileSync, readdirSync } from "node:fs";
import { launchChromium } from "./scripts/chromium.ts";
import { servePage } from "./scripts/served-page.ts";
const lessons = readdirSync("/work/shared/lessons").filter(n=>n.startsWith("python")).flatMap(n=>readFileSync("/work/shared/lessons/"+n,"utf8").split(/^## /m).slice(1)).map(t=>({title:t.split("\n")[0], out:/```output\n([^]*?)```/.exec(t)?.[1], files:[...t.matchAll(/```python ?(\S*)\n([^]*?)```/g)].map(m=>({path:m[1]||"main.py",text:m[2]}))}));
const s = await servePage(); const b = await launchChromium();
try {
const p = await b.newPage({viewport:{width:1280,height:720}}); p.setDefaultTimeout(60000);
p.on("console", m=>console.log("console", m.text().slice(0,200))); p.on("pageerror", e=>console.log("err", e.stack));
await p.addInitScript(`window.log=[];{const d=Object.getOwnPropertyDescriptor(MessagePort.prototype,"onmessage");Object.defineProperty(MessagePort.prototype,"onmessage",{set(f){d.set.call(this,f&&(e=>{log.push([e.data.type,performance.now()]);f(e);if(e.data.type=="end")log.push(["drawn",performance.now()])}))}});const pm=MessagePort.prototype.postMessage;MessagePort.prototype.postMessage=function(m){if(m?.entry)log=[["job",performance.now()]];pm.call(this,m)}}`);
await p.goto(s.address);
const run = async (files)=>{ await p.locator("input[type=file]").first().setInputFiles(files.map(f=>({name:f.path,mimeType:"text/plain",buffer:Buffer.from(f.text)})));
 await p.getByLabel("Dismiss").click(); await p.locator("main[aria-busy=false]").waitFor();
 if (await p.getByText("Record more").count() && files[0].text.includes("Recursion")) {await p.getByText("Record more").click(); await p.locator("main[aria-busy=false]").waitFor();}
 await p.keyboard.press("End"); return p.locator(".output pre").innerText(); };
for (const l of lessons) { const o = await run(l.files); if (l.out && !o.startsWith(l.out)) console.log("DIFF", l.title, JSON.stringify(o), JSON.stringify(l.out)); }
for (let i=0;i<4;i++){ await p.waitForTimeout(1500); await run([{path:"main.py",text:"def add(items, n):\n    items.append(n)\nitems = []\nfor n in range(20):\n    add(items, n)"}]); await p.waitForTimeout(1000);
console.log(await p.evaluate(`log.filter((e,i)=>i<2||e[0]!="chunk"||log[i+1]?.[0]!="chunk").map(e=>e[0]+" "+Math.round(e[1]-log[0][1])).join(", ")`)); }
for (const text of ["import os\nprint(1)\nos._exit(3)","import sys\nsys.exit('bye')","class A:\n  def __repr__(s): return repr(s)\nprint(A())  # Recursion","a=[]\nfor i in range(10**5): a=[a]\nprint(1) # Recursion","x = bytearray(5*10**9)","import ctypes\nx=1\nctypes.string_at(-1,10)","import os\nx=1\nos.abort()","while True: print('x'*100000)","import threading\nthreading.Thread(target=print).start()","import time\ntime.sleep(.3)\nprint(time.time()>0)","import turtle","import sqlite3, ssl, hashlib, decimal, zoneinfo\nprint('ok')","import sys\nprint(sys.stdin.read())","# nothing","def f():\n\tif 1:\n\t\treturn [11111111111111, 222222222222222222, 3333333333333333333, 4444444444]\nf()"]) { const t=Date.now();
 const o = await run([{path:"main.py",text}]); console.log(JSON.stringify(text), Date.now()-t, "=>", JSON.stringify(o.slice(-130)), "|", (await p.locator(".messages").innerText()).slice(0,220), "|", (await p.locator(".explanation .quiet").allInnerTexts()).join(), await p.locator(".position").innerText()); }
await p.locator(".cm-content").press("Control+End"); await p.keyboard.type("\nfor i in range(2):\nprint(i\n",{delay:30}); await p.waitForTimeout(2500);
await p.screenshot({path:"/tmp/page-shots/a.png"});
} finally { await b.close(); s.stop(); }
