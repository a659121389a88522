/** What a reader or a writer could not carry over as it was. */
export type FormatNote =
  | {
      readonly kind: "renamed";
      readonly subject: "group" | "region" | "set" | "array";
      readonly from: string;
      /** In a format without names, the number that stands for it. */
      readonly to: string;
      readonly message: string;
    }
  | { readonly kind: "omitted"; readonly message: string };

export type Subject = Extract<FormatNote, { kind: "renamed" }>["subject"];

const MOST_LISTED = 8;

export class Notes {
  constructor(private readonly onNote?: (note: FormatNote) => void) {}

  renamed(subject: Subject, from: string, to: string): void {
    const message = `${subject} ${JSON.stringify(from)} is written as ${to}`;
    if (from !== to) this.onNote?.({ kind: "renamed", subject, from, to, message });
  }

  omitted(message: string): void {
    this.onNote?.({ kind: "omitted", message });
  }

  /** Says nothing if there are no `items`. */
  omittedAll(what: string, items: readonly (string | { readonly name: string })[]): void {
    if (items.length === 0) return;
    const names = items.slice(0, MOST_LISTED).map((item) => (typeof item === "string" ? item : item.name));
    const more = items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : "";
    this.omitted(`${what} are left out: ${names.join(", ")}${more}`);
  }
}
