// Finds chains and trees. A field links if it leads from an object to another of its type that has the same field,
// directly or through a container of its own. What the field is called plays no part.
import { chainRows, chainSpots } from "./chains.ts";
import { type Box, gather, type Slot } from "./model.ts";
import { ageOf, contentsOf, Groups, heldBy, type Sample } from "./sightings.ts";
import { treePhases } from "./trees.ts";

/** Two objects that hold each other are a lesson in references, which arrows teach best. */
const LEAST_NODES = 3;
/** A field leads back if this much of its references have one that comes the other way. */
const MUTUAL = 0.6;

export interface Link {
  from: string;
  field: string;
  to: string;
  /** Its place in the container, if the field holds one. */
  rank?: number;
}

/** In nodes from the left, and rows from the top. */
export interface Spot {
  column: number;
  row: number;
}

/** Where the nodes stand, up to a step. */
export interface Phase {
  until: number;
  spots: Map<string, Spot>;
}

/** The nodes of one structure that a sample shows, and the links among them. */
export interface Moment {
  step: number;
  nodes: string[];
  links: Link[];
}

export interface Linked {
  id: string;
  kind: "chain" | "tree";
  /** The fields that lead on, in their order. */
  forward: string[];
  /** The field that leads to the node before, or to the parent. */
  back?: string;
  /** Those of `forward` that hold a container of children. */
  trays: string[];
  /** The objects that hang from its nodes without being nodes, each with the reference to it. */
  loads: Map<string, Link>;
  phases: Phase[];
  /** A chain that is too long for one row has small nodes, as a tree has. */
  isCompact?: boolean;
}

/** How many nodes like these fit side by side. */
type Fitter = (boxes: Box[], linked: Linked) => number;

const fieldOf = (kin: string | undefined, field: string): string => `${kin} ${field}`;

/** Every reference from a record to a record, in the order of their slots. */
function referencesIn({ objects }: Sample): Link[] {
  const links: Link[] = [];
  for (const box of objects.values()) {
    for (const slot of box.kin === undefined ? [] : contentsOf(box)) {
      const held = objects.get(heldBy(slot) ?? "");
      if (!held) continue;
      const from = box.id;
      const field = slot.label;
      const mayBeTray = held.sort !== "record" && held.kin !== box.kin;
      const inside = mayBeTray ? contentsOf(held).map((each) => objects.get(heldBy(each) ?? "")) : [];
      const isOfRecords = inside.some(Boolean) && inside.every((each) => !each || each.kin !== undefined);
      if (isOfRecords) {
        inside.forEach((child, rank) => child && links.push({ from, field, to: child.id, rank }));
      } else if (held.kin !== undefined) links.push({ from, field, to: held.id });
    }
  }
  return links;
}

/** Drops the references that are no links. */
function linksAmong(references: Link[][], sightings: Map<string, Box[]>): Link[][] {
  const boxOf = (id: string): Box => sightings.get(id)![0]!;
  const names = new Map<string, Set<string>>();
  const namesOf = (id: string): Set<string> => {
    if (!names.has(id))
      names.set(id, new Set(gather(sightings.get(id)!, ({ slots }) => slots).map(({ label }) => label)));
    return names.get(id)!;
  };
  const linking = new Set<string>();
  const isLinking = ({ from, field }: Link): boolean => linking.has(fieldOf(boxOf(from).kin, field));
  const isKin = ({ from, to }: Link): boolean => boxOf(from).kin === boxOf(to).kin;
  const isAlike = ({ from, field, to }: Link): boolean =>
    namesOf(to).has(field) && (boxOf(from).hasClass || isLike(from, to));
  const isLike = (from: string, to: string): boolean => [...namesOf(to)].every((name) => namesOf(from).has(name));
  for (const link of gather(references, (links) => links)) {
    if (!isLinking(link) && link.from !== link.to && isKin(link) && isAlike(link))
      linking.add(fieldOf(boxOf(link.from).kin, link.field));
  }
  // The other side of a tree may only ever hold leaves.
  const isSibling = (link: Link): boolean =>
    isKin(link) && [...namesOf(link.from)].some((field) => isLinking({ ...link, field })) && isLike(link.from, link.to);
  // The leaves of an expression's tree are of other classes than its branches.
  const fits = (link: Link): boolean => (boxOf(link.from).hasClass ? boxOf(link.to).hasClass === true : isKin(link));
  return references.map((links) => links.filter((link) => (isLinking(link) && fits(link)) || isSibling(link)));
}

