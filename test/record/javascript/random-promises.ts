// Random programs of promises, timers and async functions. Each logs the true state of its promises whenever it runs.
import { randomFrom } from "../../trace/mutate.ts";

/** `look` prints the states of `ps`, and `ran` counts the callbacks, so that the output also shows their order. */
export function randomPromises(seed: number, rounds: number, look: string): string {
  const random = randomFrom(seed);
  const pick = (...choices: (() => string)[]) => choices[random(choices.length)]!();
  let made = 0;
  let ids = 0;
  const earlier = () => (made > 0 ? `ps[${random(made)}]` : "Promise.resolve(0)");
  const result = () =>
    pick(
      () => `${++ids}`,
      () => `${++ids}`,
      earlier,
      () => `({ then(go) { go(${++ids}); } })`,
    );
  const ending = () =>
    pick(
      () => `return ${result()};`,
      () => `return ${result()};`,
      () => `throw ${++ids};`,
    );
  const callback = () => `() => {\nlook(${++ids});\n${ending()}\n}`;
  const promise = () =>
    pick(
      () => `Promise.resolve(${result()})`,
      () => `Promise.reject(${++ids})`,
      () => `new Promise((yes) => yes(${result()}))`,
      () => `new Promise((yes, no) => { ${earlier()}.then(yes, no); })`,
      () => `new Promise((yes, no) => setTimeout(${random(2) ? "yes" : "no"}, 0, ${++ids}))`,
      () => `new Promise((yes) => queueMicrotask(() => {\nlook(${++ids});\nyes(${result()});\n}))`,
      () => `${earlier()}.then(${callback()})`,
      () => `${earlier()}.then(${callback()}, ${callback()})`,
      () => `${earlier()}.catch(${callback()})`,
      () => `${earlier()}.finally(${callback()})`,
      () => `Promise.${["race", "any"][random(2)]}([${earlier()}, ${earlier()}, Promise.resolve(1)])`,
      () => `Promise.all([${earlier()}, ${earlier()}]).then(() => ${++ids})`,
      () => `(async () => {\nawait ${result()};\nlook(${++ids});\n${ending()}\n})()`,
      () => `[1].map(async () => {\ntry { await ${earlier()}; } catch {}\nlook(${++ids});\n${ending()}\n})[0]`,
    );
  const round = () => {
    const lines = ["ps = [];"];
    for (made = 0; made < 7; made++) lines.push(`ps.push(${promise()});`, `look(${++ids});`);
    return `() => {\n${lines.join("\n")}\n},`;
  };
  return `let ps = [];
const look = ${look};
const rounds = [${Array.from({ length: rounds }, round).join("\n")}];
function next() {
  look(0);
  const round = rounds.shift();
  if (!round) return;
  round();
  setTimeout(() => setTimeout(next, 0), 0);
}
next();
`;
}
