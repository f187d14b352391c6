import type { Progress } from "@knotwork/problems";
import { byId } from "./page.js";

/** The bar is full at the default tolerance. */
const fullAt = 1e-8;

/** The status line, the progress bar, and the buttons that depend on whether the solver is busy. */
export class Activity {
  #timer: ReturnType<typeof setInterval> | undefined;
  #start = 0;
  #subject = "";
  #step = "";

  get isBusy(): boolean {
    return this.#timer !== undefined;
  }

  /** @param subject - Put before the progress. */
  begin(subject = ""): void {
    clearInterval(this.#timer);
    this.#timer = setInterval(() => this.#tick(), 100);
    [this.#start, this.#subject] = [performance.now(), subject];
    this.#enable();
    this.show(undefined);
  }

  show(progress: Progress | undefined): void {
    const { stage = "preparing", iteration, residual } = progress ?? {};
    const bar = byId<HTMLProgressElement>("progress");
    const share = Math.log(residual ?? Number.NaN) / Math.log(fullAt);
    if (Number.isNaN(share)) bar.removeAttribute("value");
    else bar.value = Math.min(1, Math.max(0, share));
    this.#step = iteration === undefined ? stage : `iteration ${iteration}, residual ${residual?.toExponential(1)}`;
    this.#tick();
  }

  end(status: string): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#enable();
    byId("status").textContent = status;
  }

  #tick(): void {
    const seconds = (performance.now() - this.#start) / 1000;
    byId("status").textContent = `${seconds.toFixed(1)} s: ${this.#subject}${this.#step}`;
  }

  #enable(): void {
    byId("solve").disabled = byId("compare").disabled = this.isBusy;
    byId("cancel").disabled = byId("progress").hidden = !this.isBusy;
  }
}