/** The field whose references answer those of the others: `prev`, or `parent`. */
function backField(moments: Moment[], fields: string[]): string | undefined {
  const answers = fields.map((field) => {
    let own = 0;
    let answered = 0;
    for (const { links } of moments) {
      const others = new Set(links.filter((link) => link.field !== field).map(({ from, to }) => `${from} ${to}`));
      for (const { from, to, rank } of links.filter((link) => link.field === field)) {
        own++;
        if (rank === undefined && others.has(`${to} ${from}`)) answered++;
      }
    }
    return { field, count: answered >= MUTUAL * own ? answered : 0 };
  });
  const [best] = answers.sort((a, b) => b.count - a.count);
  return best?.count ? best.field : undefined;
}

/** Of the two fields of a doubly linked chain, the one that leads away from the end that is most often held first. */
function forwardField(fields: string[], moments: Moment[], samples: Sample[]): string {
  const starts = moments.flatMap(({ nodes, links }, index) => {
    const { objects, scopes } = samples[index]!.picture;
    const outside = [...objects, ...scopes].filter(({ id }) => !nodes.includes(id));
    const held = outside.flatMap(({ slots }) => slots.map(heldBy)).find((id) => nodes.includes(id ?? ""));
    const own = links.filter(({ from }) => from === held);
    return own.length === 1 ? own : [];
  });
  // A ring has no ends, and runs from its older nodes to its newer ones.
  const rises = moments.flatMap(({ links }) => links).filter(({ from, to }) => ageOf(from) < ageOf(to));
  const lead = (links: Link[]): number => links.reduce((sum, { field }) => sum + (field === fields[0] ? 1 : -1), 0);
  return (lead(starts) || lead(rises)) >= 0 ? fields[0]! : fields[1]!;
}

/** The references of the one field in which nodes hold a flat object each, which can then hang under its node. */
function loadsOf(boxes: Box[], fields: string[], sightings: Map<string, Box[]>): Link[] {
  const loads = new Map<string, Link>();
  for (const box of boxes) {
    for (const slot of contentsOf(box)) {
      const to = fields.includes(slot.label) ? undefined : heldBy(slot);
      if (to) loads.set(`${box.id} ${to}`, { from: box.id, field: slot.label, to });
    }
  }
  const all = [...loads.values()];
  const distinct = (part: "from" | "field" | "to"): number => new Set(all.map((link) => link[part])).size;
  const isFlat = ({ to }: Link): boolean | undefined =>
    sightings.get(to)?.every(({ sort, slots }) => sort && slots.every(({ target, isImplied }) => !target || isImplied));
  const isOneEach = distinct("field") === 1 && distinct("from") === all.length && distinct("to") === all.length;
  return isOneEach && all.every(isFlat) && !boxes.some(({ id }) => all.some(({ to }) => to === id)) ? all : [];
}

/** A tree whose keys came in order leans wholly to one side. Its other field is beside the one in use, and is empty. */
function spareField(used: string, names: string[], slots: Slot[]): string | undefined {
  const isEmpty = (name: string): boolean =>
    slots.every((slot) => slot.label !== name || slot.isNothing || slot.remark);
  return names.find((name, index) => Math.abs(index - names.indexOf(used)) === 1 && isEmpty(name));
}

