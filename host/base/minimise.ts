/** Gives a function's value at `x`, and writes its gradient. */
export type Objective = (x: Float64Array, gradient: Float64Array) => number;

const MEMORY = 6;
const MOST_HALVINGS = 20;
/** A step must gain this share of what the slope promises, and the search ends at a smaller relative gain than the second. */
const ARMIJO = 1e-4;
const SETTLED = 1e-6;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

function addTimes(into: Float64Array, factor: number, other: Float64Array): void {
  for (let at = 0; at < into.length; at++) into[at] += factor * other[at];
}

/** Limited-memory BFGS (Nocedal), in place. No variable changes by more than `longest` in a step. Gives the value. */
export function minimise(objective: Objective, x: Float64Array, steps: number, longest: number): number {
  let gradient = new Float64Array(x.length);
  let value = objective(x, gradient);
  const history: { step: Float64Array; change: Float64Array; curvature: number }[] = [];
  for (let done = 0; done < steps; done++) {
    const step = gradient.map((slope) => -slope);
    const weights = history.map((past) => {
      const weight = dot(past.step, step) / past.curvature;
      addTimes(step, -weight, past.change);
      return weight;
    });
    if (history.length > 0) addTimes(step, history[0].curvature / dot(history[0].change, history[0].change) - 1, step);
    for (let at = history.length - 1; at >= 0; at--) {
      addTimes(step, weights[at] - dot(history[at].change, step) / history[at].curvature, history[at].step);
    }
    const widest = step.reduce((most, part) => Math.max(most, Math.abs(part)), 0);
    if (widest > longest) addTimes(step, longest / widest - 1, step);

    const [trial, next] = [x.slice(), new Float64Array(x.length)];
    let reached = Infinity;
    for (let halvings = 0; ; halvings++) {
      trial.set(x);
      addTimes(trial, 1, step);
      reached = objective(trial, next);
      if (reached <= value + ARMIJO * dot(step, gradient)) break;
      if (halvings === MOST_HALVINGS) return value;
      addTimes(step, -0.5, step);
    }
    x.set(trial);
    if (value - reached < SETTLED * Math.abs(value)) return reached;
    const change = next.map((slope, at) => slope - gradient[at]);
    const curvature = dot(step, change);
    if (curvature > 0 && history.unshift({ step, change, curvature }) > MEMORY) history.pop();
    [value, gradient] = [reached, next];
  }
  return value;
}
