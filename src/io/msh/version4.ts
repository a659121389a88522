/** The sections of version 4.1. */
import { Growing } from "../../../host/base/growing.js";
import type { Contents } from "./contents.js";
import type { Values } from "./values.js";

/** Each of an entity's physical tags lists all of its elements again. */
const MOST_PHYSICALS = 256;

/** The physical tags of each entity, by `${dimension} ${tag}`. */
type Physicals = Map<string, number[]>;

export function version4(contents: Contents, values: Values): Record<string, () => Promise<void>> {
  const physicals: Physicals = new Map();
  return {
    Entities: () => readEntities(contents, values, physicals, false),
    async PartitionedEntities() {
      values.size("a count of partitions");
      await contents.repeat(2 * values.size("a count of ghost entities"), () => values.integer("a tag"));
      await readEntities(contents, values, physicals, true);
    },
    Nodes: () => readBlocks(values, () => readNodes(contents, values)),
    Elements: () => readBlocks(values, () => readElements(contents, values, physicals)),
  };
}

function tags(values: Values): number[] {
  const list: number[] = [];
  for (let count = values.size("a count of tags"); count > 0; count--) list.push(values.integer("a tag"));
  return list;
}

async function readEntities(contents: Contents, values: Values, physicals: Physicals, isPartitioned: boolean) {
  const counts = [0, 1, 2, 3].map(() => values.size("a count of entities"));
  for (const [dimension, count] of counts.entries()) {
    await contents.repeat(count, () => {
      const tag = values.integer("an entity's tag");
      const parentDimension = isPartitioned ? values.integer("a dimension") : dimension;
      if (isPartitioned) {
        values.integer("an entity's tag");
        tags(values);
      }
      for (let k = 0; k < (dimension === 0 ? 3 : 6); k++) values.real("a coordinate");
      const own = tags(values);
      if (own.length > MOST_PHYSICALS) contents.listing.fail(`an entity is in over ${MOST_PHYSICALS} physical groups`);
      // The border between two partitions has the tags of the entity that it cuts.
      if (parentDimension === dimension) physicals.set(`${dimension} ${tag}`, own);
      if (dimension > 0) tags(values);
    });
  }
}

async function readBlocks(values: Values, readBlock: () => Promise<void>): Promise<void> {
  const [count] = ["a count of blocks", "a count", "the least tag", "the greatest tag"].map(values.size);
  for (let block = 0; block < count; block++) await readBlock();
}

async function readNodes(contents: Contents, values: Values): Promise<void> {
  const [dimension, , isParametric] = ["a dimension", "an entity's tag", "0 or 1"].map(values.integer);
  const count = values.size("a count of nodes");
  const labels = new Growing(new Float64Array());
  await contents.repeat(count, () => labels.push(values.size("a node's tag")));
  let node = 0;
  await contents.repeat(count, () => {
    const [x, y] = [values.real("a coordinate"), values.real("a coordinate")];
    contents.listing.addPoint(labels.data[node++], x, y, values.real("a coordinate"));
    for (let k = 0; isParametric && k < dimension; k++) values.real("a parameter");
  });
}

async function readElements(contents: Contents, values: Values, physicals: Physicals): Promise<void> {
  const [dimension, entity, type] = ["a dimension", "an entity's tag", "a type"].map(values.integer);
  const code = contents.elementCode(type);
  const own = physicals.get(`${dimension} ${entity}`) ?? [];
  const nodes = new Float64Array(code.width);
  await contents.repeat(values.size("a count of elements"), () => {
    const label = values.size("an element's tag");
    for (let k = 0; k < nodes.length; k++) nodes[k] = values.size("a node");
    const row = contents.add(code, nodes, label, entity);
    for (const physical of own) contents.assign(code.dimension, physical, row);
  });
}
