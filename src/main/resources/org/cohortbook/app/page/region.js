// Shows all areas together: a map of those that have an outline, and a table that sorts.

import { choice, el, fill, number, shape, signed, table } from "./dom.js";

/** From the largest loss to the largest gain. They can be told apart without seeing red or green. */
const COLORS = ["#b35806", "#f1a340", "#fee0b6", "#d4e4f4", "#7fa6d0", "#1f3a5f"];
const WIDTH = 600;
/** With more areas than this, the Tab key skips the map and reaches them in the table. */
const MOST_STOPS = 70;

/** @type {Record<Measure, {title: string, unit: string}>} */
const MEASURES = {
  growth: { title: "Growth", unit: "%" },
  ageing: { title: "Change in the share aged 65 and over", unit: " points" },
  homes: { title: "More homes needed", unit: "%" },
};

/**
 * @param {Area[]} areas
 * @param {View} view
 * @param {(area: string) => unknown} open
 */
export function regionCard(areas, { baseYear, lastYear }, open) {
  const outlined = areas.filter(area => area.rings.length > 0);
  const offered = /** @type {Measure[]} */ (Object.keys(MEASURES)).filter(name => outlined.some(area => area[name] !== null));
  const drawing = el("div");
  /** @param {string} measure */
  const draw = measure => fill(drawing, map(outlined, /** @type {Measure} */ (measure), open));
  if (offered.length > 0) {
    draw(offered[0]);
  }
  return el("div", { id: "region", class: "card" }, el("h2", {}, `The areas, from ${baseYear} to ${lastYear}`),
    el("div", { class: offered.length > 0 && "atlas" },
      offered.length > 0 && el("div", {},
        choice("measure", "Map", offered.map(name => [name, MEASURES[name].title]), offered[0], draw), drawing),
      sortingTable(areas, baseYear, lastYear, open)));
}

/** On a map that has other states too, Alaska and Hawaii are brought below the Southwest. @param {Area[]} areas */
function projected(areas) {
  /** @param {number[]} point */
  const isDistant = ([longitude]) => longitude > 0 || longitude < -129;
  const hasMainland = areas.some(area => !isDistant(area.rings[0][0]));
  /** @param {[number, number]} point */
  const placed = ([east, north]) => {
    const longitude = east > 0 ? east - 360 : east;
    return !hasMainland || !isDistant([east]) ? [longitude, north]
      : north > 40 ? [-118 + (longitude + 152) * 0.22, 26 + (north - 60) * 0.36] : [longitude + 51, north + 5];
  };
  const rings = areas.map(area => area.rings.map(ring => ring.map(placed)));
  const [[west, east], [south, north]] = [0, 1].map(axis =>
    rings.flat(2).reduce(([least, most], point) => [Math.min(least, point[axis]), Math.max(most, point[axis])], [Infinity, -Infinity]));
  const squeeze = Math.cos((south + north) / 2 * Math.PI / 180);
  const scale = WIDTH / ((east - west) * squeeze);
  return {
    height: (north - south) * scale,
    paths: rings.map(own => own.map(ring =>
      `M${ring.map(([x, y]) => `${((x - west) * squeeze * scale).toFixed(1)} ${((north - y) * scale).toFixed(1)}`).join("L")}Z`).join("")),
  };
}

/** The limits between the map's colors: 0, and two round steps each way, sized by the 90th percentile of the changes. @param {number[]} values */
function limits(values) {
  const sizes = values.map(Math.abs).sort((a, b) => a - b);
  const wanted = Math.max(0.1, sizes[Math.floor(sizes.length * 0.9)] / 2.5);
  const power = 10 ** Math.floor(Math.log10(wanted));
  const step = power * ([5, 2].find(each => each * power <= wanted) ?? 1);
  return [-2, -1, 0, 1, 2].map(each => each * step);
}

/** @param {Area[]} areas @param {Measure} measure @param {(area: string) => unknown} open */
function map(areas, measure, open) {
  const { title, unit } = MEASURES[measure];
  const bounds = limits(areas.flatMap(area => area[measure] ?? []));
  const { height, paths } = projected(areas);
  /** @param {number} value */
  const bound = value => signed(value, bounds[3] < 1 ? 1 : 0);
  return [
    shape("svg", { id: "map", viewBox: `-4 -4 ${WIDTH + 8} ${height + 8}`, role: "group", "aria-label": title }, areas.map((area, i) => {
      const value = area[measure];
      const label = `${area.name}: ${value === null ? "no figure" : signed(value, 1) + unit}`;
      return shape("path", {
        d: paths[i], role: "button", "aria-label": label, tabindex: areas.length <= MOST_STOPS && 0,
        fill: value === null ? "#eeeeee" : COLORS[bounds.filter(each => value >= each).length],
        click: () => open(area.name),
        keydown: (/** @type {KeyboardEvent} */ event) => event.key === "Enter" && open(area.name),
      }, shape("title", {}, label));
    })),
    el("p", { class: "key hint" }, COLORS.map((color, i) => el("span", {},
      shape("svg", { viewBox: "0 0 1 1", "aria-hidden": "true" }, shape("rect", { width: 1, height: 1, fill: color })),
      i === 0 ? `below ${bound(bounds[0])}` : i === bounds.length ? `${bound(bounds[i - 1])}${unit} or more` : `${bound(bounds[i - 1])} to ${bound(bounds[i])}`))),
    el("p", { class: "hint" }, "Outlines: US Census Bureau, 2017. An area that has none is in the table only."),
  ];
}

/** @param {Area[]} areas @param {number} baseYear @param {number} lastYear @param {(area: string) => unknown} open */
function sortingTable(areas, baseYear, lastYear, open) {
  /** @typedef {"base" | "last" | "growth" | "ageing" | "moreHomes"} Figure */
  /** @type {[Figure, string, (value: number) => string][]} */
  const all = [
    ["base", `${baseYear}`, number], ["last", `${lastYear}`, number], ["growth", "Growth", value => `${signed(value, 1)}%`],
    ["ageing", "65+, points", value => signed(value, 1)], ["moreHomes", "Homes", signed],
  ];
  const columns = all.filter(([figure]) => areas.some(area => area[figure] !== null));
  const place = el("div", { id: "areas-table" });
  const parents = new Set(areas.map(area => area.parent));

  /** Before any sorting, each area stands above those that lie in it. @param {number} column @param {number} direction */
  function show(column, direction) {
    const figure = columns[column - 1]?.[0];
    /** An area without the figure comes last either way. @param {Area} area */
    const size = area => direction * (area[figure] ?? direction * Number.MAX_VALUE / 2);
    const sorted = column < 0 ? areas : [...areas].sort((a, b) => figure ? size(a) - size(b) : direction * a.name.localeCompare(b.name));
    const buttons = ["Area", ...columns.map(each => each[1])].map((text, own) => el("button", {
      type: "button", class: "plain", click: () => show(own, own === column ? -direction : own === 0 ? 1 : -1),
    }, text));
    fill(place, table(buttons, sorted.map(area => [
      el("button", { type: "button", class: parents.has(area.name) ? "link parent" : "link", click: () => open(area.name) }, area.name),
      ...columns.map(([name, , shown]) => area[name] === null ? "" : shown(area[name])),
    ]), true));
    buttons[column]?.closest("th")?.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
    buttons[column]?.focus();
  }

  show(-1, 1);
  return place;
}
