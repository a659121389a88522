import { membersOf } from "../../../host/base/groups.js";
import type { Task } from "../../../host/base/task.js";
import type { Vector } from "../../../host/base/vectors.js";
import { refuseOption } from "../../options.js";
import type { Frame } from "../frame.js";
import type { Soup } from "../repair/soup.js";
import type { Solid } from "../solid.js";

/** The shells that face outwards, each the rim of one connected piece, with the smallest first. */
function rimsOf(soup: Soup): { shell: number; volume: number }[] {
  const volumes = Array.from({ length: soup.pieces.count }, (_, shell) => ({
    shell,
    volume: soup.volumeOf(membersOf(soup.pieces, shell)),
  }));
  return volumes.filter(({ volume }) => volume > 0).sort((a, b) => a.volume - b.volume);
}

/** A point belongs to the smallest rim around it, and so does a cavity. */
export function pieceAt(soup: Soup, seed: Vector, { name, frame }: Solid, isOutside: boolean): Soup {
  if (!(soup.winding(seed) > 0.5)) {
    const place = isOutside ? `in ${name}, or beyond the box` : `not in what is to be meshed of ${name}`;
    refuseOption(`the seed ${frame.placeText(seed)} is ${place}. Move it into the ${isOutside ? "fluid" : "part"}.`);
  }
  const { pieces } = soup;
  const rims = rimsOf(soup).map(({ shell }) => ({ shell, soup: soup.picked(membersOf(pieces, shell)) }));
  const rimAround = (point: Vector) => rims.find((rim) => rim.soup.winding(point) > 0.5)?.shell;
  const [chosen, outward] = [rimAround(seed), new Set(rims.map(({ shell }) => shell))];
  const isKept = Array.from({ length: pieces.count }, (_, shell) =>
    outward.has(shell) ? shell === chosen : rimAround(soup.centre(membersOf(pieces, shell)[0])) === chosen,
  );
  return soup.filter((triangle) => isKept[pieces.of[triangle]]);
}

export function warnOfPieces(soup: Soup, frame: Frame, task: Task): void {
  const rims = rimsOf(soup);
  if (rims.length < 2) return;
  const place = frame.placeText(soup.centre(membersOf(soup.pieces, rims[0].shell)[0]));
  task.warn(`the fluid is in ${rims.length} separate pieces, the smallest at ${place}: --seed keeps one of them`);
}
