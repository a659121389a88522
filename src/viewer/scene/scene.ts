import { signal } from "@preact/signals";
import { Box3, Vector3 } from "three";
import type { Vector } from "../../../host/base/vectors.js";
import { buffersIn } from "../../worker/calls.js";
import { coalesced } from "../coalesced.js";
import type { HANDLERS, LayerName } from "../painter/handlers.js";
import type { Shown } from "../painter/layer.js";
import { callerOf, showError } from "../requests.js";
import { Orbit } from "./orbit.js";

/** Every model lies within this distance of the origin of its frame. */
const REACH = 8;
/** A denser screen would cost more than it shows. */
const MOST_PIXEL_RATIO = 2;

/** The page's side of the picture: the camera. Places are in the local frame of the open file. */
export class Scene {
  readonly orbit: Orbit;
  /** Counts the moves of the camera. */
  readonly moves = signal(0);
  readonly isPainting = signal(false);
  readonly device = signal<"working" | "lost" | "absent">("working");
  private readonly canvas: HTMLCanvasElement;
  private readonly painter = callerOf<typeof HANDLERS>("painter.js");
  private readonly paint = coalesced(() => this.paintOnce());

  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
    this.orbit = new Orbit(canvas, () => this.redraw());
    this.watchDevice().catch((error) => showError("Drawing failed", error));
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** The drawing's buffers move to the painter. */
  show(name: LayerName, drawing: Shown | undefined): void {
    const showing = this.painter.call("show", { name, drawing }, { transfer: buffersIn(drawing) });
    showing.catch((error) => showError("Drawing failed", error));
    this.redraw();
  }

  /** `box` holds the least x, y and z, then the greatest. */
  reset(box: ArrayLike<number>): void {
    // Opening a file may have brought in the panels, and left the canvas another shape.
    requestAnimationFrame(() => {
      this.fitLens();
      this.orbit.reset(new Box3().setFromArray(box));
    });
  }

  /** The box then takes up `share` of the view. */
  flyTo(box: ArrayLike<number>, share: number): void {
    this.orbit.flyTo(new Box3().setFromArray(box), share);
  }

  /** x and y run from -1 to 1, rightwards and upwards. */
  pick(x: number, y: number) {
    return this.painter.call("pick", { x, y });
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

  private async watchDevice(): Promise<void> {
    const offscreen = this.canvas.transferControlToOffscreen();
    if (!(await this.painter.call("start", offscreen, { transfer: [offscreen] }))) this.device.value = "absent";
    while (this.device.value === "working") {
      await this.painter.call("deviceIs", "lost");
      this.device.value = "lost";
      await this.painter.call("deviceIs", "restored");
      this.device.value = "working";
      this.redraw();
    }
  }

  private fitLens(): void {
    const { camera, distance } = this.orbit;
    camera.aspect = this.canvas.clientWidth / this.canvas.clientHeight || 1;
    camera.near = distance / 50;
    camera.far = camera.position.length() + REACH;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
  }

  private redraw(): void {
    this.fitLens();
    this.moves.value = this.moves.peek() + 1;
    this.isPainting.value = true;
    this.paint()
      .catch((error) => showError("Drawing failed", error))
      .then(() => (this.isPainting.value = false));
  }

  private paintOnce(): Promise<void> {
    const { fov, aspect, near, far, position, quaternion } = this.orbit.camera;
    const { clientWidth, clientHeight } = this.canvas;
    const ratio = Math.min(MOST_PIXEL_RATIO, devicePixelRatio);
    return this.painter.call("draw", {
      lens: { fov, aspect, near, far },
      position: position.toArray(),
      rotation: quaternion.toArray(),
      width: Math.ceil(ratio * clientWidth),
      height: Math.ceil(ratio * clientHeight),
      pixelsPerUnit: this.orbit.pixelsPerUnit(clientHeight),
    });
  }
}
