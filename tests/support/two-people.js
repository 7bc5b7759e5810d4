// A seeded story of two people who edit one graph over bad lines, and what they mean by it.
import assert from 'node:assert/strict';

/** Mulberry32. Gives a function from a count to a whole number below it. */
function dice(seed) {
  return (count) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let mixed = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed);
    return ((mixed ^ (mixed >>> 14)) >>> 0) % count;
  };
}

export const START = { nodes: [{ id: 'root', label: 'root' }], edges: [] };

/** A graph's content by its labels, which is all that the two can mean. */
export function contentOf({ nodes, edges }) {
  const label = (id) => nodes.get(id).label;
  return [
    ...[...nodes.keys()].map(label),
    ...[...edges.values()].map(({ source, target }) => `${label(source)}>${label(target)}`),
  ].sort();
}

const names = (fact) => fact.split('>');

/** Takes one step for a person, whose `past` and `future` hold the facts that they mean. */
async function act(person, roll, fresh) {
  const { hands, past, future } = person;
  const facts = past.at(-1);
  const own = facts.filter((fact) => names(fact).length === 1);
  const node = own[roll(own.length || 1)];
  const mean = (next) => past.push(next) && future.splice(0);
  const deed = ['add', 'add', 'add', 'rename', 'rename', 'remove', 'undo', 'undo', 'undo', 'redo'][roll(10)];
  if (deed === 'undo' && past.length > 1) {
    future.push(past.pop());
    await hands.undo();
  } else if (deed === 'redo' && future.length) {
    past.push(future.pop());
    await hands.redo();
  } else if (deed === 'rename' && node) {
    mean(facts.map((fact) => fact.replaceAll(node, fresh)));
    await hands.rename(node, fresh);
  } else if (deed === 'remove' && node) {
    mean(facts.filter((fact) => !names(fact).includes(node)));
    await hands.remove(node);
  } else {
    mean([...facts, fresh, `${node ?? 'root'}>${fresh}`]);
    await hands.addAfter(node ?? 'root', fresh);
  }
}

/**
 * Each person has a `proxy` and `hands`, and grows a tree of their own from the shared root. Gives what they meant.
 */
export async function play(seed, steps, players) {
  const roll = dice(seed);
  const people = players.map((player) => ({ ...player, past: [[]], future: [] }));
  for (let step = 0; step < steps; step++) {
    const person = people[roll(people.length)];
    const { proxy } = person;
    const weather = [proxy.cut, proxy.loseAnswers, proxy.mend, proxy.mend, proxy.mend, proxy.mend][roll(14)];
    proxy.delayMs = [0, 0, 5, 30][roll(4)];
    weather?.();
    await act(person, roll, `n${step}.`);
  }
  for (const { proxy } of people) proxy.mend();
  const meant = ['root', ...people.flatMap(({ past }) => past.at(-1))].sort();
  assert.ok(meant.length > 3, 'the story leaves something to compare');
  return meant;
}
