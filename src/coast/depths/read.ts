import { MeshwrightError } from "../../../host/base/errors.js";
import { openSource, type Source } from "../../io/bytes.js";
import { asByteText, looksLikeText, openingOf } from "../../io/text-encoding.js";
import { type Depths, refuseDepths } from "./depths.js";

export interface ReadDepthsOptions {
  /** Used in messages. The contents tell the format. */
  readonly name?: string;
  /** Whether the values are heights or depths. By default the file says so, or else the domain is taken to be wet. */
  readonly positive?: "up" | "down";
  readonly signal?: AbortSignal;
}

/** Reads the sea bed from an ESRI ASCII grid, lines of x y z, classic NetCDF or GeoTIFF. */
export async function readDepths(source: Source, options: ReadDepthsOptions = {}): Promise<Depths> {
  const { positive } = options;
  if (positive !== undefined && positive !== "up" && positive !== "down") {
    throw new MeshwrightError("bad-option", `positive must be "up" or "down", not ${positive}.`);
  }
  const depths = await parse(await openSource(source, options));
  return positive ? { ...depths, positive } : depths;
}

async function parse({ bytes, name, task }: Awaited<ReturnType<typeof openSource>>): Promise<Depths> {
  const magic = String.fromCharCode(...bytes.subarray(0, 4));
  if (["CDF\x01", "CDF\x02", "CDF\x05"].includes(magic)) return (await import("./netcdf.js")).readNetcdf(bytes, name);
  if (["II*\0", "MM\0*", "II+\0", "MM\0+"].includes(magic))
    return (await import("./geotiff.js")).readGeoTiff(bytes, name);
  if (magic === "\x89HDF") {
    const remedy = 'Convert it with "nccopy -k classic", or take the GeoTIFF form of the data';
    throw new MeshwrightError("unsupported", `${name}: this is NetCDF-4, and only classic NetCDF is read. ${remedy}.`);
  }
  const text = asByteText(bytes);
  if (!looksLikeText(text)) {
    refuseDepths(name, "this is no file of depths. Unpack it, or give an ESRI ASCII grid, XYZ, NetCDF or GeoTIFF");
  }
  const { readAsciiGrid, readXyz } = await import("./text.js");
  return (/^\s*ncols\s/im.test(openingOf(text)) ? readAsciiGrid : readXyz)(text, name, task);
}
