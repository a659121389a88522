import { Box3, Raycaster, Scene as ThreeScene, Vector2, Vector3, WebGLRenderer } from "three";
import type { Vector } from "../../../host/base/vectors.js";
import type { Drawing } from "../engine/drawing.js";
import { SELECTED } from "../palette.js";
import { Layer } from "./layer.js";
import { Orbit } from "./orbit.js";

export type LayerName = keyof Scene["layers"];

/** The element or patch under a point of the screen. */
export interface Hit {
  readonly element: number;
  readonly group: number;
}

/** Every model lies within this distance of the origin of its frame. */
const REACH = 8;
const INK = 0x1b2538;

/** The picture. Places are in the local frame of the open file. It draws only when something has changed. */
export class Scene {
  readonly layers = {
    body: new Layer({ opacity: 1, lines: { colour: INK, opacity: 0.55 } }),
    /** The whole mesh, round a part of it. */
    ghost: new Layer({ opacity: 0.13, colour: [140, 154, 178] }),
    /** The neighbours of one element. */
    cage: new Layer({ opacity: 0, lines: { colour: 0x6b7a94, opacity: 0.7 } }),
    overlay: new Layer({ opacity: 0.3, colour: [255, 150, 60], lines: { colour: 0xf06a00, opacity: 1 } }),
    picked: new Layer({ opacity: 0.35, colour: SELECTED, lines: { colour: 0xc25e00, opacity: 1 }, onTop: true }),
  };
  readonly orbit: Orbit;
  private readonly renderer: WebGLRenderer;
  private readonly scene = new ThreeScene().add(...Object.values(this.layers));
  private readonly onDrawn: () => void;
  private isDue = false;

  /** It throws where there is no WebGL. */
  constructor(canvas: HTMLCanvasElement, onDrawn: () => void) {
    this.onDrawn = onDrawn;
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    // Asking would hold this thread until the graphics process, which also runs the mesher's kernels, has answered.
    this.renderer.debug.checkShaderErrors = false;
    this.orbit = new Orbit(canvas, () => this.redraw());
    this.resize();
    new ResizeObserver(() => this.resize()).observe(canvas);
    canvas.addEventListener("webglcontextrestored", () => this.redraw());
  }

  show(name: LayerName, drawing: Drawing | undefined, warnOfBacks = false): void {
    this.layers[name].show(drawing, warnOfBacks);
    this.redraw();
  }

  /** `box` holds the least x, y and z, then the greatest. */
  reset(box: ArrayLike<number>): void {
    this.orbit.reset(new Box3().setFromArray(box));
  }

  /** The box then takes up `share` of the view. */
  flyTo(box: ArrayLike<number>, share: number): void {
    this.orbit.flyTo(new Box3().setFromArray(box), share);
  }

  /** x and y run from -1 to 1, rightwards and upwards. */
  pick(x: number, y: number): Hit | undefined {
    const { faces, drawing } = this.layers.body;
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2(x, y), this.orbit.camera);
    const triangle = drawing && caster.intersectObject(faces)[0]?.faceIndex;
    if (!drawing || typeof triangle !== "number") return undefined;
    return { element: drawing.elementOf[triangle], group: drawing.groupOf[triangle] };
  }

  /** The unit vector along which the camera looks. */
  forward(): Vector {
    return this.orbit.camera.getWorldDirection(new Vector3()).toArray();
  }

  /** A direction as the camera sees it: rightwards, upwards and nearer. */
  turned(direction: Vector): Vector {
    return new Vector3(...direction).transformDirection(this.orbit.camera.matrixWorldInverse).toArray();
  }

  /** Where a point is seen. It is in view if all three numbers are within ±1. */
  projected(point: ArrayLike<number>): Vector {
    return new Vector3().fromArray(point).project(this.orbit.camera).toArray();
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.renderer.domElement;
    if (clientWidth === 0 || clientHeight === 0) return;
    this.renderer.setDrawingBufferSize(clientWidth, clientHeight, Math.min(2, devicePixelRatio));
    this.orbit.camera.aspect = clientWidth / clientHeight;
    // Resizing has cleared the canvas.
    this.draw();
  }

  private redraw(): void {
    if (this.isDue) return;
    this.isDue = true;
    requestAnimationFrame(() => {
      this.isDue = false;
      this.draw();
    });
  }

  private draw(): void {
    const { camera, distance } = this.orbit;
    camera.near = distance / 50;
    camera.far = camera.position.length() + REACH;
    camera.updateProjectionMatrix();
    const pixels = this.orbit.pixelsPerUnit(this.renderer.domElement.clientHeight);
    for (const layer of Object.values(this.layers)) layer.fadeLines(pixels);
    this.renderer.render(this.scene, camera);
    this.onDrawn();
  }
}