function structureOf(
  moments: Moment[],
  samples: Sample[],
  sightings: Map<string, Box[]>,
  nodes: string[],
  widthFor: Fitter,
): Linked | undefined {
  const boxes = gather(nodes, (id) => sightings.get(id)!);
  const links = gather(moments, (moment) => moment.links);
  const slots = gather(boxes, contentsOf);
  const names = [...new Set(slots.map(({ label }) => label))];
  const fields = names.filter((name) => links.some(({ field }) => field === name));
  const trays = fields.filter((field) => links.some((link) => link.field === field && link.rank !== undefined));
  const back = backField(moments, fields);
  const spare = fields.length === 1 && trays.length === 0 ? spareField(fields[0]!, names, slots) : undefined;
  const forward = names.filter((name) => name === spare || (fields.includes(name) && name !== back));
  const loads = loadsOf(boxes, fields, sightings);
  const shared = { id: `shape ${nodes[0]}`, trays, loads: new Map(loads.map((link) => [link.to, link])) };
  const along = (kept: string[]): Moment[] =>
    moments.map((each) => ({ ...each, links: each.links.filter(({ field }) => kept.includes(field)) }));

  if (forward.length === 1 && trays.length === 0) {
    const next = back === undefined ? forward[0]! : forwardField(fields, moments, samples);
    const rows = chainRows(along([next]));
    const chain: Linked = {
      ...shared,
      kind: "chain",
      forward: [next],
      back: fields.find((field) => field !== next),
      phases: [],
    };
    const drawn = [...boxes, ...loads.flatMap(({ to }) => sightings.get(to)!)];
    chain.isCompact = loads.length === 0 && rows.some(({ length }) => length > widthFor(drawn, chain));
    return { ...chain, phases: [{ until: Infinity, spots: chainSpots(rows, widthFor(drawn, chain), loads) }] };
  }
  // In a tree, what a node holds hangs among its children, in the middle.
  const sides = loads[0] ? forward.toSpliced(Math.floor(forward.length / 2), 0, loads[0].field) : forward;
  const loaded = along(forward).map((moment, index) => {
    const shown = loads.filter(({ from, to }) => [from, to].some((id) => samples[index]!.objects.has(id)));
    return {
      ...moment,
      nodes: [...new Set([...moment.nodes, ...shown.flatMap(({ from, to }) => [from, to])])],
      links: [...moment.links, ...shown],
    };
  });
  const phases = treePhases(loaded, sides);
  return phases && { ...shared, kind: "tree", forward: sides, back, phases };
}

export function findLinked(samples: Sample[], sightings: Map<string, Box[]>, widthFor: Fitter): Linked[] {
  const references = samples.map(referencesIn);
  if (references.every((links) => links.length === 0)) return [];
  const links = linksAmong(references, sightings);
  const groups = new Groups();
  for (const { from, to } of gather(links, (each) => each)) groups.join(from, to);
  const kinOf = (id: string): string | undefined => sightings.get(id)![0]!.kin;
  const linked = groups.all().flat();
  const found = groups.all().flatMap((nodes) => {
    if (nodes.length < LEAST_NODES && linked.filter((id) => kinOf(id) === kinOf(nodes[0]!)).length < LEAST_NODES)
      return [];
    const members = new Set(nodes);
    const moments = samples.map(({ step, objects }, index) => ({
      step,
      nodes: nodes.filter((id) => objects.has(id)),
      links: links[index]!.filter(({ from }) => members.has(from)),
    }));
    return structureOf(moments, samples, sightings, nodes, widthFor) ?? [];
  });
  // Chains that start in one list are clearer with an arrow from it to each.
  const chains = found.filter(({ kind }) => kind === "chain");
  const buckets = (chains.length > 1 ? [...sightings.values()].flat() : []).flatMap((box) => {
    const held =
      box.sort === "sequence"
        ? chains.filter(({ phases }) => box.slots.some((slot) => phases[0]!.spots.has(heldBy(slot) ?? "")))
        : [];
    return held.length > 1 ? held : [];
  });
  return found.filter((each) => !buckets.includes(each));
}
