// From a manifest to programs and textures. docs/engines.md walks through these steps.
import { enableFormat, uploadKtx2 } from "./ktx2.js";

// `as` is "json", "text" or "arrayBuffer".
export async function download(url, as) {
  try {
    // A cache compares times in whole seconds, and would miss a pack that was rebuilt within one.
    const response = await fetch(url, { cache: "no-store" });
    if (!response.ok) throw Error(`${response.status} ${response.statusText}`);
    return await response[as]();
  } catch (error) {
    throw Error(`Cannot read ${url}: ${error.message}`);
  }
}

export function linkProgram(gl, vertex, fragment) {
  const program = gl.createProgram();
  for (const [stage, source] of [
    [gl.VERTEX_SHADER, vertex],
    [gl.FRAGMENT_SHADER, fragment],
  ]) {
    const shader = gl.createShader(stage);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw Error(gl.getShaderInfoLog(shader));
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw Error(gl.getProgramInfoLog(program));
  return program;
}

// The first GLSL ES target whose textures this browser can read.
function chooseTarget(gl, { targets, textures }) {
  const names = Object.keys(targets).filter((name) => targets[name].language === "glsl_es");
  if (!names.length) throw Error("The pack has no target for WebGL. Build it with -t gles300.");
  const unreadable = (target) =>
    Object.values(textures)
      .map((texture) => texture.targets[target]?.format)
      .find((format) => format && !enableFormat(gl, format));
  const target = names.find((name) => !unreadable(name));
  if (target) return target;
  throw Error(`This browser cannot read ${unreadable(names[0])} textures. Build the pack with \
-t gles300,examples/webgl/desktop.json, or with --textures raw.`);
}

// An axis that is not listed is left to the uniforms. Spare lights and fog do no harm.
function suits({ lights = 4, fog = 1, skinning = 0 }, scene) {
  return lights >= scene.lights.length && (fog || !scene.fog) && !skinning;
}

export class Pack {
  #made = new Map();

  static async open(gl, folder) {
    const manifest = await download(`${folder}/manifest.json`, "json").catch(({ message }) => {
      throw Error(
        `${message}\nBuild a pack there with vmtc build -t gles300, or name one with ?pack=FOLDER.`,
      );
    });
    if (manifest?.format !== 1) throw Error(`${folder} is not a pack of format 1.`);
    const names = Object.keys(manifest.materials);
    if (!names.length) throw Error("The pack has no materials.");
    return Object.assign(new Pack(), {
      gl,
      folder,
      manifest,
      names,
      target: chooseTarget(gl, manifest),
    });
  }

  // Everything that drawing the material takes.
  async load(name, scene) {
    if (!this.names.includes(name)) throw Error(`The pack has no material called ${name}.`);
    const usual = this.manifest.materials[name];
    const material = usual.overrides?.[this.target] ?? usual;
    const variant = material.programs.find(({ axes }) => suits(axes, scene));
    if (!variant) throw Error(`None of the programs of ${name} suits the scene.`);

    const program = this.manifest.programs[variant.program];
    const blocks = program.blocks.map((name) => ({ ...this.manifest.blocks[name], name }));
    const [linked, ...samplers] = await Promise.all([
      this.#once(variant.program, () => this.#link(program, blocks)),
      ...program.samplers.map((sampler) =>
        this.#loadSampler(sampler, material.textures[sampler.name], scene),
      ),
    ]);
    return { material, linked, blocks, samplers, attributes: program.attributes };
  }

  // Materials share programs and textures.
  #once(key, make) {
    if (!this.#made.has(key)) this.#made.set(key, make());
    return this.#made.get(key);
  }

  #read(path, as) {
    return download(`${this.folder}/${path.split("/").map(encodeURIComponent).join("/")}`, as);
  }

  // GLSL ES 300 cannot state bindings, so they are set by name.
  async #link(program, blocks) {
    const { gl } = this;
    const { vertex, fragment } = program.targets[this.target];
    const sources = await Promise.all([vertex, fragment].map((path) => this.#read(path, "text")));
    const linked = linkProgram(gl, ...sources);
    gl.useProgram(linked);
    for (const { name, binding } of blocks) {
      const index = gl.getUniformBlockIndex(linked, name);
      if (index !== gl.INVALID_INDEX) gl.uniformBlockBinding(linked, index, binding);
    }
    for (const { name, binding } of program.samplers)
      gl.uniform1i(gl.getUniformLocation(linked, name), binding);
    return linked;
  }

  // `image` is undefined, and `frames` empty, if the pack has no picture for the sampler.
  async #loadSampler({ name, type, binding: unit }, binding, scene) {
    let key = binding.texture;
    if (binding.engine === "env_cubemap" && scene.env_cubemap) {
      key = this.manifest.cube_maps?.[scene.env_cubemap];
      if (!key)
        throw Error(
          `The pack lacks the scene's cube map. Build it with --cube-map ${scene.env_cubemap}.`,
        );
    }
    const kind = type === "cube" ? this.gl.TEXTURE_CUBE_MAP : this.gl.TEXTURE_2D;
    const image = this.manifest.textures[key]?.targets[this.target];
    const frames = (image?.files ?? []).map((path) =>
      this.#once(`${binding.color_space} ${path}`, async () => {
        const file = await this.#read(path, "arrayBuffer");
        try {
          return uploadKtx2(this.gl, kind, file, image, binding.color_space);
        } catch {
          throw Error(`${path} is not the texture that the manifest describes.`);
        }
      }),
    );
    return { name, unit, kind, binding, image, frames: await Promise.all(frames) };
  }
}
