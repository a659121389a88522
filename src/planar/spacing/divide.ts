/** Puts nodes along the courses, at equal steps of the integral of 1 / size. */
import { MeshwrightError } from "../../../host/base/errors.js";
import { Growing } from "../../../host/base/growing.js";
import { MAX_ELEMENTS } from "../../../host/base/limits.js";
import type { Task } from "../../../host/base/task.js";
import { pointAt } from "../../geometry/planar/curve.js";
import type { Boundary, Sizes } from "../model.js";
import type { Course, Courses, Split } from "./courses.js";
import { interpolated } from "./track.js";

/** The part of a course between its caps: distances along its track, and the edges that are wanted up to each. */
export interface Profile {
  readonly distances: readonly number[];
  readonly wanted: readonly number[];
}

export interface Division {
  readonly boundary: Boundary;
  /** One an edge: its course; and its index among the caps, or -1. */
  readonly courses: Uint32Array;
  readonly caps: Int32Array;
}

const STEPS_AN_EDGE = 3;
/** Sizes that grow away from a curve give up to about 25 elements for each of its edges. */
const MOST_EDGES = MAX_ELEMENTS / 25;
const BATCH = 256;

export async function profilesOf({ list }: Courses, caps: Float64Array, sizes: Sizes, task: Task): Promise<Profile[]> {
  const profiles: Profile[] = [];
  let total = 0;
  await task.inBatches(list.length, BATCH, (from, to) => {
    for (let at = from; at < to; at++) {
      const { track, samples, split } = list[at];
      const [start, end] = [track.distances[samples[0]] + caps[2 * at], track.distances[samples[1]] - caps[2 * at + 1]];
      const profile = split
        ? geometric(start, end, split)
        : integrated(list[at], start, end, sizes, MOST_EDGES - total);
      total += profile.wanted.at(-1) ?? 0;
      profiles.push(profile);
    }
  });
  return profiles;
}

function geometric(start: number, end: number, { count, ratio }: Split): Profile {
  const sums = [0];
  for (let edge = 0; edge < count; edge++) sums.push(sums[edge] + ratio ** (edge / Math.max(1, count - 1)));
  return { distances: sums.map((sum) => start + ((end - start) * sum) / sums[count]), wanted: [...sums.keys()] };
}

function integrated({ track }: Course, start: number, end: number, sizes: Sizes, most: number): Profile {
  const [distances, wanted] = [[start], [0]];
  let size = sizes(...track.pointAt(start));
  for (let distance = start, sum = 0; distance < end; ) {
    const next = Math.min(end, distance + size / STEPS_AN_EDGE);
    const there = sizes(...track.pointAt(next));
    sum += (2 * (next - distance)) / (size + there);
    if (sum > most || next === distance) {
      const cause = `the sizes ask for over ${MOST_EDGES / 1e6} million edges on the curves, or for more digits than a number has`;
      throw new MeshwrightError("limit", `${cause}. Raise the smallest size, or the tolerance.`);
    }
    [distance, size] = [next, there];
    distances.push(distance);
    wanted.push(sum);
  }
  return { distances, wanted };
}

export function wantedEdges({ wanted }: Profile): number {
  return wanted[wanted.length - 1];
}

/** The count whose edges are nearest to the size, by ratio. A closed course needs three. */
export function nearestCount(profile: Profile, { nodes }: Course): number {
  const wanted = wantedEdges(profile);
  const fewer = Math.floor(wanted);
  return Math.max(nodes[0] === nodes[1] ? 3 : 1, wanted * wanted > fewer * (fewer + 1) ? fewer + 1 : fewer);
}

/** `counts` has the number of edges between the caps of each course. */
export function divided(
  courses: Courses,
  caps: Float64Array,
  profiles: readonly Profile[],
  counts: number[],
): Division {
  const xy = new Growing(Float64Array.from(courses.nodes));
  const parameters = new Growing(new Float64Array());
  const [edges, owners] = [new Growing(new Uint32Array()), new Growing(new Uint32Array())];
  const capOfEdge = new Growing(new Int32Array());
  for (const [at, { track, nodes, samples }] of courses.list.entries()) {
    const { distances, wanted } = profiles[at];
    const count = counts[at];
    const [first, last] = [caps[2 * at] > 0 ? 0 : 1, caps[2 * at + 1] > 0 ? count + 1 : count];
    let [node, parameter] = [nodes[0], track.parameters[samples[0]]];
    for (let step = first; step <= last; step++) {
      edges.push(node);
      parameters.push(parameter);
      [node, parameter] = [nodes[1], track.parameters[samples[1]]];
      if (step < last) {
        parameter = track.parameterAt(interpolated(wanted, distances, (wantedEdges(profiles[at]) * step) / count));
        node = xy.length / 2;
        for (const value of pointAt(track.curve, parameter)) xy.push(value);
      }
      edges.push(node);
      parameters.push(parameter);
      owners.push(at);
      capOfEdge.push(step === 0 ? 2 * at : step > count ? 2 * at + 1 : -1);
    }
  }
  const strands = owners.toArray().map((course) => courses.list[course].strand);
  const boundary = { xy: xy.toArray(), edges: edges.toArray(), strands, parameters: parameters.toArray() };
  return { boundary, courses: owners.toArray(), caps: capOfEdge.toArray() };
}
