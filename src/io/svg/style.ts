import type { SvgElement } from "./document.js";

const PROPERTIES = ["fill", "fill-rule", "stroke", "display", "visibility", "opacity", "clip-path", "mask"] as const;
const INHERITED = ["fill", "fill-rule", "stroke", "visibility"] as const;

export type Style = Partial<Record<(typeof PROPERTIES)[number], string>>;

/** The rules whose selector is a tag, a class or an id, or a tag with one of those. */
export class StyleSheet {
  private readonly rules = new Map<string, Style>();

  constructor(css: string) {
    const plain = css.split("/*").map((part, at) => (at === 0 ? part : part.slice(part.indexOf("*/") + 2)));
    for (const rule of plain.join("").split("}")) {
      const [selectors, body = ""] = rule.split("{");
      const style = declared(body);
      for (const selector of selectors.split(",").map((each) => each.trim())) {
        this.rules.set(selector, { ...this.rules.get(selector), ...style });
      }
    }
  }

  styleOf({ tag, attributes }: SvgElement, parent: Style): Style {
    const style: Style = {};
    for (const property of PROPERTIES) style[property] = attributes[property]?.trim();
    const classes = attributes.class?.split(/\s+/).map((name) => `.${name}`) ?? [];
    for (const selector of ["*", tag, ...classes, ...classes.map((name) => tag + name), `#${attributes.id}`]) {
      Object.assign(style, this.rules.get(selector));
    }
    Object.assign(style, declared(attributes.style ?? ""));
    for (const property of INHERITED)
      if (!style[property] || style[property] === "inherit") style[property] = parent[property];
    return style;
  }
}

function declared(text: string): Style {
  const pairs = text
    .split(";")
    .map((each) => each.split(":").map((word) => word.replace("!important", "").trim().toLowerCase()));
  return Object.fromEntries(pairs.filter(([key, value]) => value && (PROPERTIES as readonly string[]).includes(key)));
}
