// Sliders for the Phong and rim values. A material gets those of the uniforms that it has.
import { fromSrgb, toSrgb } from "./scene.js";

// Text goes in as a property and is never parsed, so a name from the manifest stays text.
export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// The shader wants the middle of the three ranges, and the slopes on either side of it.
const fresnel = {
  labels: ["Fresnel, facing", "Fresnel, midway", "Fresnel, grazing"],
  max: 8,
  read: ([rise, midway, further]) => [midway - rise / 2, midway, midway + further / 2],
  write: ([facing, midway, grazing]) => [2 * (midway - facing), midway, 2 * (grazing - midway)],
};

const GROUPS = {
  Phong: {
    phong_boost: { labels: ["Boost"], max: 20 },
    phong_exponent: { labels: ["Exponent"], min: 1, max: 150 },
    phong_exponent_range: { labels: ["Exponent map adds"], max: 300 },
    phong_fresnel: fresnel,
    reflectance: { labels: ["Reflectance"], max: 1 },
    phong_tint: { color: "Tint" },
  },
  Rim: {
    rim_boost: { labels: ["Boost"], max: 20 },
    rim_exponent: { labels: ["Exponent"], min: 1, max: 50 },
    rim_color: { color: "Colour" },
  },
};

function sliders(
  uniform,
  start,
  { labels, min = 0, max, read = (v) => v, write = (v) => v },
  edit,
) {
  const values = [...read(start)];
  return labels.map((label, i) => {
    const output = element("output", { value: values[i].toFixed(2) });
    const range = { min: Math.min(min, values[i]), max: Math.max(max, values[i]), step: "any" };
    const input = element("input", { type: "range", name: uniform, ...range, value: values[i] });
    input.ariaLabel = label;
    input.oninput = () => {
      values[i] = input.valueAsNumber;
      output.value = values[i].toFixed(2);
      edit(uniform, write(values));
    };
    return element("label", {}, label, output, input);
  });
}

// A colour well stops at white, so a brighter value keeps its scale.
function colorWell(uniform, start, { color: label }, edit) {
  const scale = Math.max(1, ...start);
  const hex = (value) =>
    Math.round(255 * toSrgb(value / scale))
      .toString(16)
      .padStart(2, "0");
  const input = element("input", {
    type: "color",
    name: uniform,
    value: `#${start.map(hex).join("")}`,
  });
  input.oninput = () => {
    const bytes = input.value.match(/\w\w/g).map((digits) => parseInt(digits, 16));
    edit(
      uniform,
      bytes.map((byte) => scale * fromSrgb(byte / 255)),
    );
  };
  return element("label", {}, label, input);
}

// Gives the elements. `edit` is called with a uniform's name and its new values.
export function makeControls(uniforms, edit) {
  return Object.entries(GROUPS).flatMap(([title, group]) => {
    const rows = Object.entries(group)
      .filter(([name]) => name in uniforms)
      .flatMap(([name, how]) => (how.color ? colorWell : sliders)(name, uniforms[name], how, edit));
    return rows.length ? [element("h3", { textContent: title }), ...rows] : [];
  });
}
