// What some pictures of a run show of each object. Shapes are found from this alone.
import { append, type Box, type Picture, type Slot } from "./model.ts";

/** One step's picture, with its objects by id. */
export interface Sample {
  step: number;
  picture: Picture;
  objects: Map<string, Box>;
}

export function sampleOf(step: number, picture: Picture, isWanted: (box: Box) => boolean = () => true): Sample {
  const objects = new Map<string, Box>();
  for (const box of picture.objects) if (isWanted(box)) objects.set(box.id, box);
  return { step, picture, objects };
}

/** Each object's boxes, in the order of the samples. */
export function sightingsOf(samples: Sample[]): Map<string, Box[]> {
  const sightings = new Map<string, Box[]>();
  for (const { objects } of samples) for (const box of objects.values()) append(sightings, box.id, box);
  return sightings;
}

/** The object that a slot refers to as a whole. The address of its first element counts, but no other. */
export function heldBy({ target }: Slot): string | undefined {
  return target && (target.slot === undefined || target.slot.endsWith("[0")) ? target.box : undefined;
}

/** The slots that hold a program's own values. */
export const contentsOf = ({ slots }: Box): Slot[] =>
  slots.filter(({ kind }) => kind === "field" || kind === "item" || kind === "entry" || kind === "member");

/** Lower for an older object. */
export const ageOf = (id: string): number => Number(id.slice(1));

/** Groups of ids, which can be joined. */
export class Groups {
  private readonly groups = new Map<string, string[]>();

  of(id: string): string[] {
    if (!this.groups.has(id)) this.groups.set(id, [id]);
    return this.groups.get(id)!;
  }

  join(first: string, second: string): void {
    const kept = this.of(first);
    const merged = this.of(second);
    if (kept === merged) return;
    for (const id of merged) {
      kept.push(id);
      this.groups.set(id, kept);
    }
  }

  all(): string[][] {
    return [...new Set(this.groups.values())];
  }
}
