import { MeshwrightError } from "../../../host/base/errors.js";
import { type Kind, kindName } from "../../model/node-orders.js";
import { quoted } from "../scanner.js";
import { defaultElementName, kindOfElement } from "./conventions.js";

/**
 * The names in a list such as "C3D8I,C3D6", by the `kindName` of their elements.
 * Each must be for one of `kinds`, unless those are not known yet.
 */
export function chosenElementNames(list: string | undefined, kinds?: readonly Kind[]): Map<string, string> {
  const chosen = new Map<string, string>();
  for (const word of list === undefined ? [] : String(list).split(",")) {
    const name = word.trim().toUpperCase();
    const kind = kindOfElement(name);
    if (!kind) refuse(`${quoted(word)} is not known. Give one such as C3D8I, C3D20R, C3D10, S4R or CPE4`);
    const key = kindName(kind);
    if (kinds?.length && !kinds.some((other) => kindName(other) === key)) {
      const needed = [...new Set(kinds.map(kindName))].join(" and ");
      const fitting = kinds.some(({ type }) => type === kind.type) ? `, or --order ${kind.order}` : "";
      const remedy = `Give one like ${defaultElementName(kinds[0], false)}${fitting}`;
      refuse(`${name} is for ${key} elements, but the mesh's are ${needed}. ${remedy}`);
    }
    if (chosen.has(key)) refuse(`${name} is for ${key} elements, as is ${chosen.get(key)}. Give only one of them`);
    chosen.set(key, name);
  }
  return chosen;
}

function refuse(complaint: string): never {
  throw new MeshwrightError("bad-option", `the element name ${complaint}.`);
}
