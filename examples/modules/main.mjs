import * as basket from "./basket.mjs";
import { items } from "./basket.mjs";

items.push("tea");
console.log(basket.items);
