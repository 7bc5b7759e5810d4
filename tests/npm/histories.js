// Seeded requests that mix the engine's features. Some are refused, which is to be compared too.

/** Mulberry32. */
function diceFrom(seed) {
  let state = seed;
  const roll = (bound) => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % bound;
  };
  const pick = (list) => list[roll(Math.max(1, list.length))];
  return { roll, pick, oneIn: (count, members) => (roll(count) === 0 ? members : undefined) };
}

const DIRECTIONS = ['TB', 'LR', 'BT', 'RL'];
const ROUTINGS = ['spline', 'orthogonal', 'polyline'];
const SIDES = ['top', 'bottom', 'left', 'right'];
const TEXTS = ['Pay', 'Prüfung der Ware', '発送する', 'two\nlines', '"quoted" \\ 🚚'];
const OPTIONS = [
  { aspect_ratio: 1.3 },
  { stability: 0.2 },
  { layering: 'longest_path' },
  { ordering: 'stochastic' },
  { placement: 'brandes_koepf' },
  { forks: 'centred' },
  { trunks: false },
  { node_spacing: 17.5 },
  { arrangement: 'free' },
  { arrangement: 'layered' },
];

export class History {
  #dice;
  #serial = 0;

  constructor(seed) {
    this.#dice = diceFrom(seed);
    const arrangement = seed % 4 === 3 ? 'free' : 'layered';
    this.options = { direction: this.#dice.pick(DIRECTIONS), routing: ROUTINGS[seed % 3], arrangement };
  }

  /** The method and params of a request that suits the graph as it is now. */
  next(graph) {
    const { roll, pick } = this.#dice;
    const kind = graph.nodes.size < 8 ? Infinity : roll(24);
    const ids = [...graph.nodes.keys()];
    if (kind === 0) return ['revert', { version: Math.max(0, graph.version - 1 - roll(3)) }];
    if (kind === 1) return ['relayout', roll(2) ? { nodes: [pick(ids)] } : {}];
    if (kind === 2) return ['edit', { ops: this.#growth(graph), preview: true }];
    if (kind === 3) return ['get', { version: roll(graph.version + 1) }];
    return ['edit', { ops: kind < 13 ? [this.#change(graph)] : this.#growth(graph) }];
  }

  #growth({ nodes }) {
    const { roll, pick, oneIn } = this.#dice;
    const [all, id] = [[...nodes.values()], `n${++this.#serial}`];
    const [groups, leaves] = [all.filter(({ kind }) => kind === 'group'), all.filter(({ kind }) => kind !== 'group')];
    const group = oneIn(6, {
      id: `g${id}`,
      kind: 'group',
      label: pick(TEXTS),
      ...oneIn(3, { direction: pick(DIRECTIONS) }),
    });
    const port = { id: 'p', side: pick(SIDES), ...oneIn(2, { sliding: true }), ...oneIn(2, { label: { text: 'in' } }) };
    const node = {
      ...{ id, label: pick(TEXTS), shape: pick(['box', 'box', 'ellipse', 'diamond']) },
      ...oneIn(2, { width: 30 + roll(900) / 7, height: 20 + roll(300) / 7 }),
      ...oneIn(4, { ports: [port] }),
      parent: group?.id ?? oneIn(3, pick(groups)?.id),
    };
    const edges = Array.from({ length: leaves.length && roll(3) }, (_, i) => ({
      ...{ op: 'add_edge', id: `${id}e${i}`, source: pick(leaves).id, target: id, target_port: node.ports?.[0].id },
      ...oneIn(4, { label: pick(TEXTS) }),
      ...oneIn(8, { source_label: { text: '1..*' } }),
    }));
    return [...[group, node].filter(Boolean).map((record) => ({ op: 'add_node', ...record })), ...edges];
  }

  #change({ nodes, edges }) {
    const { roll, pick } = this.#dice;
    const node = () => pick([...nodes.keys()]);
    const group = pick([...nodes.values()].filter(({ kind }) => kind === 'group'));
    return pick([
      { op: 'add_edge', id: `e${++this.#serial}`, source: node(), target: node() },
      { op: 'remove_edge', id: pick([...edges.keys()]) },
      { op: 'remove_node', id: node() },
      { op: 'update_node', id: node(), x: roll(600), y: roll(600) },
      { op: 'update_node', id: node(), label: pick(TEXTS) },
      { op: 'update_node', id: group?.id ?? node(), collapsed: !group?.collapsed },
      { op: 'add_constraint', type: 'pin', node: node() },
      { op: 'add_constraint', type: 'same_layer', nodes: [node(), node()] },
      { op: 'set_options', ...pick(OPTIONS) },
    ]);
  }
}
