// The engine's side as numbers: a camera, lights and a mesh, as in a scene file (docs/rendering.md).
const { PI, cos, hypot, max, min, sin, tan } = Math;

const add = (a, b, factor = 1) => a.map((value, i) => value + b[i] * factor);
const scaled = (a, factor) => a.map((value) => value * factor);
const unit = (a) => scaled(a, 1 / hypot(...a));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
const radians = (degrees) => (degrees * PI) / 180;

export const toSrgb = (c) => (c < 0.0031308 ? 12.92 * max(c, 0) : 1.055 * c ** (1 / 2.4) - 0.055);
export const fromSrgb = (c) => (c < 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4);

// prettier-ignore
const DEFAULTS = {
  mesh: "sphere",
  time: 0,
  background: [0.032, 0.036, 0.046],
  camera: { position: [0, -5.2, 0.9], target: [0, 0, 0], up: [0, 0, 1], fov: 30 },
  lights: [
    { direction: [0.54, 0.6, -0.59], color: [0.84, 0.78, 0.68] },
    { direction: [-0.88, 0.47, 0.07], color: [0.1, 0.12, 0.17] },
    { direction: [-0.53, -0.68, -0.5], color: [0.5, 0.54, 0.62] },
  ],
  ambient_cube: [
    [0.07, 0.08, 0.1], [0.09, 0.085, 0.08], [0.3, 0.33, 0.4],
    [0.07, 0.07, 0.08], [0.14, 0.16, 0.21], [0.055, 0.045, 0.035],
  ],
  ambient_sh: [[0.12, 0.13, 0.15]],
  lightmap: [[0.6, 0.6, 0.6], [0.3, 0.3, 0.35], [0.5, 0.5, 0.5], [1, 0.95, 0.85]],
};

// The texture goes round twice, so that it is not stretched.
function makeSphere(columns = 96, rows = 48) {
  const positions = [],
    tangents = [],
    uvs = [],
    triangles = [];
  for (let row = 0; row <= rows; row++) {
    for (let column = 0; column <= columns; column++) {
      const yaw = PI * ((2 * column) / columns - 1),
        pitch = PI * (0.5 - row / rows);
      const here = positions.length,
        below = here + columns + 1;
      positions.push([sin(yaw) * cos(pitch), -cos(yaw) * cos(pitch), sin(pitch)]);
      tangents.push([cos(yaw), sin(yaw), 0, -1]);
      uvs.push([(2 * column) / columns - 0.5, row / rows]);
      if (row < rows && column < columns)
        triangles.push([here, below, below + 1], [here, below + 1, here + 1]);
    }
  }
  return { positions, normals: positions, tangents, uvs, triangles };
}

// `file` may be null.
export function makeScene(file) {
  const camera = { ...DEFAULTS.camera, ...file?.camera };
  const scene = { ...DEFAULTS, ...file, camera, isFromFile: Boolean(file) };
  if (scene.mesh === "sphere") scene.mesh = makeSphere();
  if (!scene.mesh.positions || !scene.mesh.triangles)
    throw Error('The scene\'s mesh should be "sphere" or arrays.');
  if (scene.lights.length > 4) throw Error("The scene has more than 4 lights.");
  return scene;
}

// An attribute's value at each vertex.
export function vertexRows({ positions, normals, tangents, uvs, colors }, attribute) {
  const rows = {
    in_position: positions,
    in_normal: normals,
    in_tangent: tangents,
    in_uv: uvs,
    in_uv2: uvs,
    in_color: colors ?? positions.map(() => [1, 1, 1, 1]),
    in_lightmap_uv: positions.map(() => [1 / 8, 1 / 2, 1 / 4, 0]), // a page of four texels
  }[attribute];
  if (!rows) throw Error(`The material needs ${attribute}, which the mesh lacks.`);
  return rows;
}

// What there is to reflect: a dark floor, a pale ceiling and two lamps.
export function studio(direction) {
  const d = unit(direction);
  const ramp = (from, to, x) => min(max((x - from) / (to - from), 0), 1);
  const floor = scaled([0.085, 0.07, 0.055], 0.5 - 0.6 * d[2]);
  const walls = scaled([0.2, 0.24, 0.31], 0.45 + 0.9 * d[2]);
  const room = add(floor, add(walls, floor, -1), ramp(-0.06, 0.04, d[2]));
  const lit = add(room, [0.85, 0.78, 0.66], ramp(0.94, 0.955, dot(d, [-0.54, -0.6, 0.59])));
  return add(lit, [0.5, 0.54, 0.62], ramp(0.95, 0.965, dot(d, [0.53, 0.68, 0.5])));
}

