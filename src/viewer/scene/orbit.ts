import { type Box3, MathUtils, MOUSE, PerspectiveCamera, TOUCH, Vector3 } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";

const FIELD_OF_VIEW = 28;
const SLOPE = Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2));
/** The share of the view that a fitted box reaches to. */
const FILLED = 0.92;
/** At the pole itself, the picture would have no up. In radians. */
const NEAR_POLE = 1e-4;
const FLIGHT_MS = 350;
/** What one press of a key does: radians, shares of the distance, and a factor of it. */
const TURN = Math.PI / 18;
const PAN = 0.03;
const ZOOM = 1.2;
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};
const ZOOMS: Readonly<Record<string, number>> = { "+": 1 / ZOOM, "=": 1 / ZOOM, "-": ZOOM };

/** A camera that goes round a point,  by pointer or by keys. */
export class Orbit {
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly frame: HTMLElement;
  private readonly onChange: () => void;
  private controls: OrbitControls;
  private flight = 0;

  constructor(frame: HTMLElement, onChange: () => void) {
    this.frame = frame;
    this.onChange = onChange;
    this.controls = this.newControls();
  }

  get distance(): number {
    return this.camera.position.distanceTo(this.controls.target);
  }

  /** The length on a screen `height` pixels high of one unit at the target. */
  pixelsPerUnit(height: number): number {
    return height / (2 * this.distance * SLOPE);
  }

  /** Looks at a box from the usual side, or along z if it is flat. */
  reset(box: Box3, up: "y" | "z"): void {
    const isFlat = box.max.z === box.min.z;
    const usual = up === "z" ? new Vector3(1, -1.5, 1.1) : new Vector3(1, 1.1, 1.5);
    const direction = isFlat ? new Vector3(0, -NEAR_POLE, 1) : usual.normalize();
    this.camera.up.set(0, Number(up === "y"), Number(up === "z"));
    this.controls.dispose();
    this.controls = this.newControls();
    // A drawing is dragged like a map; the right button still turns it.
    if (isFlat) Object.assign(this.controls.mouseButtons, { LEFT: MOUSE.PAN, RIGHT: MOUSE.ROTATE });
    if (isFlat) this.controls.touches.ONE = TOUCH.PAN;

    cancelAnimationFrame(this.flight);
    this.place(box.getCenter(new Vector3()), direction, this.distanceFor(box, direction));
  }

  /** Moves, without turning, until a box takes up `share` of the view. */
  flyTo(box: Box3, share: number): void {
    const [from, to] = [this.controls.target.clone(), box.getCenter(new Vector3())];
    const direction = this.camera.position.clone().sub(from).normalize();
    const [far, near] = [this.distance, this.distanceFor(box, direction) / share];
    const start = performance.now();
    const isStill = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const step = () => {
      const done = isStill ? 1 : MathUtils.smoothstep(performance.now() - start, 0, FLIGHT_MS);
      this.place(from.clone().lerp(to, done), direction, MathUtils.lerp(far, near, done));
      if (done < 1) this.flight = requestAnimationFrame(step);
    };
    cancelAnimationFrame(this.flight);
    step();
  }

  /** Arrows turn the model, or with Shift move it; plus and minus zoom. Gives false for any other key. */
  press({ key, shiftKey }: KeyboardEvent): boolean {
    if (!(key in ARROWS || key in ZOOMS)) return false;
    const [right, up] = ARROWS[key] ?? [0, 0];
    const target = this.controls.target.clone();
    const direction = this.camera.position.clone().sub(target).normalize();
    if (shiftKey) {
      target.addScaledVector(new Vector3(right, up, 0).applyQuaternion(this.camera.quaternion), -PAN * this.distance);
    } else {
      const pole = this.camera.up;
      const polar = MathUtils.clamp(direction.angleTo(pole) + TURN * up, NEAR_POLE, Math.PI - NEAR_POLE);
      const across = new Vector3().crossVectors(pole, direction).normalize();
      direction
        .copy(pole)
        .applyAxisAngle(across, polar)
        .applyAxisAngle(pole, -TURN * right);
    }
    cancelAnimationFrame(this.flight);
    this.place(target, direction, this.distance * (ZOOMS[key] ?? 1));
    return true;
  }

  /** Controls keep the up axis that the camera had when they were made. */
  private newControls(): OrbitControls {
    const controls = new OrbitControls(this.camera, this.frame);
    Object.assign(controls, { zoomToCursor: true, minDistance: 1e-5, maxDistance: 100 });
    controls.addEventListener("change", this.onChange);
    controls.addEventListener("start", () => cancelAnimationFrame(this.flight));
    return controls;
  }

  /** From the centre of a box, the least distance along `direction` at which all its corners are in view. */
  private distanceFor(box: Box3, direction: Vector3): number {
    const half = box.getSize(new Vector3()).multiplyScalar(0.5);
    const right = new Vector3().crossVectors(this.camera.up, direction).normalize();
    const up = new Vector3().crossVectors(direction, right);
    const slope = FILLED * SLOPE;
    let distance = 0;
    for (let bits = 0; bits < 8; bits++) {
      const corner = new Vector3(bits & 1 ? 1 : -1, bits & 2 ? 1 : -1, bits & 4 ? 1 : -1).multiply(half);
      const aside = Math.max(Math.abs(corner.dot(right)) / this.camera.aspect, Math.abs(corner.dot(up)));
      distance = Math.max(distance, corner.dot(direction) + aside / slope);
    }
    return distance;
  }

  private place(target: Vector3, direction: Vector3, distance: number): void {
    this.controls.target.copy(target);
    this.camera.position.copy(target).addScaledVector(direction, distance);
    this.controls.update();
    // The controls pass over a very small move.
    this.onChange();
  }
}
