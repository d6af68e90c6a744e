import * as counter from "./counter.mjs";
import bump, { count } from "./counter.mjs";

const mine = count;
bump();
console.log(counter.count, count, mine);
