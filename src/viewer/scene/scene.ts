import { signal } from "@preact/signals";
import { Box3, PerspectiveCamera, Vector3 } from "three";
import type { Vector } from "../../../host/base/vectors.js";
import { buffersIn, type Caller } from "../../worker/calls.js";
import { coalesced } from "../coalesced.js";
import type { HANDLERS, LayerName } from "../painter/handlers.js";
import type { Shown } from "../painter/layer.js";
import { callerOf, showError } from "../requests.js";
import { Orbit } from "./orbit.js";

/** Every model lies within this distance of the origin of its frame. */
const REACH = 8;
/** A denser screen would cost more than it shows. */
const MOST_PIXEL_RATIO = 2;
const RETRY_MS = 1500;
const MOST_TRIES = 20;

/** The page's side of the picture: the camera. Places are in the local frame of the open file. */
export class Scene {
  readonly orbit: Orbit;
  /** The camera as it was for the picture that is on screen. */
  private readonly seen = signal(new PerspectiveCamera());
  readonly isPainting = signal(false);
  /** Each time that it begins to work, all layers are empty. */
  readonly device = signal<"starting" | "working" | "lost" | "absent">("starting");
  private readonly frame: HTMLElement;
  private painter: Caller<typeof HANDLERS> | undefined;
  private readonly paint = coalesced(() => this.paintOnce());

  /** `frame` takes the pointer, and gets a canvas. */
  constructor(frame: HTMLElement) {
    this.frame = frame;
    this.orbit = new Orbit(frame, () => this.redraw());
    this.keepPainter().catch((error) => showError("Drawing failed", error));
    new ResizeObserver(() => this.redraw()).observe(frame);
  }

  /** The drawing's buffers move to the painter. */
  show(name: LayerName, drawing: Shown | undefined): void {
    const showing = this.painter?.call("show", { name, drawing }, { transfer: buffersIn(drawing) });
    showing?.catch((error) => showError("Drawing failed", error));
    this.redraw();
  }

  /** `box` holds the least x, y and z, then the greatest. */
  reset(box: ArrayLike<number>, up: "y" | "z"): void {
    // Opening a file may have brought in the panels, and left the frame another shape.
    requestAnimationFrame(() => {
      this.fitLens();
      this.orbit.reset(new Box3().setFromArray(box), up);
    });
  }

  /** The box then takes up `share` of the view. */
  flyTo(box: ArrayLike<number>, share: number): void {
    this.orbit.flyTo(new Box3().setFromArray(box), share);
  }

  /** x and y run from -1 to 1, rightwards and upwards. */
  pick(x: number, y: number) {
    return this.painter?.call("pick", { x, y });
  }

  /** The unit vector along which the camera looks. */
  forward(): Vector {
    return this.orbit.camera.getWorldDirection(new Vector3()).toArray();
  }

  /** A direction as the camera sees it: rightwards, upwards and nearer. */
  turned(direction: Vector): Vector {
    return new Vector3(...direction).transformDirection(this.seen.value.matrixWorldInverse).toArray();
  }

  /** Where a point is seen. It is in view if all three numbers are within ±1. */
  projected(point: ArrayLike<number>): Vector {
    return new Vector3().fromArray(point).project(this.seen.value).toArray();
  }

  /** A lost device gets a new painter on a new canvas. Chromium's page can crash if a worker's canvas is restored. */
  private async keepPainter(): Promise<void> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const canvas = document.createElement("canvas");
      const offscreen = canvas.transferControlToOffscreen();
      const painter = callerOf<typeof HANDLERS>("painter.js");
      if (await painter.call("start", offscreen, { transfer: [offscreen] })) {
        this.frame.replaceChildren(canvas);
        this.painter = painter;
        this.device.value = "working";
        await painter.call("loss", undefined);
        this.device.value = "lost";
        this.painter = undefined;
        canvas.remove();
      }
      painter.close();
      if (this.device.value !== "lost") break;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
    this.device.value = "absent";
  }

  private fitLens(): void {
    const { camera, distance } = this.orbit;
    camera.aspect = this.frame.clientWidth / this.frame.clientHeight || 1;
    camera.near = distance / 50;
    camera.far = camera.position.length() + REACH;
    camera.updateProjectionMatrix();
    camera.updateMatrixWorld();
  }

  private redraw(): void {
    this.fitLens();

    this.isPainting.value = true;
    this.paint()
      .catch((error) => showError("Drawing failed", error))
      .then(() => (this.isPainting.value = false));
  }

  private async paintOnce(): Promise<void> {
    const camera = this.orbit.camera.clone();
    const { fov, aspect, near, far, position, quaternion } = camera;
    const { clientWidth, clientHeight } = this.frame;
    const ratio = Math.min(MOST_PIXEL_RATIO, devicePixelRatio);
    await this.painter?.call("draw", {
      lens: { fov, aspect, near, far },
      position: position.toArray(),
      rotation: quaternion.toArray(),
      width: Math.ceil(ratio * clientWidth),
      height: Math.ceil(ratio * clientHeight),
      ratio,
      pixelsPerUnit: this.orbit.pixelsPerUnit(clientHeight),
    });
    this.seen.value = camera;
  }
}
