import {
  BufferAttribute,
  BufferGeometry,
  Color,
  DoubleSide,
  FrontSide,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  ShaderMaterial,
  Sphere,
  Vector3,
  Vector4,
} from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import type { Drawing } from "../engine/drawing.js";
import type { Colour } from "../palette.js";

export interface Shown extends Drawing {
  /** What its elements are those of. */
  readonly of: string;
  /** The inner side of a face is red. */
  readonly warnsOfBacks: boolean;
}

export interface Style {
  /** Of the faces. With 0, only lines are drawn. */
  readonly opacity: number;
  /** In place of the drawing's own colours. */
  readonly colour?: Colour;
  readonly lines?: { readonly colour: number; readonly opacity: number };
  /** It shows through whatever is before it. */
  readonly onTop?: boolean;
}

/** Lit from beside the camera, in sRGB, so that a face that is turned to the light has its legend's colour. */
const VERTEX_SHADER = `
  attribute vec3 colour;
  uniform vec4 wash;
  varying vec3 paint;
  varying float light;
  void main() {
    vec3 facing = normalize(normalMatrix * normal);
    light = 0.6 + 0.32 * abs(dot(facing, vec3(-0.36, 0.56, 0.746))) + 0.17 * abs(facing.z);
    paint = mix(colour, wash.rgb, wash.a);
    gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
  }`;
const FRAGMENT_SHADER = `
  uniform float opacity;
  uniform float backWarning;
  varying vec3 paint;
  varying float light;
  void main() {
    vec3 seen = gl_FrontFacing ? paint : mix(paint, vec3(0.9, 0.36, 0.34), backWarning);
    gl_FragColor = vec4(light * seen, opacity);
  }`;

/** Lines are gone when they are this many pixels apart, and have their full strength from this many. */
const CROWDED = 2;
const SPARSE = 11;
const STROKE_PIXELS = 2.5;

/** The faces and lines of one drawing. */
export class Layer extends Group {
  readonly faces: Mesh<BufferGeometry, ShaderMaterial>;
  readonly strokes = new LineSegments2(
    undefined,
    new LineMaterial({ vertexColors: true, transparent: true, depthTest: false }),
  );
  drawing: Shown | undefined;
  /** Under the strokes, to set them off from elements of their own colour. */
  private readonly casing = new LineSegments2(
    undefined,
    new LineMaterial({ color: 0x1b2538, transparent: true, depthTest: false }),
  );
  private readonly lines: LineSegments<BufferGeometry, LineBasicMaterial>;
  private readonly style: Style;

  constructor(style: Style) {
    super();
    const { opacity, colour, lines, onTop = false } = style;
    const isSolid = opacity === 1;
    const wash = colour ? new Vector4(...colour, 255).divideScalar(255) : new Vector4(0, 0, 0, 0);
    const material = new ShaderMaterial({
      vertexShader: VERTEX_SHADER,
      fragmentShader: FRAGMENT_SHADER,
      uniforms: { wash: { value: wash }, opacity: { value: opacity }, backWarning: { value: 0 } },
      side: isSolid ? DoubleSide : FrontSide,
      transparent: !isSolid,
      depthWrite: isSolid,
      depthTest: !onTop,
      // Faces give way to their lines, and a film to the faces that it lies on.
      polygonOffset: true,
      polygonOffsetFactor: isSolid ? 1 : 1.5,
      polygonOffsetUnits: isSolid ? 16 : 64,
      visible: opacity > 0,
    });
    const ink = { color: new Color(lines?.colour ?? 0), transparent: true, depthWrite: false, depthTest: !onTop };
    this.style = style;
    this.faces = new Mesh(new BufferGeometry(), material);
    this.lines = new LineSegments(new BufferGeometry(), new LineBasicMaterial(ink));
    this.renderOrder = Number(onTop);
    this.visible = false;
    this.casing.renderOrder = 1;
    this.strokes.renderOrder = 2;
    this.add(this.faces, this.lines, this.casing, this.strokes);
  }

  show(drawing: Shown | undefined): void {
    this.drawing = drawing;
    this.visible = drawing !== undefined;
    this.faces.material.uniforms.backWarning.value = drawing?.warnsOfBacks ? 1 : 0;
    for (const part of [this.faces, this.lines]) {
      part.geometry.dispose();
      part.geometry = new BufferGeometry();
      // three.js would go through all vertices to find one.
      part.geometry.boundingSphere = new Sphere(new Vector3(), Infinity);
    }
    this.showStrokes(drawing ?? {});
    if (!drawing) return;
    const position = new BufferAttribute(drawing.positions, 3);
    this.faces.geometry
      .setAttribute("position", position)
      .setAttribute("normal", new BufferAttribute(drawing.normals, 3))
      .setAttribute("colour", new BufferAttribute(drawing.colours, 3, true))
      .setIndex(new BufferAttribute(drawing.triangles, 1));
    this.lines.geometry.setAttribute("position", position).setIndex(new BufferAttribute(drawing.lines, 1));
  }

  private showStrokes({ of, strokes, strokeColours = new Uint8Array() }: Partial<Shown>): void {
    this.strokes.geometry.dispose();
    this.strokes.visible = Boolean(strokes?.length);
    // This material takes linear colours.
    const colours = Float32Array.from(strokeColours, (value) => (value / 255) ** 2.2);
    if (strokes?.length) this.strokes.geometry = new LineSegmentsGeometry().setPositions(strokes).setColors(colours);
    this.casing.geometry = this.strokes.geometry;
    this.casing.visible = this.strokes.visible && of === "mesh";
  }

  /** `ratio` is the device's pixels in one of the page's. */
  scaleStrokes(ratio: number): void {
    this.strokes.material.linewidth = ratio * STROKE_PIXELS;
    this.casing.material.linewidth = ratio * (STROKE_PIXELS + 2);
  }

  /** `pixels` is the length on screen of one unit. */
  fadeLines(pixels: number): void {
    const apart = (this.drawing?.spacing ?? Infinity) * pixels;
    const strength = Math.max(0, Math.min(1, (apart - CROWDED) / (SPARSE - CROWDED)));
    this.lines.material.opacity = Math.sqrt(strength) * (this.drawing?.ink ?? 1) * (this.style.lines?.opacity ?? 0);
    this.lines.visible = this.lines.material.opacity > 0;
  }
}
