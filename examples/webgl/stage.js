// The engine's side in WebGL: the frame, the mesh's buffers, and the textures that no pack holds.
import { drawMaterial, setState } from "./draw.js";
import { linkProgram } from "./pack.js";
import { sceneUniforms, studio, vertexRows } from "./scene.js";

const OVERWRITE = { blend: ["one", "zero"], depth_test: "always", depth_write: true, cull: "none" };

// One triangle that covers the frame, at the greatest depth.
const COVER = `#version 300 es
  out vec2 uv;
  void main() {
    uv = 2.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = vec4(2.0 * uv - 1.0, 1.0, 1.0);
  }`;

// A fragment shader for it, made from GLSL that defines color().
const coverWith = (glsl) => `#version 300 es
  precision highp float;
  uniform bool encode;
  in vec2 uv;
  out vec4 result;
  ${glsl}
  void main() {
    vec3 c = color();
    vec3 srgb = mix(12.92 * c, 1.055 * pow(c, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, c));
    result = vec4(encode ? srgb : c, 1.0);
  }`;

const BACKDROP = coverWith(`
  uniform vec3 background;
  uniform bool plain;
  vec3 color() {
    vec2 square = floor((uv - 0.5) / fwidth(uv) * fwidth(uv.y) * 14.0);
    float glow = 1.0 - smoothstep(0.0, 0.75, distance(uv, vec2(0.5)));
    return background * (plain ? 1.0 : 0.25 + glow * (1.0 + 0.6 * mod(square.x + square.y, 2.0)));
  }`);

const PRESENT = coverWith(`
  uniform sampler2D frame;
  vec3 color() { return texelFetch(frame, ivec2(gl_FragCoord), 0).rgb; }`);

// `paint(x, y, face)` gives each texel's linear colour.
function paintTexture(gl, kind, width, height, paint) {
  const texture = gl.createTexture();
  gl.bindTexture(kind, texture);
  gl.texStorage2D(kind, 1, gl.RGB16F, width, height);
  const isCube = kind === gl.TEXTURE_CUBE_MAP;
  const texels = new Float32Array(3 * width * height);
  for (let face = 0; face < (isCube ? 6 : 1); face++) {
    for (let i = 0; i < width * height; i++)
      texels.set(paint(i % width, Math.floor(i / width), face), 3 * i);
    const place = isCube ? gl.TEXTURE_CUBE_MAP_POSITIVE_X + face : kind;
    gl.texSubImage2D(place, 0, 0, 0, width, height, gl.RGB, gl.FLOAT, texels);
  }
  return texture;
}

function paintStandIns(gl, scene) {
  const flat = (...args) => paintTexture(gl, gl.TEXTURE_2D, ...args);
  return {
    cube: paintTexture(gl, gl.TEXTURE_CUBE_MAP, 64, 64, (x, y, face) => {
      const [s, t] = [x, y].map((texel) => (texel + 0.5) / 32 - 1);
      // prettier-ignore
      return studio([[1, -t, -s], [-1, -t, s], [s, 1, t], [s, -1, -t], [s, -t, 1], [-s, -t, -1]][face]);
    }),
    lightmap: flat(4, 1, (x) => scene.lightmap[x]),
    scene_depth: flat(1, 1, () => [6e4, 6e4, 6e4]),
    glint: flat(1, 1, () => [0, 0, 0]),
    missing: flat(64, 64, (x, y) => ((x ^ y) & 8 ? [1, 0, 1] : [0, 0, 0])),
  };
}

// Colour and depth to draw into. WebGL cannot turn sRGB encoding off, so the format decides it.
class Target {
  constructor(gl) {
    this.gl = gl;
    this.texture = gl.createTexture();
    this.depth = gl.createRenderbuffer();
    this.framebuffer = gl.createFramebuffer();
  }

  bind(size, isSrgb) {
    const { gl } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    if (this.shape === `${size} ${isSrgb}`) return;
    this.shape = `${size} ${isSrgb}`;
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, 0);
    const format = isSrgb ? gl.SRGB8_ALPHA8 : gl.RGBA8;
    gl.texImage2D(gl.TEXTURE_2D, 0, format, ...size, 0, gl.RGBA, gl.UNSIGNED_BYTE, null);
    gl.bindRenderbuffer(gl.RENDERBUFFER, this.depth);
    gl.renderbufferStorage(gl.RENDERBUFFER, gl.DEPTH_COMPONENT24, ...size);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);
    gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, gl.RENDERBUFFER, this.depth);
  }
}

export class Stage {
  constructor(gl, scene) {
    this.gl = gl;
    this.scene = scene;
    this.frame = new Target(gl);
    this.frameCopy = new Target(gl);
    this.standIns = { ...paintStandIns(gl, scene), frame_copy: this.frameCopy.texture };
    this.backdrop = linkProgram(gl, COVER, BACKDROP);
    this.present = linkProgram(gl, COVER, PRESENT);
    this.buffers = [0, 1, 2, 3].map(() => gl.createBuffer());
    this.vertexBuffers = [];
    const indices = new Uint32Array(scene.mesh.triangles.flat());
    this.indexCount = indices.length;
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, indices, gl.STATIC_DRAW);
  }

  // An attribute has the same location in every program, so it is set up once.
  prepare({ attributes }) {
    const { gl } = this;
    for (const { name, location } of attributes) {
      if (this.vertexBuffers[location]) continue;
      const rows = vertexRows(this.scene.mesh, name);
      gl.bindBuffer(gl.ARRAY_BUFFER, (this.vertexBuffers[location] = gl.createBuffer()));
      gl.bufferData(gl.ARRAY_BUFFER, new Float32Array(rows.flat()), gl.STATIC_DRAW);
      gl.vertexAttribPointer(location, rows[0].length, gl.FLOAT, false, 0, 0);
      gl.enableVertexAttribArray(location);
    }
  }

  standIn({ kind, binding }) {
    if (kind === this.gl.TEXTURE_CUBE_MAP) return this.standIns.cube;
    return this.standIns[binding.engine] ?? this.standIns.missing;
  }

  draw(loaded, now, size) {
    const { gl } = this;
    if (`${size}` !== `${[gl.canvas.width, gl.canvas.height]}`)
      [gl.canvas.width, gl.canvas.height] = size;
    gl.viewport(0, 0, ...size);

    // Only the backdrop is behind the mesh, so drawing that again makes the frame's copy.
    const copy = Object.values(now.textures).find(({ engine }) => engine === "frame_copy");
    if (copy) this.#drawBackdrop(this.frameCopy, size, copy.color_space === "srgb");
    const isLinear = now.state.output === "linear";
    this.#drawBackdrop(this.frame, size, isLinear);
    this.uniforms = sceneUniforms(this.scene, size);
    drawMaterial(gl, loaded, now, this);

    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.activeTexture(gl.TEXTURE0);
    gl.bindTexture(gl.TEXTURE_2D, this.frame.texture);
    this.#cover(this.present, isLinear);
  }

  #drawBackdrop(target, size, isSrgb) {
    const { gl, backdrop, scene } = this;
    target.bind(size, isSrgb);
    gl.useProgram(backdrop);
    gl.uniform3fv(gl.getUniformLocation(backdrop, "background"), scene.background);
    gl.uniform1i(gl.getUniformLocation(backdrop, "plain"), scene.isFromFile);
    this.#cover(backdrop, !isSrgb);
  }

  #cover(program, encode) {
    const { gl } = this;
    gl.useProgram(program);
    gl.uniform1i(gl.getUniformLocation(program, "encode"), encode);
    setState(gl, OVERWRITE);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
  }
}
