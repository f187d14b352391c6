import {
  AmbientLight,
  DirectionalLight,
  MOUSE,
  OrthographicCamera,
  Raycaster,
  Scene,
  TOUCH,
  Vector2,
  Vector3,
  WebGLRenderer,
} from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { along } from "../shape/placement.js";
import { extent } from "../shape/values.js";
import { box, element } from "./element.js";

/** From above, with y upwards. */
const fromAbove = new Vector3(0, -1e-5, 1);
const oblique = new Vector3(1.1, -1.7, 1.3);

/** The canvas and its camera. It draws only when something has changed. */
export class Stage {
  readonly element: HTMLElement;
  readonly world: Scene = new Scene();
  readonly camera: OrthographicCamera = new OrthographicCamera(-1, 1, 1, -1, 1, 9);
  /** Called after each drawing. */
  onDrawn: () => void = () => {};
  readonly #renderer = new WebGLRenderer({ antialias: true });
  readonly #controls: OrbitControls;
  readonly #observer = new ResizeObserver(() => this.#resize());
  readonly #axes = [..."xyz"].map((name) => [element("i"), element("b", {}, name)]);
  readonly #margin: number;
  #positions: Float32Array = new Float32Array(3);
  #isFlat: boolean | undefined;
  #wasMoved = false;
  #request = 0;

  /** @param margin - Pixels to leave around the shape. */
  constructor(margin: number) {
    const { camera } = this;
    const canvas = this.#renderer.domElement;
    this.#margin = margin;
    this.#renderer.setClearColor("white");
    this.#renderer.localClippingEnabled = true;
    this.element = box("kw-stage", canvas, box("kw-axes", ...this.#axes.flat()));
    camera.up.set(0, 0, 1);
    // The lights add up to π, so a surface that faces them has exactly the colour of the scale.
    const lamp = new DirectionalLight("white", 0.55 * Math.PI);
    lamp.position.set(-0.25, 0.45, 1);
    lamp.target = camera;
    this.world.add(camera.add(lamp), new AmbientLight("white", 0.45 * Math.PI));
    this.#controls = new OrbitControls(camera, canvas);
    this.#controls.zoomToCursor = true;
    this.#controls.addEventListener("change", () => this.draw());
    this.#controls.addEventListener("start", () => {
      this.#wasMoved = true;
    });
    this.#observer.observe(this.element);
  }

  /** Tells what there is to see. A flat shape is seen from above, and dragging moves it instead of turning it. */
  frame(positions: Float32Array, isFlat: boolean): void {
    this.#positions = positions;
    if (isFlat === this.#isFlat) return;
    this.#isFlat = isFlat;
    this.#controls.enableRotate = !isFlat;
    this.#controls.mouseButtons.LEFT = isFlat ? MOUSE.PAN : MOUSE.ROTATE;
    this.#controls.touches.ONE = isFlat ? TOUCH.PAN : TOUCH.ROTATE;
    this.reset();
  }

  reset(): void {
    this.#wasMoved = false;
    this.#controls.target.set(0, 0, 0);
    this.camera.position.copy(this.#isFlat ? fromAbove : oblique).setLength(5);
    this.#controls.update();
    this.fit();
  }

  /** Fills the canvas with the shape, unless the user has chosen a view. */
  fit(): void {
    const { camera, element } = this;
    if (this.#wasMoved || element.clientHeight === 0) return;
    camera.updateMatrixWorld();
    const target = this.#controls.target.set(0, 0, 0);
    const pixelsPerUnit = [element.clientWidth, element.clientHeight].map((pixels, k) => {
      const axis = new Vector3().setFromMatrixColumn(camera.matrixWorld, k);
      const [low, high] = extent([along(this.#positions, axis.toArray())]);
      target.addScaledVector(axis, (low + high) / 2);
      return Math.max(pixels - 2 * this.#margin, pixels / 2) / Math.max(high - low, 1e-3);
    });
    camera.position.copy(this.towardsEye()).multiplyScalar(5).add(target);
    camera.zoom = (2 * Math.min(...pixelsPerUnit)) / element.clientHeight;
    camera.updateProjectionMatrix();
    this.#controls.update();
    this.draw();
  }

  get pixelsPerUnit(): number {
    return (this.camera.zoom * this.element.clientHeight) / 2;
  }

  towardsEye(): Vector3 {
    return this.camera.getWorldDirection(new Vector3()).negate();
  }

  /** The pixel of a position, from the top left. */
  project(position: Vector3): [number, number] {
    const { x, y } = position.clone().project(this.camera);
    return [((1 + x) / 2) * this.element.clientWidth, ((1 - y) / 2) * this.element.clientHeight];
  }

  rayAt([left, top]: readonly number[]): Raycaster {
    const { clientWidth, clientHeight } = this.element;
    const ray = new Raycaster();
    ray.setFromCamera(new Vector2((2 * left) / clientWidth - 1, 1 - (2 * top) / clientHeight), this.camera);
    return ray;
  }

  draw(): void {
    this.#request ||= requestAnimationFrame(() => {
      this.#request = 0;
      this.#renderer.render(this.world, this.camera);
      this.#turnAxes();
      this.onDrawn();
    });
  }

  dispose(): void {
    cancelAnimationFrame(this.#request);
    this.#observer.disconnect();
    this.#controls.dispose();
    this.#renderer.dispose();
    // A page may hold only a few contexts.
    this.#renderer.forceContextLoss();
  }

  #resize(): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    if (width * height === 0) return;
    this.#renderer.setDrawingBufferSize(width, height, Math.min(2, devicePixelRatio));
    Object.assign(this.camera, { left: -width / height, right: width / height }).updateProjectionMatrix();
    this.fit();
    this.draw();
  }

  #turnAxes(): void {
    for (const [k, [shaft, name]] of this.#axes.entries()) {
      const { x, y } = new Vector3().setComponent(k, 1).transformDirection(this.camera.matrixWorldInverse);
      const length = Math.hypot(x, y);
      shaft.style.transform = `rotate(${Math.atan2(-y, x)}rad) scaleX(${length})`;
      name.style.transform = `translate(${(22 + 8 / length) * x}px, ${-(22 + 8 / length) * y}px)`;
      name.hidden = length < 0.1;
    }
  }
}
