import { fromArrayBuffer } from "geotiff";
import { MeshwrightError } from "../../../host/base/errors.js";
import { axis, checkGridSize, type Grid, gridOf, refuseDepths } from "./depths.js";

const PIXEL_IS_POINT = 2;

/** The first band of the first image. */
export async function readGeoTiff(bytes: Uint8Array, name: string): Promise<Grid> {
  try {
    return await firstBand(bytes, name);
  } catch (cause) {
    if (cause instanceof MeshwrightError) throw cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new MeshwrightError("bad-input", `${name}: this TIFF file cannot be read (${reason}). Export it again.`, {
      cause,
    });
  }
}

async function firstBand(bytes: Uint8Array, name: string): Promise<Grid> {
  const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
  const [columns, rows] = [image.getWidth(), image.getHeight()];
  checkGridSize(columns, rows, name);
  checkGridSize(image.getTileWidth(), image.getTileHeight(), name);
  if (image.getSamplesPerPixel() > 2 && image.getBitsPerSample(0) === 8) {
    refuseDepths(name, "this is a picture in colours, and no grid of depths. Export the values themselves");
  }
  const tags = image.getFileDirectory();
  const [tie, pixel] = [await tags.loadValue("ModelTiepoint"), await tags.loadValue("ModelPixelScale")];
  const matrix =
    tie && pixel
      ? [pixel[0], 0, 0, tie[3] - tie[0] * pixel[0], 0, -pixel[1], 0, tie[4] + tie[1] * pixel[1]]
      : await tags.loadValue("ModelTransformation");
  if (!matrix) refuseDepths(name, "this TIFF file does not say where it lies. Export it as GeoTIFF");
  if (matrix[1] !== 0 || matrix[4] !== 0)
    refuseDepths(name, "the grid is rotated. Resample it with north up, as gdalwarp does");
  const half = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0 : 0.5;
  const xs = axis(columns, matrix[3] + half * matrix[0], matrix[0]);
  const ys = axis(rows, matrix[7] + half * matrix[5], matrix[5]);
  const [band] = await image.readRasters({ samples: [0] });
  const missing = Math.fround(image.getGDALNoData() ?? Number.NaN);
  const metadata = await image.getGDALMetadata(0);
  const [scale, offset] = [Number(metadata?.SCALE ?? 1), Number(metadata?.OFFSET ?? 0)];
  return gridOf(name, xs, ys, (column, row) => {
    const value = band[row * columns + column];
    return Math.fround(value) === missing ? Number.NaN : value * scale + offset;
  });
}
