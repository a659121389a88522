import { type Intersection, PerspectiveCamera, Raycaster, Scene, Vector2, WebGLRenderer } from "three";

import { SELECTED } from "../palette.js";
import { Layer, type Shown } from "./layer.js";

export type LayerName = keyof typeof LAYERS;

/** Where the page's camera is, and how large its canvas. */
export interface Shot {
  readonly lens: Pick<PerspectiveCamera, "fov" | "aspect" | "near" | "far">;
  readonly position: readonly number[];
  readonly rotation: readonly number[];
  /** In the device's pixels. */
  readonly width: number;
  readonly height: number;
  /** Of those, in one of the page's. */
  readonly ratio: number;
  /** The length of one unit at the camera's target, in the page's pixels. */
  readonly pixelsPerUnit: number;
}

const LAYERS = {
  body: new Layer({ opacity: 1, lines: { colour: 0x1b2538, opacity: 0.55 } }),
  /** The whole mesh, round a part of it. */
  ghost: new Layer({ opacity: 0.13, colour: [140, 154, 178] }),
  /** The neighbours of one element. */
  cage: new Layer({ opacity: 0, lines: { colour: 0x6b7a94, opacity: 0.7 } }),
  overlay: new Layer({ opacity: 0.24, colour: [255, 150, 60], lines: { colour: 0xf06a00, opacity: 0.5 } }),
  picked: new Layer({ opacity: 0.8, colour: SELECTED, lines: { colour: 0xc25e00, opacity: 1 }, onTop: true }),
};

/** A side is picked within a band of this width. */
const PICK_PIXELS = 16;

const scene = new Scene().add(...Object.values(LAYERS));
const camera = new PerspectiveCamera();
let renderer: WebGLRenderer | undefined;

export const HANDLERS = {
  /** Gives false where there is no WebGL. */
  start(canvas: OffscreenCanvas): boolean {
    const context = canvas.getContext("webgl2", { antialias: true });
    if (context) renderer = new WebGLRenderer({ canvas, context, alpha: true });
    return context !== null;
  },

  /** Answers once the device has been lost. */
  loss(): Promise<void> {
    return new Promise((resolve) => {
      renderer?.domElement.addEventListener("webglcontextlost", () => resolve());
    });
  },

  show({ name, drawing }: { name: LayerName; drawing: Shown | undefined }) {
    LAYERS[name].show(drawing);
  },

  /** Answers when the browser is ready for another picture. */
  async draw({ lens, position, rotation, width, height, ratio, pixelsPerUnit }: Shot) {
    if (!renderer) return;
    const canvas = renderer.domElement;
    if (canvas.width !== width || canvas.height !== height) renderer.setSize(width, height, false);
    Object.assign(camera, lens).updateProjectionMatrix();
    camera.position.fromArray(position);
    camera.quaternion.fromArray(rotation);
    for (const layer of Object.values(LAYERS)) {
      layer.fadeLines(pixelsPerUnit);
      layer.scaleStrokes(ratio);
    }
    renderer.render(scene, camera);
    await new Promise((resolve) => requestAnimationFrame(resolve));
  },

  /** The element or patch at a place in the last picture. x and y run from -1 to 1, rightwards and upwards. */
  pick({ x, y }: { x: number; y: number }) {
    const { faces, strokes, drawing } = LAYERS.body;
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2(x, y), camera);
    if (drawing?.of === "patches" && drawing.strokeOf) {
      caster.params.Line2 = { threshold: PICK_PIXELS };
      const miss = ({ point, pointOnLine = point }: Intersection) => point.distanceTo(pointOnLine);
      const stroke = caster.intersectObject(strokes).sort((one, other) => miss(one) - miss(other))[0]?.faceIndex;
      return typeof stroke === "number" ? { of: drawing.of, element: drawing.strokeOf[stroke], group: -1 } : undefined;
    }
    const triangle = drawing && caster.intersectObject(faces)[0]?.faceIndex;
    if (!drawing || typeof triangle !== "number") return undefined;
    return { of: drawing.of, element: drawing.elementOf[triangle], group: drawing.groupOf[triangle] };
  },
};
