import { type Expression, fold, type Operator } from "@knotwork/expressions";
import { type Constants, elementary, laneByLane } from "./elementary.js";
import { type Callbacks, defineKernel, type Kernel } from "./runtime/kernel.js";
import type { Code, Variable } from "./wasm/code.js";
import { at, int, pair, type Value } from "./wasm/instructions.js";

/** Formulas to evaluate at many points. Array k of a group starts k · stride doubles after the group's pointer. */
export interface PointwiseFormulas {
  /** The variables whose arrays are at `inputs`. */
  readonly inputs: readonly string[];
  /** The variables at `stored`, interleaved as [pair of points][variable][2], so that memory is read in one stream. */
  readonly stored?: readonly string[];
  /** The variables that have one value for all points, one after another at `uniforms`. */
  readonly uniforms?: readonly string[];
  /** Written to the arrays at `outputs`. */
  readonly outputs: readonly Expression[];
  /** Write the outputs interleaved, to be read as `stored` later. */
  readonly storesOutputs?: boolean;
  /**
   * Each must be above 0 at every point. Where one is not, and the integers at `status` are still 0,
   * they become 1 + its index, and the point's.
   */
  readonly checks?: readonly Expression[];
}

export interface PointwiseKernel {
  /** Works on two points at a time, so `stride` must be `count` rounded up to even, or more. */
  readonly kernel: Kernel<"inputs" | "stored" | "uniforms" | "outputs" | "constants" | "status" | "count" | "stride">;
  /** Must be at `constants`. */
  readonly constants: Float64Array;
}

type Lanes = Value<"v128">;

function emitOperation(code: Code, constants: Constants, operator: Operator, operands: readonly Lanes[]): Lanes {
  const [a, b, c] = operands;
  const truth = (mask: Lanes): Lanes => pair.and(mask, constants(1));
  const binary = {
    add: pair.add,
    subtract: pair.sub,
    multiply: pair.mul,
    divide: pair.div,
    min: pair.min,
    max: pair.max,
  };
  const unary = { negate: pair.neg, sqrt: pair.sqrt, abs: pair.abs, floor: pair.floor, trunc: pair.trunc };
  const comparison = { less: pair.lt, lessOrEqual: pair.le, equal: pair.eq };
  if (operator in binary) return binary[operator as keyof typeof binary](a, b);
  if (operator in unary) return unary[operator as keyof typeof unary](a);
  if (operator in comparison) return truth(comparison[operator as keyof typeof comparison](a, b));
  if (operator === "select") return pair.blend(b, c, pair.ne(a, 0));
  // The last blend keeps 0 and NaN as they are.
  if (operator === "sign") return pair.blend(constants(1), pair.blend(constants(-1), a, pair.lt(a, 0)), pair.lt(0, a));
  if (operator === "sin" || operator === "cos" || operator === "exp") return elementary(code, constants, operator, a);
  return laneByLane(code, "Math", operator, operands);
}

function compile(formulas: PointwiseFormulas): PointwiseKernel {
  const { inputs, stored = [], uniforms = [], outputs, storesOutputs, checks = [] } = formulas;
  const table: number[] = [];
  const callbacks: Record<string, Callbacks[string]> = {};
  let costPerPoint = 0;
  const kernel = defineKernel(
    {
      name: "pointwise",
      pointers: ["inputs", "stored", "uniforms", "outputs", "constants", "status"],
      integers: ["count", "stride"],
      cost: ({ count }) => count * costPerPoint,
    },
    (code, p) => {
      const constants: Constants = (value) => {
        const known = table.indexOf(value);
        return pair.loadSplat(p.constants, known >= 0 ? known : table.push(value) - 1);
      };
      if (stored.length > 0) code.prefetch(p.stored, int.mul(p.count, stored.length));
      const strideBytes = code.let(int.shl(p.stride, 3));
      code.for(0, p.count, 2, (point) => {
        // Each pointer follows from the one before, so that only the stride has to stay in a register.
        const pointers = new Map([p.inputs, p.outputs].map((group) => [group, [code.let(at(group, point))]]));
        const place = (group: typeof p.inputs, k: number): Value<"i32"> => {
          const known = pointers.get(group) as Variable<"i32">[];
          while (known.length <= k) known.push(code.let(int.add(known[known.length - 1], strideBytes)));
          return known[k];
        };
        const storedPair = code.let(at(p.stored, int.mul(point, stored.length)));
        const write = (k: number, value: Lanes): void =>
          storesOutputs
            ? code.store(at(p.outputs, int.mul(point, outputs.length)), value, 2 * k)
            : code.store(place(p.outputs, k), value);
        const read = (name: string): Lanes => {
          if (inputs.includes(name)) return pair.load(place(p.inputs, inputs.indexOf(name)));
          if (stored.includes(name)) return pair.load(storedPair, 2 * stored.indexOf(name));
          if (uniforms.includes(name)) return pair.loadSplat(p.uniforms, uniforms.indexOf(name));
          throw new RangeError(`The variable ${name} has no value here.`);
        };
        const emit = (node: Expression, operands: Lanes[]): Lanes => {
          if (node.kind === "constant") return constants(node.value);
          if (node.kind === "variable") return read(node.name);
          if (node.kind === "operation") return emitOperation(code, constants, node.operator, operands);
          callbacks[node.key] = node.callback;
          return laneByLane(code, "callbacks", String(node.key), operands);
        };
        const values = fold<Lanes>([...outputs, ...checks], (node, operands) => {
          costPerPoint += 2;
          const value = code.let(emit(node, operands));
          // Storing at once ends the value's life early, which saves registers.
          for (const [k, output] of outputs.entries()) if (output.key === node.key) write(k, value);
          return value;
        });
        if (checks.length === 0) return;
        const passes = values.slice(outputs.length).map((value) => pair.lt(0, value));
        code.if(int.ne(pair.maskBits(passes.reduce((all, pass) => pair.and(all, pass))), 3), () => {
          for (const [index, pass] of passes.entries()) {
            const bits = code.let(pair.maskBits(pass));
            const failed = code.let(int.add(point, int.and(bits, 1)));
            code.if(int.and(int.and(int.ne(bits, 3), int.lt(failed, p.count)), int.eq(int.load(p.status), 0)), () => {
              code.store(p.status, int.of(index + 1));
              code.store(p.status, failed, 1);
            });
          }
        });
      });
    },
  );
  kernel.module();
  return {
    kernel: Object.keys(callbacks).length > 0 ? { ...kernel, callbacks } : kernel,
    constants: Float64Array.from(table),
  };
}

const compiled = new Map<string, PointwiseKernel>();
const mostRemembered = 128;

/** Compiles formulas into one SIMD loop, in which each shared part is computed once. Recent kernels are reused. */
export function pointwiseKernel(formulas: PointwiseFormulas): PointwiseKernel {
  const { inputs, stored, uniforms, outputs, storesOutputs, checks = [] } = formulas;
  const key = JSON.stringify([
    inputs,
    stored,
    uniforms,
    storesOutputs,
    outputs.map(({ key }) => key),
    checks.map(({ key }) => key),
  ]);
  const result = compiled.get(key) ?? compile(formulas);
  compiled.delete(key);
  compiled.set(key, result);
  if (compiled.size > mostRemembered) compiled.delete(compiled.keys().next().value as string);
  return result;
}
