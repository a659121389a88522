/** Abaqus/CAE defines parts, and places copies of them. Each copy has its own numbers and names. */
import { cross, dot, minus, norm, unit, type Vector } from "../../../host/base/vectors.js";
import { checkInputSize } from "../bytes.js";
import { quoted } from "../scanner.js";
import type { Card } from "./deck.js";
import { Entries } from "./entries.js";

/** An instance, or the model itself, whose name is "". */
export interface Scope {
  readonly name: string;
  readonly cards: Card[];
  readonly place?: (point: Vector) => Vector;
}

/** Each card that is read again for an instance counts as at least this much input. */
const CARD_BYTES = 256;

/** The instances in order, and then the model. */
export function scopesOf(cards: readonly Card[], fileName: string): Scope[] {
  const model: Scope = { name: "", cards: [] };
  const parts = new Map<string, Card[]>();
  const instances: Scope[] = [];
  let current = model.cards;
  let copiedBytes = 0;
  for (const card of cards) {
    const name = card.parameters.get("NAME") ?? "";
    if (card.keyword === "PART") {
      current = [];
      parts.set(name.toUpperCase(), current);
    } else if (card.keyword === "INSTANCE") {
      const partName = card.parameters.get("PART") ?? "";
      const part = parts.get(partName.toUpperCase()) ?? card.fail(`there is no part ${quoted(partName)} before this.`);
      for (const { data } of part) copiedBytes += data.reduce((sum, { start, end }) => sum + end - start, CARD_BYTES);
      checkInputSize(copiedBytes, `${fileName}, with all of its instances`);
      current = [...part];
      instances.push({ name: name || card.fail("the instance has no name."), cards: current, place: placement(card) });
    } else if (card.keyword === "ENDPART" || card.keyword === "ENDINSTANCE") {
      current = model.cards;
    } else {
      current.push(card);
    }
  }
  // A file of parts alone has each where it was made.
  if (instances.length === 0) for (const [name, own] of parts) instances.push({ name, cards: own });
  return [...instances, model];
}

/** A shift, and then a turn about the axis through two points. */
function placement(card: Card): Scope["place"] {
  const entries = new Entries(card);
  if (!entries.more()) return undefined;
  const shift = entries.point();
  const shifted = (point: Vector): Vector => [point[0] + shift[0], point[1] + shift[1], point[2] + shift[2]];
  entries.file.skipLine();
  if (!entries.more()) return shifted;

  const [origin, other, degrees] = [entries.point(), entries.point(), entries.real("an angle")];
  if (degrees === 0) return shifted;
  if (!(norm(minus(other, origin)) > 0)) card.fail("the two points of the instance's axis are the same.");
  const axis = unit(minus(other, origin));
  const [sine, cosine] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
  return (point) => {
    const arm = minus(shifted(point), origin);
    const [across, along] = [cross(axis, arm), dot(axis, arm) * (1 - cosine)];
    const turned = (k: number) => origin[k] + arm[k] * cosine + across[k] * sine + axis[k] * along;
    return [turned(0), turned(1), turned(2)];
  };
}
