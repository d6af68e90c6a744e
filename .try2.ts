import { launchChromium } from "./scripts/chromium.ts";
import { servePage } from "./scripts/served-page.ts";
import { gzipSync } from "node:zlib"; import { readFileSync } from "node:fs";
const s = await servePage(); const b = await launchChromium();
try {
const p = await b.newPage({viewport:{width:1920,height:1080}}); p.setDefaultTimeout(90000);
p.on("pageerror", e=>console.log("err", e.stack));
let sum=0; p.on("request",r=>{const n=r.url().replace(s.address,"")||"index.html"; if(!/^(worker|python|stdlib|probe|lock|data:|blob:)/.test(n)) console.log(n, sum+=gzipSync(readFileSync("dist/web/"+n)).length)});
await p.goto(s.address);
const run = async (text)=>{ await p.locator("input[type=file]").first().setInputFiles([{name:"main.py",mimeType:"text/plain",buffer:Buffer.from(text)}]);
 await p.getByLabel("Dismiss").click(); await p.locator("main[aria-busy=false]").waitFor();};
await run("def make():\n    n = 0\n    def up():\n        global total\n        nonlocal n\n        n = 5\n        total = n\n    return up\nmake()()\n");
await p.locator(".cm-lineNumbers").getByText("6",{exact:true}).click(); await p.getByRole("button",{name:"Keys"}).click();
await p.screenshot({path:"/tmp/page-shots/a.png"});await p.keyboard.press("Escape");
await p.setViewportSize({width:800,height:600}); await p.keyboard.press("ArrowRight");await p.waitForTimeout(300); await p.screenshot({path:"/tmp/page-shots/b.png"});
await p.setViewportSize({width:1280,height:720});
await run("rows = []\nfor n in range(100_000):\n    rows.append([n])\ndef bump(row):\n    row[0] += 1\nwhile True:\n    for row in rows:\n        bump(row)");
for (let i=0;i<2;i++){ await p.getByText("Record more").click(); await p.locator("main[aria-busy=false]").waitFor(); }
const time=async(n,f)=>{const t=Date.now(); await f(); await p.evaluate("new Promise(r=>requestAnimationFrame(()=>setTimeout(r)))"); console.log(n,Date.now()-t)};
await time("end",()=>p.keyboard.press("End"));
await time("history rows",()=>p.locator("[data-name=rows]").dispatchEvent("click"));
await time("back",()=>p.keyboard.press("ArrowLeft")); await p.waitForTimeout(400); await time("rest",async()=>{});
await p.screenshot({path:"/tmp/page-shots/c.png"});
await time("history row",()=>p.locator("[data-name=row]").first().dispatchEvent("click"));
await time("line",()=>p.locator(".cm-lineNumbers").getByText("1",{exact:true}).click());
await time("out",()=>p.keyboard.press("u"));
} finally { await b.close(); s.stop(); }
