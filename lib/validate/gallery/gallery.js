// The gallery's page. Whatever comes from a material enters the page as a text node, never as HTML.
"use strict";

const CARDS_AT_ONCE = 200;
const COMPARISONS = {
  targets: "Between targets",
  reference: "From the sources",
  baseline: "From the baseline",
};

const byId = (id) => document.getElementById(id);

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// Data. A page on disk cannot fetch, so each file is a script that calls receive().

const loading = new Map();

function load(name) {
  if (!loading.has(name)) {
    const entry = {};
    entry.promise = new Promise((resolve) => (entry.resolve = resolve));
    loading.set(name, entry);
    document.head.append(element("script", { src: `data/${name}.js` }));
  }
  return loading.get(name).promise;
}

function receive(name, data) {
  loading.get(name).resolve(data);
}

// One material.

function findingList(findings) {
  const item = ({ severity, file, line, message, id }) =>
    element("li", {}, element("span", { className: severity }, `${severity}: `), `${message} `,
      element("small", {}, `${file}${line ? `:${line}` : ""} [${id}]`));
  return findings.length ? [element("ul", {}, ...findings.map(item))] : [];
}

function picture(kind, index, isThere, otherwise) {
  return isThere
    ? element("img", { loading: "lazy", alt: "", src: `pictures/${kind}-${index}.png` })
    : element("span", { className: "blank" }, otherwise);
}

function pictureRow(material, index) {
  const figure = (kind, otherwise, caption) =>
    element("figure", {}, picture(kind, index, material.pictures.includes(kind), otherwise),
      element("figcaption", {}, caption));
  const differences = Object.entries(material.differences).map(([kind, { largest, psnr }]) =>
    figure(kind, "no difference",
      COMPARISONS[kind] + (largest ? `, ×8: up to ${largest}/255, ${psnr} dB` : "")));
  return element("div", { className: "row" },
    figure("material", "not drawn", material.shader), ...differences);
}

function table(values) {
  const row = ([name, value]) =>
    element("tr", {}, element("td", {}, name), element("td", {}, [value].flat().join(" ")));
  return element("table", {}, ...Object.entries(values).map(row));
}

function textureFigure(texture) {
  const { sampler, name, origin, format, width, height, frames } = texture;
  const facts = format
    ? `${format}, ${width}×${height}, ${texture.color_space}${frames > 1 ? `, ${frames} frames` : ""}`
    : { engine: "from the engine", missing: "missing", texture: "not in the pack" }[origin];
  const figure = element("figure", {}, element("div", {}, `${sampler}: ${name} `,
    element("small", { className: origin === "missing" ? "warning" : "" }, facts)));
  if ("picture" in texture)
    figure.append(
      element("img", { className: "channels", alt: "", src: `pictures/texture-${texture.picture}.png` }),
      element("div", { className: "legend" },
        ...["RGB", "R", "G", "B", "A"].map((channel) => element("span", {}, channel))));
  return figure;
}

function codeViewer(programs) {
  const variants = element("select", { ariaLabel: "Variant" },
    ...programs.map(({ key, index }) => new Option(key, index)));
  const files = element("select", { ariaLabel: "File" });
  const code = element("pre", {});
  variants.onchange = async () => {
    const sources = await load(`program-${variants.value}`);
    files.replaceChildren(...Object.keys(sources).map((path) => new Option(path)));
    files.onchange = () => (code.textContent = Object.values(sources)[files.selectedIndex] ?? "");
    files.onchange();
  };
  variants.onchange();
  return [variants, files, code];
}

const section = (title, nodes) => (nodes.length ? [element("h3", {}, title), ...nodes] : []);

async function showMaterial(index) {
  const material = await load(`material-${index}`);
  byId("name").textContent = material.name;
  byId("sections").replaceChildren(
    ...section("Pictures", [pictureRow(material, index)]),
    ...section("Errors and warnings", findingList([...material.findings, ...material.build])),
    ...section("Parameters", [element("div", { className: "row" },
      table(material.uniforms), table(material.state), table(material.inputs))]),
    ...section("Textures", material.textures.map(textureFigure)),
    ...section("Generated code", codeViewer(material.programs)));
  if (!byId("details").open) byId("details").showModal();
}

// The grid. Cards are made only as they are scrolled to, so its size does not matter.

let materials = [];
let matching = [];

// Lets a long name go on to the next line after a slash or an underscore.
const breakable = (name) => name.split(/(?<=[/_])/).flatMap((part) => [part, element("wbr", {})]);

function card({ index, name, shader, failed, changed, warned, drawn }) {
  const note = failed ? "failed" : changed ? "changed" : warned ? "warnings" : "";
  return element("button", { className: failed ? "card failed" : "card", onclick: () => showMaterial(index) },
    picture("material", index, drawn, "not drawn"),
    element("span", {}, ...breakable(name)),
    element("small", {}, `${shader} `, element("span", { className: failed ? "error" : "warning" }, note)));
}

function showMore() {
  const shown = byId("grid").childElementCount;
  byId("grid").append(...matching.slice(shown, shown + CARDS_AT_ONCE).map(card));
  byId("more").hidden = byId("grid").childElementCount === matching.length;
}

function applyFilter() {
  const words = byId("search").value.toLowerCase().replaceAll("\\", "/").split(/\s+/);
  const kind = byId("filter").value;
  matching = materials.filter((material) =>
    (kind === "all" || material[kind]) && words.every((word) => material.text.includes(word)));
  byId("count").textContent = `${matching.length} of ${materials.length}`;
  byId("grid").replaceChildren();
  showMore();
}

load("index").then((pack) => {
  materials = pack.materials.map((material, index) =>
    ({ ...material, index, text: `${material.name} ${material.shader}`.toLowerCase() }));
  byId("summary").append(
    element("strong", { className: pack.passed ? "good" : "error" }, pack.passed ? "Passed. " : "Failed. "),
    pack.driver && `${pack.counts.failed} of ${materials.length} materials failed on ` +
      `${pack.targets.join(", ")}. Drawn by ${pack.driver}.`);
  byId("findings").append(...findingList(pack.findings));
  byId("search").oninput = byId("filter").onchange = applyFilter;
  byId("more").onclick = showMore;
  new IntersectionObserver(([button]) => button.isIntersecting && showMore(), { rootMargin: "400px" })
    .observe(byId("more"));
  applyFilter();
});
