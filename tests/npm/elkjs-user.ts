// What programs do with elkjs's types. It is checked against elkjs, and then against layoutd/elk.
import ELK from 'elkjs';
import type { ELK as Engine, ELKConstructorArguments, ElkEdgeSection, ElkExtendedEdge, ElkLabel } from 'elkjs';
import type { ElkLayoutArguments, ElkNode, ElkPoint, ElkPort, ElkPrimitiveEdge, LayoutOptions } from 'elkjs';

const layoutOptions: LayoutOptions = { 'elk.direction': 'DOWN' };
const settings: ELKConstructorArguments = {
  defaultLayoutOptions: layoutOptions,
  workerFactory: (url) => new Worker(url!),
};
const call: ElkLayoutArguments = { layoutOptions, logging: true };
const elk: Engine = new ELK(settings);

const label: ElkLabel = { text: 'in' };
const port: ElkPort = { id: 'p', labels: [label] };
const edge: ElkExtendedEdge = { id: 'e', sources: ['a'], targets: ['p'] };
export const older: ElkPrimitiveEdge = { id: 'f', source: 'a', target: 'b', bendPoints: [] };
const typed: ElkNode = { id: 'root', children: [{ id: 'a' }, { id: 'b', ports: [port] }], edges: [edge] };

const drawn: ElkNode = await elk.layout(typed, call);
const sections: ElkEdgeSection[] = drawn.edges?.flatMap((each) => each.sections ?? []) ?? [];
export const points: ElkPoint[] = sections.flatMap(({ startPoint, bendPoints = [] }) => [startPoint, ...bendPoints]);
export const sources: string[] | undefined = (await elk.layout(typed)).edges?.[0].sources;

const own = await elk.layout({
  id: 'root',
  title: 'mine',
  children: [{ id: 'a', width: 1, colour: 'red' }],
  edges: [edge],
});
export const kept: [string, number, string | undefined] = [own.title, own.edges.length, own.children?.[0].colour];
export const x: number | undefined = own.children?.[0].x;

export const names = (await elk.knownLayoutOptions()).map(({ id, targets }) => `${id} ${targets?.join()}`);
export const algorithms = (await elk.knownLayoutAlgorithms()).map(({ knownOptions }) => knownOptions?.length);
export const categories = (await elk.knownLayoutCategories()).map(({ knownLayouters }) => knownLayouters?.length);
elk.terminateWorker();

// @ts-expect-error a node needs an id
await elk.layout({ id: 'root', children: [{ width: 1 }] });
