/** Finds the crease or the corner in which tangent planes meet, and checks that the surface really has it. */
import { angleBetween, cross, dot, minus, norm, plus, unit, type Vector, vectorAt } from "../../host/base/vectors.js";
import { Quadric } from "../../host/contour/quadric.js";
import { contactsOf } from "./contacts.js";
import type { Site } from "./shell.js";
import type { Subject } from "./subject.js";

export interface Plane {
  /** A point of its side, which shows the way from the crease into that side. */
  readonly point: Vector;
  readonly normal: Vector;
}

export interface Search {
  readonly guess: Vector;
  /** Sets of two or three planes. A corner is preferred to a crease, and then the one nearest the guess. */
  readonly choices: readonly (readonly Plane[])[];
  readonly size: number;
  /** How far from the guess the answer may be. */
  readonly reach: number;
}

interface Trial {
  readonly search: number;
  readonly point: Vector;
  readonly planes: readonly Plane[];
}

/** The normals are read again at this share of the size from the crease. On a smooth surface they then agree. */
const BESIDE = 0.12;
/** The way into a side may run along another crease, so it is also tried to the left and right, by these tangents. */
const VEERS = [0, 0.6, -0.6];
/** The planes must meet within this share of the size from the surface. */
const ON_SURFACE = 0.1;
/** Sides that are closer do not pin a corner: they may be facets of one curved side. */
const CORNER_ANGLE = Math.PI / 6;
/** A sharper wedge is left blunt, since its edge would pass for a fold. */
const KNIFE_ANGLE = (165 * Math.PI) / 180;

const quadric = new Quadric();

/** One site a search, or none. */
export async function sharpen(subject: Subject, searches: readonly Search[]): Promise<(Site | undefined)[]> {
  const { solid, creases, job } = subject;
  const trialsOf = (search: number, planes: readonly Plane[]): Trial[] => {
    const { guess, reach } = searches[search];
    const point = meetingOf(planes, guess);
    return point && norm(minus(point, guess)) < reach ? [{ search, point, planes }] : [];
  };
  const rough = searches.flatMap(({ choices }, search) => choices.flatMap((planes) => trialsOf(search, planes)));
  const beside = await planesBeside(subject, rough, searches);
  const trials = rough.flatMap(({ search }, at) => trialsOf(search, beside[at]));

  const places = Float64Array.from(trials.flatMap(({ point }) => point));
  const { points } = await contactsOf(solid, places, new Float64Array(places.length), job);
  const sites = searches.map((): Site | undefined => undefined);
  for (const [at, { search, point, planes }] of trials.entries()) {
    const { guess, size } = searches[search];
    const onSurface = vectorAt(points, at);
    if (norm(minus(point, onSurface)) > ON_SURFACE * size) continue;
    const crease = creases(onSurface, ON_SURFACE * size);
    const angles = planes.map(({ normal }, side) => angleBetween(normal, planes[(side + 1) % planes.length].normal));
    if (Math.max(...angles) < crease.angle || Math.max(...angles) > KNIFE_ANGLE) continue;
    if (planes.length > 2 && Math.min(...angles) < CORNER_ANGLE) continue;
    const site = { point: crease.point, normals: planes.map(({ normal }) => normal) };
    if (isBetter(site, sites[search], guess)) sites[search] = site;
  }
  return sites;
}

/** The common point of the planes that is nearest the guess, if they are independent. */
function meetingOf(planes: readonly Plane[], guess: Vector): Vector | undefined {
  quadric.reset(guess);
  for (const { point, normal } of planes) quadric.addPlane(point, normal);
  const point = quadric.minimiser();
  return quadric.rank === planes.length ? point : undefined;
}

/** The tangent planes close beside each trial's point. A plane whose own point is that close already stays. */
async function planesBeside({ solid, job }: Subject, trials: readonly Trial[], searches: readonly Search[]) {
  const places: number[] = [];
  const hints: number[] = [];
  const rows = trials.map(({ search, point, planes }) => {
    const along = planes.length === 2 ? unit(cross(planes[0].normal, planes[1].normal)) : ([0, 0, 0] as const);
    const step = BESIDE * searches[search].size;
    return planes.map((plane) => {
      const offset = minus(plane.point, point);
      const inwards = plus(offset, along, -dot(offset, along));
      if (norm(inwards) < step / 2) return -1;
      const way = plus([0, 0, 0], unit(inwards), Math.min(step, norm(inwards)));
      const first = hints.length / 3;
      for (const veer of VEERS) {
        places.push(...plus(plus(point, way), cross(plane.normal, way), veer));
        hints.push(...plane.normal);
      }
      return first;
    });
  });
  const { points, normals } = await contactsOf(solid, Float64Array.from(places), Float64Array.from(hints), job);
  return trials.map(({ planes }, at) =>
    rows[at].map((first, side): Plane => {
      if (first < 0) return planes[side];
      const isOnItsSide = (row: number) => {
        const turns = planes.map(({ normal }) => angleBetween(normal, vectorAt(normals, row)));
        return Math.min(...turns) >= turns[side] / 4;
      };
      // If the side is not there, the plane repeats another, and the trial fails.
      const row = VEERS.map((_, veer) => first + veer).find(isOnItsSide) ?? first;
      return { point: vectorAt(points, row), normal: vectorAt(normals, row) };
    }),
  );
}

function isBetter(site: Site, rival: Site | undefined, guess: Vector): boolean {
  if (site.normals.length !== rival?.normals.length) return site.normals.length > (rival?.normals.length ?? 0);
  return norm(minus(site.point, guess)) < norm(minus(rival.point, guess));
}

/** Up to three of the planes, which differ most from each other, and by more than `angle`. */
export function distinctPlanes(planes: readonly Plane[], angle: number): Plane[] {
  const furthest = (chosen: readonly Plane[]) => {
    const nearness = planes.map(({ normal }) => Math.max(...chosen.map((other) => dot(normal, other.normal))));
    const least = Math.min(...nearness);
    return { plane: planes[nearness.indexOf(least)], isApart: least < Math.cos(angle) };
  };
  const chosen = [furthest([planes[0]]).plane];
  for (let next = furthest(chosen); next.isApart && chosen.length < 3; next = furthest(chosen)) chosen.push(next.plane);
  return chosen;
}
