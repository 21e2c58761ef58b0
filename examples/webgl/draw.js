// One draw call, with a material that Pack.load gave.
const FLOATS_IN = { int: 1, float: 1, vec2: 2, vec3: 3, vec4: 4, mat4: 16 };

// Values come with no padding, and an array's elements lie `stride` apart.
function blockBytes({ size, members }, uniforms) {
  const bytes = new DataView(new ArrayBuffer(size));
  for (const { name, type, offset, stride = 0 } of members) {
    const width = FLOATS_IN[type];
    uniforms[name]?.forEach((value, i) => {
      const at = offset + Math.floor(i / width) * stride + (i % width) * 4;
      if (type === "int") bytes.setInt32(at, value, true);
      else bytes.setFloat32(at, value, true);
    });
  }
  return bytes;
}

function bindTexture(gl, { unit, kind }, texture, { wrap, filter }) {
  const [u, v] = wrap.map((mode) => (mode === "clamp" ? gl.CLAMP_TO_EDGE : gl.REPEAT));
  const isSmooth = filter === "linear";
  gl.activeTexture(gl.TEXTURE0 + unit);
  gl.bindTexture(kind, texture);
  gl.texParameteri(kind, gl.TEXTURE_WRAP_S, u);
  gl.texParameteri(kind, gl.TEXTURE_WRAP_T, v);
  gl.texParameteri(kind, gl.TEXTURE_MAG_FILTER, isSmooth ? gl.LINEAR : gl.NEAREST);
  gl.texParameteri(
    kind,
    gl.TEXTURE_MIN_FILTER,
    isSmooth ? gl.LINEAR_MIPMAP_LINEAR : gl.NEAREST_MIPMAP_NEAREST,
  );
}

export function setState(gl, state) {
  const enableIf = (capability, isOn) => (isOn ? gl.enable(capability) : gl.disable(capability));
  gl.enable(gl.BLEND);
  gl.blendFunc(...state.blend.map((factor) => gl[factor.toUpperCase()]));
  gl.enable(gl.DEPTH_TEST);
  gl.depthFunc({ less_equal: gl.LEQUAL, less: gl.LESS, always: gl.ALWAYS }[state.depth_test]);
  gl.depthMask(state.depth_write);
  gl.polygonOffset(-0.5, -2);
  enableIf(gl.POLYGON_OFFSET_FILL, state.depth_bias);
  enableIf(gl.CULL_FACE, state.cull === "back");
}

// `now` is the material at this moment. `engine` gives what a pack does not hold: `uniforms`, a
// `buffers` array by binding, `standIn(sampler)`, and the `indexCount` of the bound mesh.
export function drawMaterial(gl, { linked, blocks, samplers }, now, engine) {
  gl.useProgram(linked);
  for (const block of blocks) {
    const uniforms = block.role === "material" ? now.uniforms : engine.uniforms;
    gl.bindBufferBase(gl.UNIFORM_BUFFER, block.binding, engine.buffers[block.binding]);
    gl.bufferData(gl.UNIFORM_BUFFER, blockBytes(block, uniforms), gl.DYNAMIC_DRAW);
  }
  for (const sampler of samplers) {
    const binding = now.textures[sampler.name];
    const texture = sampler.frames.at((binding.frame ?? 0) % sampler.frames.length);
    bindTexture(gl, sampler, texture ?? engine.standIn(sampler), binding);
  }
  setState(gl, now.state);
  if (now.state.visible) gl.drawElements(gl.TRIANGLES, engine.indexCount, gl.UNSIGNED_INT, 0);
}
