import type { Stats } from "node:fs";
import { type Dirent, existsSync, Mode } from "node:fs";
interface Shape { area(): number }
type Pair<T> = [T, T];
declare const ambient: number;
enum Colour { Red, Green = 5, Blue, Both = Green | Blue }
const enum Word { Yes = "yes", "No way" = "no" }
enum Colour { Late = 20 }
namespace Tools { export const pi: number = 3; export let count = 0; export function bump(): void { count++; } export namespace Inner.Most { export class Deep {} } export type T = 1; }
abstract class Base<T> implements Shape {
  private static readonly made?: number = 1;
  declare tag: string;
  protected label!: string;
  [key: string]: unknown;
  abstract area(): number;
  constructor(public readonly id: T, private size = 2) {}
  optional?(): void;
}
class Square extends Base<string> implements Shape, Object {
  double = 2;
  constructor(id: string, protected side: number) { super(id); }
  public override area(this: Square): number { return this.side ** 2 * this.double; }
  get half(): number { return this.side / 2; }
}
function pick(a: string): string;
function pick(a: number, b?: number): number;
function pick<T,>(a: T, b?: T, ...rest: T[]): T { return b ?? a; }
const swap = <T,>([a, b]: Pair<T>): Pair<T> => [b, a];
const wide = async (n: number): Promise<{
  n: number;
}> => ({ n });
let later!: number, maybe: string | undefined;
(later as number) = <number>(<unknown>4);
later!++;
const square = new Square("s", 3) satisfies Shape as Square;
const names = new Map<string, Array<number>>([["a", [1]]]);
names.get("a")!.push(pick<number>(1, 2));
(square as any).extra = (square.area as () => number).call(square);
for (const each of [1] as const) Tools.bump();
try { (maybe as any).x; } catch (error: unknown) { console.log((error as Error).message); }
const made = pick<string>, plain = { m<T>(x?: T): void {} };
console.log(Colour, Word.Yes, Tools.pi, Tools.count, Tools.Inner.Most.Deep, square, swap([1, 2]), later, names, existsSync("."), pick.length, made("x"));
wide(1).then(console.log);
export type { Shape };
export { Pair, Square };
export default Shape;
