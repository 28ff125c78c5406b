import type { WorkMeter } from './work-meter.js';

/** A live reference. Its lowest bit says whether it is mutable. */
export type ReferenceId = number;

/** What references to locals borrow from; the first step of their paths is the local. */
export const FRAME: ReferenceId = -1;

export function referenceId(serial: number, mutable: boolean): ReferenceId {
  return 2 * serial + (mutable ? 1 : 0);
}

export function isMutable(id: ReferenceId): boolean {
  return (id & 1) === 1;
}

/** One step into a value: a local, or a field. Paths are strings of steps, so prefixes are easy to test. */
export function pathStep(index: number): string {
  return String.fromCharCode(index);
}

/** `child` points at `path` within `parent`, or, unless the edge is exact, anywhere below that. */
interface Edge {
  readonly parent: ReferenceId;
  readonly child: ReferenceId;
  readonly path: string;
  readonly exact: boolean;
  /** Stands for too many edges to keep, and absorbs any more between the same two references. */
  readonly saturated?: boolean;
}

/** Sui gives up on the paths between two references at this count, which decides what it accepts. */
const MAX_PARALLEL_EDGES = 10;

function connectsSame(left: Edge, right: Edge): boolean {
  return left.parent === right.parent && left.child === right.child;
}

function covers(general: Edge, specific: Edge): boolean {
  if (!connectsSame(general, specific)) return false;
  return general.exact
    ? specific.exact && general.path === specific.path
    : specific.path.startsWith(general.path);
}

/** Which references were derived from which. */
export class BorrowGraph {
  readonly #meter: WorkMeter;
  /** Replaced, never changed, so copies of the graph share it. */
  #edges: readonly Edge[];

  constructor(meter: WorkMeter, edges: readonly Edge[] = []) {
    this.#meter = meter;
    this.#edges = edges;
  }

  copy(): BorrowGraph {
    return new BorrowGraph(this.#meter, this.#edges);
  }

  /** The references that may overlap `step` of `parent`, or any of it when no step is given. */
  borrowers(parent: ReferenceId, step?: string): ReferenceId[] {
    const overlaps = (path: string): boolean => step === undefined || path === '' || path.startsWith(step);
    return this.#select((edge) => edge.parent === parent && overlaps(edge.path)).map((edge) => edge.child);
  }

  isBorrowedWhole(parent: ReferenceId): boolean {
    return this.#select((edge) => edge.parent === parent && edge.path === '').length > 0;
  }

  /** `child` points at exactly `path`. Earlier borrows at or below that path now hang from `child`. */
  borrowExactly(parent: ReferenceId, path: string, child: ReferenceId): void {
    for (const edge of this.#remove((each) => each.parent === parent && each.path.startsWith(path))) {
      this.#add({ parent: child, child: edge.child, path: edge.path.slice(path.length), exact: edge.exact });
    }
    this.#add({ parent, child, path, exact: true });
  }

  borrowSomewhere(parent: ReferenceId, child: ReferenceId): void {
    this.#add({ parent, child, path: '', exact: false });
  }

  /** Ends a reference. What borrowed from it now borrows from its parents. */
  release(id: ReferenceId): void {
    const incoming = this.#remove((edge) => edge.child === id);
    const outgoing = this.#remove((edge) => edge.parent === id);
    for (const above of incoming) {
      for (const below of outgoing) {
        this.#meter.spend(1 + ((above.path.length + below.path.length) >> 4));
        if (above.parent === below.child) continue;
        const path = above.exact ? above.path + below.path : above.path;
        this.#add({ parent: above.parent, child: below.child, path, exact: above.exact && below.exact });
      }
    }
  }

  rename(names: ReadonlyMap<ReferenceId, ReferenceId>): void {
    this.#meter.spend(4 * this.#edges.length);
    const renamed = (id: ReferenceId): ReferenceId => names.get(id) ?? id;
    this.#edges = this.#edges.map((edge) => ({
      ...edge,
      parent: renamed(edge.parent),
      child: renamed(edge.child),
    }));
  }

  /** Adds the edges of `other` that this graph does not cover, and tells whether there were any. */
  absorb(other: BorrowGraph): boolean {
    const uncovered = other.#edges.filter((edge) => this.#select((own) => covers(own, edge)).length === 0);
    for (const { parent, child, path, exact } of uncovered) this.#add({ parent, child, path, exact });
    return uncovered.length > 0;
  }

  #select(matches: (edge: Edge) => boolean): Edge[] {
    this.#meter.spend(2 + this.#edges.length);
    return this.#edges.filter(matches);
  }

  #remove(matches: (edge: Edge) => boolean): Edge[] {
    const removed = this.#select(matches);
    if (removed.length > 0) this.#edges = this.#select((edge) => !matches(edge));
    return removed;
  }

  #add(edge: Edge): void {
    const parallel = this.#select((each) => connectsSame(each, edge));
    if (parallel[0]?.saturated) return;
    if (parallel.length >= MAX_PARALLEL_EDGES) {
      this.#remove((each) => connectsSame(each, edge));
      this.#edges = [...this.#edges, { ...edge, path: '', exact: false, saturated: true }];
    } else if (!parallel.some((each) => each.exact === edge.exact && each.path === edge.path)) {
      this.#edges = [...this.#edges, edge];
    }
  }
}
