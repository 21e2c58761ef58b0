// Material proxies, which the manifest gives as a list of arithmetic operations.
const { abs, cos, exp, floor, log, max, min, pow, sin, trunc } = Math;

const OPERATIONS = {
  ...{ abs, cos, exp, floor, log, max, min, pow, sin, trunc },
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  less_equal: (a, b) => (a <= b ? 1 : 0),
  select: (a, b, c) => (a ? b : c),
  noise: (stream, time) => abs(sin(stream * 37.1 + time * 91.7) * 1e5) % 1,
};

function run({ ops, inputs: neutral }, inputs) {
  const results = [];
  for (const [name, ...args] of ops) {
    let result;
    if (name === "const") result = args[0];
    else if (name === "input") result = inputs[args[0]]?.[args[1]] ?? neutral[args[0]][args[1]];
    else result = OPERATIONS[name](...args.map((index) => results[index]));
    result = Math.fround(result);
    results.push(Number.isFinite(result) ? result : 0);
  }
  return results;
}

// Gives a copy of the material as it is for `inputs`, such as {time: [2.5]}. Its frame numbers are
// whole, but not yet wrapped.
export function animate(material, inputs) {
  const { animation } = material;
  if (!animation) return material;
  const results = run(animation, inputs);
  const { uniforms, textures } = structuredClone({ ...material, animation: null });
  for (const { uniform, component, op } of animation.uniforms)
    uniforms[uniform][component] = results[op];
  for (const { sampler, op } of animation.frames) textures[sampler].frame = trunc(results[op]);
  const state = results[animation.state?.op] ? animation.state.state : material.state;
  return { ...material, uniforms, textures, state };
}
