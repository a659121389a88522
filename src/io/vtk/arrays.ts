/** The arrays of a legacy file. */
import type { Task } from "../../../host/base/task.js";
import type { DataArray } from "../../model/mesh.js";
import { decodeText, quoted, type Scanner } from "../scanner.js";
import { fromBytes, NUMBER_TYPES, textValues, type Values } from "../vtu/values.js";

/** The XML format's names for the types. */
const TYPES = new Map(
  Object.entries({
    char: "Int8",
    signed_char: "Int8",
    unsigned_char: "UInt8",
    short: "Int16",
    unsigned_short: "UInt16",
    int: "Int32",
    unsigned_int: "UInt32",
    long: "Int64",
    unsigned_long: "UInt64",
    vtkidtype: "Int32",
    float: "Float32",
    double: "Float64",
  }),
);
for (const type of NUMBER_TYPES.keys()) TYPES.set(`vtktype${type?.toLowerCase()}`, type as string);

/** Attributes that state only a name and a type, with their components. */
const PLAIN = new Map(
  Object.entries({ vectors: 3, normals: 3, tensors: 9, tensors6: 6, global_ids: 1, pedigree_ids: 1, edge_flags: 1 }),
);

export class LegacyArrays {
  constructor(
    private readonly file: Scanner,
    private readonly isBinary: boolean,
    private readonly task: Task,
  ) {}

  count(): number {
    const count = this.file.integer();
    return count >= 0 ? count : this.file.fail(`a count is ${count}. Export the mesh again.`);
  }

  /** Takes the keyword if it starts the next line. */
  nextLineIs(keyword: string): boolean {
    const { file } = this;
    const start = file.position;
    if (this.isBinary) file.skipToData();
    else file.skipSpace();
    if (file.accept(keyword)) return true;
    file.position = start;
    return false;
  }

  /** The values that start on the next line. */
  async values(typeName: string, count: number): Promise<Values> {
    const { file } = this;
    const name = TYPES.get(typeName.toLowerCase());
    const type =
      NUMBER_TYPES.get(name) ?? file.fail(`the type ${quoted(typeName)} is not read. Use one such as double.`);
    if (this.isBinary) file.skipToData();
    const cutOff = () => file.fail(`the file ends inside an array of ${count} values. Copy or export it again.`);
    const length = this.isBinary ? count * type.stored.BYTES_PER_ELEMENT : count;
    if (length > file.bytes.length - file.position) cutOff();
    let values: Values;
    if (this.isBinary) {
      values = fromBytes(file.bytes.slice(file.position, file.position + length), type, true);
      file.position += length;
    } else {
      // A float in text may have more digits than 32 bits hold.
      values = await textValues(file, name === "Float32" ? "Float64" : (name as string), count, cutOff, this.task);
    }
    this.skipMetadata();
    return values;
  }

  /** The arrays of numbers under the next keyword, in a section of so many `rows`. */
  async attribute(rows: number): Promise<DataArray[]> {
    const { file } = this;
    const start = file.position;
    const word = file.word();
    const keyword = word.toLowerCase();
    const name = unescaped(file.word());
    if (keyword === "field") return this.field();
    if (keyword === "color_scalars" || keyword === "lookup_table") {
      await this.values(
        this.isBinary ? "unsigned_char" : "float",
        this.count() * (keyword === "lookup_table" ? 4 : rows),
      );
      return [];
    }
    if (keyword === "texture_coordinates") return this.array(name, this.count(), rows, file.word());
    if (keyword === "scalars") {
      const type = file.word();
      const components = file.atLineEnd() ? 1 : this.count();
      if (this.nextLineIs("lookup_table")) file.word();
      return this.array(name, components, rows, type);
    }
    const components = PLAIN.get(keyword);
    if (components) return this.array(name, components, rows, file.word());
    return file.fail(`expected a keyword, but found ${quoted(word)}. Check the count above.`, start);
  }

  private async field(): Promise<DataArray[]> {
    const { file } = this;
    const arrays: DataArray[] = [];
    for (let left = this.count(); left > 0; left--) {
      file.skipSpace();
      if (file.accept("null_array")) continue;
      arrays.push(...(await this.array(unescaped(file.word()), this.count(), this.count(), file.word())));
    }
    return arrays;
  }

  private async array(name: string, components: number, rows: number, type: string): Promise<DataArray[]> {
    if (components === 0) this.file.fail(`the array ${quoted(name)} has no components. Export the mesh again.`);
    if (type.toLowerCase() !== "string")
      return [{ name, components, values: await this.values(type, components * rows) }];
    this.file.skipToData();
    for (let left = components * rows; left > 0; left--) this.skipString();
    this.skipMetadata();
    return [];
  }

  /** In a binary file, the first two bits say whether a string's length takes 8, 4, 2 or 1 bytes. */
  private skipString(): void {
    const { file } = this;
    const { bytes } = file;
    if (file.position >= bytes.length) file.expected("a string");
    if (this.isBinary) {
      const width = 8 >> (bytes[file.position] >> 6);
      const rest = bytes.subarray(file.position + 1, file.position + width);
      file.position += width + rest.reduce((length, byte) => 256 * length + byte, bytes[file.position] & 0x3f);
    } else {
      file.skipLine();
    }
  }

  /** It ends at an empty line, but the name of a component may be one too. */
  private skipMetadata(): void {
    const { file } = this;
    file.skipSpace();
    if (!file.accept("metadata")) return;
    do file.skipLine();
    while (!file.atLineEnd() || this.informationFollows());
  }

  private informationFollows(): boolean {
    const { file } = this;
    const start = file.position;
    file.skipSpace();
    if (file.accept("information")) return true;
    file.position = start;
    return false;
  }
}

function unescaped(word: string): string {
  const decode = (escapes: string) =>
    decodeText(Uint8Array.from(escapes.slice(1).split("%"), (hex) => Number(`0x${hex}`)));
  return word.replace(/(%[\da-f]{2})+/gi, decode) || "unnamed";
}
