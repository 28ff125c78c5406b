import type { WorkMeter } from './work-meter.js';

/** The nodes that a path of one edge or more leads to from `start`. */
export function reachableFrom<Node>(
  start: Node,
  successors: (node: Node) => Iterable<Node>,
  meter: WorkMeter,
): Set<Node> {
  const reached = new Set(successors(start));
  for (const node of reached) {
    for (const successor of successors(node)) {
      meter.spend(2);
      reached.add(successor);
    }
  }
  return reached;
}

/** Adds an edge to a graph kept as the set of each node's successors. */
export function addEdge<Node>(graph: Map<Node, Set<Node>>, from: Node, to: Node): void {
  graph.set(from, (graph.get(from) ?? new Set<Node>()).add(to));
}