function cameraAxes({ position, target, up }) {
  const forward = unit(add(target, position, -1)),
    right = unit(cross(forward, up));
  return { forward, right, up: cross(right, forward) };
}

function cameraUniforms(camera, [width, height]) {
  const { forward, right, up } = cameraAxes(camera),
    eye = camera.position;
  const magnify = 1 / tan(radians(camera.fov) / 2),
    near = hypot(...add(camera.target, eye, -1)) / 100;
  const row = (axis, shift = 0) => [...axis, shift - dot(axis, eye)];
  // To OpenGL's clip space, with no far plane.
  const rows = [
    row(scaled(right, (magnify * height) / width)),
    row(scaled(up, magnify)),
    row(forward, -2 * near),
    row(forward),
  ];
  return {
    view_projection: [0, 1, 2, 3].flatMap((column) => rows.map((values) => values[column])),
    eye_position: eye,
    view_forward: forward,
    view_right: right,
    view_up: up,
    target_size: [width, height],
    clip_to_frame: [0.5, -0.5, 0.5, 0.5],
  };
}

function lightUniforms({ type, color = [1, 1, 1], direction = [0, 1, 0], ...light }) {
  const hasPlace = type === "point" || type === "spot";
  const inner = cos(radians(light.inner_angle ?? 30)),
    outer = cos(radians(light.outer_angle ?? 45));
  return {
    color: [...color, 0],
    position: hasPlace ? [...light.position, 1] : [...scaled(unit(direction), -1), 0],
    direction: [...unit(direction), 0],
    attenuation: [...((hasPlace && light.attenuation) || [1, 0, 0]), 0],
    cone:
      type === "spot"
        ? [outer, 1 / max(inner - outer, 1e-7), light.exponent ?? 1, 0]
        : [0, 0, 0, 0],
  };
}

// The members of the Frame and Object blocks, in the form of a material's `uniforms`.
export function sceneUniforms({ camera, lights, fog, ambient_cube, ambient_sh }, size) {
  // Black ones fill up, for programs that are fixed to more lights than the scene has.
  const four = [0, 1, 2, 3].map((i) => lightUniforms(lights[i] ?? { color: [0, 0, 0] }));
  return {
    ...cameraUniforms(camera, size),
    light_color: four.flatMap((light) => light.color),
    light_position: four.flatMap((light) => light.position),
    light_direction: four.flatMap((light) => light.direction),
    light_attenuation: four.flatMap((light) => light.attenuation),
    light_cone: four.flatMap((light) => light.cone),
    light_count: [lights.length],
    ambient_cube: ambient_cube.flatMap((color) => [...color, 0]),
    ambient_sh: ambient_sh.flatMap((color) => [...color, 0]),
    fog_color: fog?.color,
    fog_range: fog && [fog.start, 1 / (fog.end - fog.start), fog.max_density ?? 1],
    model: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1],
    tone_scale: [1],
    envmap_scale: [1],
    lightmap_scale: [1],
  };
}

// Rodrigues' formula.
function rotate(v, axis, angle) {
  return add(
    add(scaled(v, cos(angle)), cross(axis, v), sin(angle)),
    axis,
    dot(axis, v) * (1 - cos(angle)),
  );
}

// The angles are those of a drag: to the right, and down.
export function orbitCamera({ camera }, across, down) {
  const up = unit(camera.up),
    offset = add(camera.position, camera.target, -1);
  const pitch = Math.asin(dot(unit(offset), up)),
    rise = min(max(pitch + down, -1.5), 1.5) - pitch;
  camera.position = add(
    camera.target,
    rotate(rotate(offset, cameraAxes(camera).right, -rise), up, -across),
  );
}

// Carries the first light round the camera's target.
export function orbitLight({ camera, lights: [light] }, across, down) {
  const { right, up } = cameraAxes(camera);
  const turn = (v) => rotate(rotate(v, right, down), up, across);
  if (light?.direction) light.direction = turn(light.direction);
  if (light?.position)
    light.position = add(camera.target, turn(add(light.position, camera.target, -1)));
}

export function zoom({ camera }, factor) {
  camera.fov = min(max(camera.fov * factor, 2), 100);
}
