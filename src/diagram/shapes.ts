// Finds the shapes in some pictures, and measures a picture that has been given them.
import { findBuckets } from "./buckets.ts";
import type { Sized } from "./cells.ts";
import { asNode, type Dressed, type Shapes } from "./dress.ts";
import { SPACING } from "./lattice.ts";
import { findLinked, type Linked } from "./linked.ts";
import { measureObject, measureScopes, pack, widthOfScopes } from "./measure.ts";
import { measureBuckets } from "./measure-buckets.ts";
import { measureNode } from "./measure-nodes.ts";
import { measureTable, type Widths } from "./measure-table.ts";
import { allSlots, type Box, gather, hasArrow, type Picture } from "./model.ts";
import { LEFT, NARROW_GUTTER, stackScopes } from "./place.ts";
import { heldBy, type Sample, sightingsOf } from "./sightings.ts";
import { findTables } from "./tables.ts";
import type { View } from "./view.ts";

/** What a laptop's window shows of a picture at a size that is easy to read, without its margins. */
export const SLIDE = { width: 932, height: 636 };
const LEAST_IN_ROW = 3;

/** The slots at which an arrow ends. */
export function aimedAtIn({ scopes, objects }: Picture): Set<string> {
  const aimedAt = new Set<string>();
  for (const box of scopes.concat(objects)) {
    for (const slot of allSlots(box.slots)) {
      if (slot.target?.slot && hasArrow(slot) && !slot.meetsSide) aimedAt.add(slot.target.slot);
      if (slot.oldTarget?.slot) aimedAt.add(slot.oldTarget.slot);
    }
  }
  return aimedAt;
}

export const scopeWidthOf = (picture: Picture): number =>
  picture.scopes.length > 0 ? widthOfScopes(picture.scopes, aimedAtIn(picture)) : 0;

export function findShapes(samples: Sample[], view: View): Shapes {
  // Where numbers are boxes, a node is nothing but arrows.
  if (view.plain === "objects") return { linked: [], tables: [] };
  const sightings = sightingsOf(samples);
  let room: number | undefined;
  const widthFor = (boxes: Box[], linked: Linked): number => {
    room ??=
      SLIDE.width -
      LEFT -
      NARROW_GUTTER -
      samples.reduce((most, { picture }) => Math.max(most, scopeWidthOf(picture)), 0);
    const latest = new Map(boxes.map((box) => [box.id, box]));
    const width = Math.max(
      ...[...latest.values()].map((box) => measureNode(asNode(structuredClone(box), linked)).width),
    );
    return Math.max(LEAST_IN_ROW, Math.floor((room + SPACING.chain.across) / (width + SPACING.chain.across)));
  };
  const buckets = findBuckets(samples, sightings);
  const taken = new Set(buckets.flatMap(({ id, rows }) => [id, ...rows.keys()]));
  const linked = findLinked(samples, sightings, widthFor).filter(
    ({ phases }) => ![...phases[0]!.spots.keys()].some((id) => taken.has(id)),
  );
  for (const { phases, trays } of linked) {
    for (const id of phases.flatMap(({ spots }) => [...spots.keys()])) {
      if (taken.has(id)) continue;
      taken.add(id);
      for (const slot of trays.length > 0 ? gather(sightings.get(id)!, ({ slots }) => slots) : [])
        if (trays.includes(slot.label)) taken.add(heldBy(slot) ?? id);
    }
  }
  return { linked, tables: [...buckets, ...findTables(samples, sightings, taken)] };
}

export interface Measured {
  /** Each in its place. */
  scopes: Sized[];
  objects: Sized[];
  /** The objects to which an arrow leads from a chain or a tree. Those arrows reach the first column only. */
  firsts: Set<string>;
}

/** Waiting calls give up their room first, then the globals, and what runs last. */
const importanceOf = ({ life, colour }: Box): number => (life === "running" ? 2 : Number(colour !== "local"));

function firstsOf({ structures, hops, all }: Dressed): Set<string> {
  const firsts = new Set<string>();
  const add = (id: string): unknown => firsts.add(all.get(id)?.outer ?? id);
  for (const { box } of gather(structures, ({ members }) => members)) {
    for (const { target } of allSlots(box.slots)) if (target) add(target.box);
    for (const { from, to } of hops) if (from === box.id) add(to.box);
  }
  return firsts;
}

/** It widens the columns in `tables` to what this picture needs. */
export function measurePicture(picture: Dressed, scopeWidth: number, tables: Map<string, Widths>): Measured {
  const aimedAt = aimedAtIn(picture);
  const scopes = measureScopes(picture.scopes, aimedAt, scopeWidth);
  // A tall stack makes room by setting variables side by side.
  if (stackScopes(scopes) > SLIDE.height) {
    for (const scope of scopes.toSorted((a, b) => importanceOf(a.box) - importanceOf(b.box))) {
      pack(scope, aimedAt);
      if (stackScopes(scopes) <= SLIDE.height) break;
    }
  }
  const objects = picture.objects.map((box) => {
    if (box.form !== "table") return measureObject(box, aimedAt);
    if (!tables.has(box.id)) tables.set(box.id, new Map());
    return (box.table!.kind === "chains" ? measureBuckets : measureTable)(box, tables.get(box.id)!);
  });
  return { scopes, objects, firsts: firstsOf(picture) };
}
