// The page: index.html?pack=FOLDER&scene=FILE#MATERIAL, where each part is optional.
import { animate } from "./animate.js";
import { element, makeControls } from "./controls.js";
import { Pack, download } from "./pack.js";
import { makeScene, orbitCamera, orbitLight, zoom } from "./scene.js";
import { Stage } from "./stage.js";

const $ = (selector) => document.querySelector(selector);
const query = new URLSearchParams(location.search);
const canvas = $("canvas");

let pack, scene, stage;
let shown; // the loaded material
let edits = {}; // uniforms that the controls have set
let clock = null; // while playing, the moment at which the scene's time was 0
let nextFrame;

function report(error) {
  shown = null;
  canvas.style.visibility = "hidden";
  $("#message").textContent = error.message;
  $("main").ariaBusy = false;
}

function drawFrame() {
  if (clock !== null) scene.time = performance.now() / 1000 - clock;
  const now = animate(shown.material, { time: [scene.time] });
  // Twice the pixels that are shown, for smooth edges.
  const size = scene.size ?? [2 * canvas.clientWidth || 1, 2 * canvas.clientHeight || 1];
  stage.draw(shown, { ...now, uniforms: { ...now.uniforms, ...edits } }, size);
  canvas.style.visibility = "visible";
  $("main").ariaBusy = false;
  if (clock !== null) redraw();
}

function redraw() {
  cancelAnimationFrame(nextFrame);
  nextFrame = requestAnimationFrame(() => {
    try {
      if (shown) drawFrame();
    } catch (error) {
      report(error);
    }
  });
}

function play(isOn) {
  clock = isOn ? performance.now() / 1000 - scene.time : null;
  $("#play").textContent = isOn ? "Pause" : "Play";
  redraw();
}

function resetControls() {
  edits = {};
  const controls = makeControls(shown.material.uniforms, (uniform, values) => {
    edits[uniform] = values;
    redraw();
  });
  $("#controls").replaceChildren(...controls);
  $("#reset").hidden = !controls.length;
  redraw();
}

function describe({ material, samplers }) {
  $("#shader").textContent = material.shader;
  $("#textures").replaceChildren(
    ...samplers.flatMap(({ name, image, binding }) => [
      element("dt", { textContent: name.replace("_texture", "") }),
      element("dd", {
        textContent: image
          ? `${image.width}×${image.height} ${image.format}`
          : (binding.engine ?? "missing"),
      }),
    ]),
  );
  const lacking = samplers.filter(({ image, binding }) => !image && !binding.engine);
  $("#message").textContent = lacking
    .map(({ binding }) => `The pack lacks the texture ${binding.missing ?? binding.texture}.`)
    .join("\n");
}

async function showMaterial() {
  const { hash } = location;
  shown = null;
  $("main").ariaBusy = true;
  try {
    const name = decodeURIComponent(hash.slice(1)) || pack.names[0];
    $("#materials").value = $("#name").textContent = name;
    for (const part of ["#shader", "#controls", "#textures"]) $(part).replaceChildren();
    $("#reset").hidden = $("#play").hidden = true;
    const loaded = await pack.load(name, scene);
    if (hash !== location.hash) return; // another was chosen meanwhile
    stage.prepare(loaded);
    shown = loaded;
    describe(shown);
    resetControls();
    const moves = Boolean(shown.material.animation?.inputs.time);
    $("#play").hidden = !moves;
    play(moves && !scene.isFromFile);
  } catch (error) {
    if (hash === location.hash) report(error);
  }
}

function listMaterials() {
  const wanted = $("#search").value.toLowerCase();
  const options = new DocumentFragment();
  for (const name of pack.names.filter((name) => name.includes(wanted)))
    options.append(element("option", { textContent: name, value: name, title: name }));
  $("#materials").replaceChildren(options);
  $("#materials").value = $("#name").textContent;
}

function listen() {
  let last;
  canvas.onpointerdown = (event) => {
    last = event;
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    const orbit = event.shiftKey || $("#drag-light").checked ? orbitLight : orbitCamera;
    orbit(scene, (event.x - last.x) / 150, (event.y - last.y) / 150);
    last = event;
    redraw();
  };
  canvas.onwheel = (event) => {
    event.preventDefault();
    zoom(scene, 1.1 ** Math.sign(event.deltaY));
    redraw();
  };
  canvas.addEventListener("webglcontextlost", () =>
    report(Error("WebGL has stopped. Reload the page.")),
  );
  $("#search").oninput = listMaterials;
  $("#materials").onchange = ({ target }) => (location.hash = encodeURIComponent(target.value));
  $("#reset").onclick = () => shown && resetControls();
  $("#play").onclick = () => play(clock === null);
  window.onhashchange = showMaterial;
  window.onresize = redraw;
}

async function start() {
  const gl = canvas.getContext("webgl2", {
    alpha: false,
    antialias: false,
    preserveDrawingBuffer: true,
  });
  if (!gl) throw Error("This browser has no WebGL 2.");
  pack = await Pack.open(gl, query.get("pack") ?? "pack");
  scene = makeScene(query.has("scene") ? await download(query.get("scene"), "json") : null);
  stage = new Stage(gl, scene);
  $("#summary").textContent = `${pack.names.length} materials, target ${pack.target}`;
  listMaterials();
  listen();
  await showMaterial();
}

start().catch(report);
