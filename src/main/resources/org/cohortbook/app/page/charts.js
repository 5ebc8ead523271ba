// The charts. They are drawn on a canvas, tips included, so a name can never become markup.

import { el, number, signed } from "./dom.js";

const NAVY = "#1f3a5f";
const ORANGE = "#c96f14";
const BLUE = "#7fa6d0";
const PEACH = "#f0b27a";
const GREEN = "#3e8e7e";
const GREY = "#7a8b99";
const FADED = "#aab4bd";
const BRIEF = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });

/** @param {object} [more] */
const valueAxis = more => ({
  type: "value",
  axisLabel: { formatter: (/** @type {number} */ value) => BRIEF.format(value) },
  splitLine: { lineStyle: { color: "#e9edf1" } },
  ...more,
});
/** @param {(string | number)[]} data */
const categories = data => ({
  type: "category", data, axisTick: { show: false }, axisLine: { lineStyle: { color: GREY } },
  axisLabel: { color: "#4a5866" },
});
/** @param {number} first @param {number} last */
const yearAxis = (first, last) => ({
  type: "value", min: first, max: last, minInterval: 1, splitLine: { show: false },
  axisLabel: { formatter: String, showMinLabel: first % 5 === 0, showMaxLabel: last % 5 === 0 },
  axisPointer: { label: { formatter: (/** @type {{value: number}} */ point) => String(point.value) } },
});
/** @param {string} name @param {string | undefined} color @param {(number | number[])[]} data @param {object} [more] */
const line = (name, color, data, more) =>
  ({ name, type: "line", color, data, showSymbol: false, lineStyle: { width: 2.5 }, ...more });
/** @param {string[]} names */
const legend = names => ({ bottom: 0, data: names, selectedMode: false, itemWidth: 16, itemHeight: 9 });

/** @param {Year[]} years */
const totals = years => years.map(each => [each.year, each.persons]);

/** @param {string} label @param {object} options */
const chart = (label, options, decimals = 0) => liveChart(label, options, decimals).element;

/** An element that draws the chart once it has a size. `redraw` takes changed options. @param {string} label @param {object} options */
function liveChart(label, options, decimals = 0) {
  const element = el("div", { class: "chart", role: "img", "aria-label": label });
  /** @type {Drawn | null} */
  let drawn = null;
  let changes = {};
  const observer = new ResizeObserver(() => {
    if (!element.isConnected) {
      drawn?.dispose();
      observer.disconnect();
    } else if (drawn) {
      drawn.resize();
    } else if (element.clientWidth > 0) {
      drawn = echarts.init(element, null, { devicePixelRatio: Math.max(2, devicePixelRatio) });
      drawn.setOption({
        animation: false,
        textStyle: { fontFamily: getComputedStyle(element).fontFamily },
        grid: { left: 8, right: 22, top: 26, bottom: 34, containLabel: true },
        tooltip: {
          trigger: "axis", renderMode: "richText", confine: true,
          valueFormatter: (/** @type {unknown} */ value) => typeof value === "number" ? number(value, decimals) : "",
        },
        ...options,
        ...changes,
      });
    }
  });
  observer.observe(element);
  /** @param {object} changed */
  const redraw = changed => {
    changes = changed;
    drawn?.setOption(changed);
  };
  return { element, redraw };
}

/** @param {View} view @param {View | null} before */
export function populationChart({ years, baseYear, intervals }, before) {
  /** @param {Year} each */
  const isAhead = each => each.year >= baseYear;
  /** @type {{name: string, [option: string]: unknown}[]} */
  const series = [line(before ? "What if" : "Forecast", ORANGE, totals(years.filter(isAhead)), { z: 4 })];
  if (years[0].year < baseYear) {
    series.unshift(line("History", NAVY, totals(years.filter(each => each.year <= baseYear)), { z: 5 }));
  }
  if (before) {
    series.push(line("Before", GREY, totals(before.years.filter(isAhead)), { z: 3 }));
  }
  if (intervals.length > 0) {
    const outline = [
      ...totals(years.filter(each => each.year === baseYear)),
      ...intervals.map(each => [each.year, each.upper]),
      ...intervals.map(each => [each.year, each.lower]).reverse(),
    ];
    /** @type {RenderItem} */
    const renderItem = (item, api) => item.dataIndex > 0 ? null
      : { type: "polygon", shape: { points: outline.map(point => api.coord(point)) }, style: { fill: "#d5e1ef" } };
    series.push({ name: "80% interval", type: "custom", color: "#d5e1ef", data: outline, silent: true, tooltip: { show: false }, renderItem });
  }
  return byYear(before ? "The total population by year, with the forecast before in grey" : "The total population by year", years, series);
}

/** @param {string} label @param {{year: number}[]} years @param {{name: string}[]} series */
function byYear(label, years, series) {
  return chart(label, {
    xAxis: yearAxis(years[0].year, years[years.length - 1].year),
    yAxis: valueAxis({ min: 0 }),
    legend: { ...legend([...new Set(series.map(each => each.name))]), type: "scroll" },
    series,
  });
}

/** The line of the scenario that is shown is the thickest. @param {Record<string, Year[]>} scenarios @param {string} shown */
export function scenariosChart(scenarios, shown) {
  const colors = [NAVY, GREEN, "#8e5ea2", BLUE, "#b03a48", "#7a6a3a", GREY];
  return byYear("The total population under each scenario", scenarios[shown], Object.entries(scenarios).map(([name, years], i) =>
    name === shown ? line(name, ORANGE, totals(years), { z: 4, lineStyle: { width: 3.5 } })
      : line(name, colors[i % colors.length], totals(years), { lineStyle: { width: 1.8 } })));
}

/** All years share one scale. `show` takes the people to draw, and those to outline. @param {Pyramid[]} pyramids @param {string} outlined */
export function pyramidChart(pyramids, outlined) {
  const largest = Math.max(...pyramids.flatMap(each => [...each.male, ...each.female]), 1);
  const unit = 10 ** Math.floor(Math.log10(largest)) / 2;
  const end = Math.ceil(largest / unit) * unit;
  /** @param {string} name @param {number[]} data @param {object} itemStyle */
  const bars = (name, data, itemStyle) => ({ name, type: "bar", barGap: "-100%", barCategoryGap: "14%", data, itemStyle });
  const outline = { color: "transparent", borderColor: "#26323e", borderWidth: 0.8 };
  const { element, redraw } = liveChart("People by age and sex", {
    xAxis: valueAxis({ min: -end, max: end, interval: end / 2, axisLabel: { formatter: (/** @type {number} */ value) => BRIEF.format(Math.abs(value)) } }),
    yAxis: { ...categories(pyramids[0].ages), axisLine: { show: false }, axisLabel: { interval: 0, fontSize: 10, color: "#4a5866" } },
    grid: { left: 8, right: 22, top: 4, bottom: 30, containLabel: true },
    tooltip: { trigger: "axis", renderMode: "richText", confine: true, valueFormatter: (/** @type {number} */ value) => number(Math.abs(value)) },
    legend: legend(["Male", "Female", outlined]),
  });
  /** @param {Pyramid} shown @param {Pyramid} other */
  const show = (shown, other) => redraw({ series: [
    bars("Male", shown.male.map(value => -value), { color: BLUE }), bars("Female", shown.female, { color: PEACH }),
    bars(outlined, other.male.map(value => -value), outline), bars(outlined, other.female, outline),
  ] });
  return { element, show };
}

/** @param {Period[]} periods @param {Period[]} [before] */
export function componentsChart(periods, before) {
  const single = periods[0].to - periods[0].from === 1;
  const kinds = /** @type {const} */ ([["Births", GREEN, "births"], ["Deaths", NAVY, "deaths"], ["Net migration", ORANGE, "migration"]]);
  /** @param {string} name @param {string} color @param {number[]} data */
  const draw = (name, color, data) => periods.length > 15 ? line(name, color, data) : { name, color, data, type: "bar", barGap: 0 };
  const series = kinds.flatMap(([name, color, field]) => [
    ...before ? [draw("Before", FADED, before.map(each => each[field]))] : [], draw(name, color, periods.map(each => each[field]))]);
  return chart("Births, deaths and net migration", {
    xAxis: categories(periods.map(each => single ? each.to : `${each.from}-${String(each.to).slice(2)}`)),
    yAxis: valueAxis(),
    legend: legend([...kinds.map(([name]) => name), ...before ? ["Before"] : []]),
    series,
  });
}

/** @param {Homes[]} counts @param {Homes[]} [before] */
export function householdsChart(counts, before = []) {
  const kinds = /** @type {const} */ ([["Households", NAVY, "households"], ["Homes needed", GREEN, "homes"]])
    .slice(0, counts.some(each => each.homes !== each.households) ? 2 : 1);
  return byYear("Households and homes by year", counts, [
    ...kinds.map(([name, color, field]) => line(name, color, counts.map(each => [each.year, each[field]]), { z: 4 })),
    ...before.length > 0 ? kinds.map(([, , field]) => line("Before", FADED, before.map(each => [each.year, each[field]]))) : [],
  ]);
}

/** @param {Fertility[]} rates */
export function fertilityChart(rates) {
  const nameOf = (/** @type {Fertility} */ each) => `${each.group}, ${each.method}`;
  const names = [...new Set(rates.map(nameOf))];
  const years = rates.map(each => each.year);
  return chart("Total fertility by year", {
    xAxis: yearAxis(Math.min(...years), Math.max(...years)),
    yAxis: valueAxis({ min: 0 }),
    legend: { ...legend(names), type: "scroll" },
    series: names.map(name =>
      line(name, undefined, rates.filter(each => nameOf(each) === name).map(each => [each.year, each.tfr]))),
  }, 2);
}

/**
 * Each step starts where the one above ended. The scale is the difference from the earlier figure.
 * @param {{name: string, amount: number}[]} steps
 * @param {number} decimals
 */
export function waterfallChart(steps, decimals) {
  let reached = 0;
  const spans = steps.map(({ amount }) => [reached, reached += amount]);
  spans.push([0, reached]);
  const names = [...steps.map(({ name }) => name), "All together"];
  const element = chart("Each cause's share of the difference", {
    xAxis: valueAxis({ boundaryGap: ["12%", "12%"] }),
    yAxis: { ...categories(names), inverse: true, axisLine: { onZero: true, lineStyle: { color: GREY } },
      axisLabel: { interval: 0, width: 300, overflow: "truncate", color: "#26323e" } },
    grid: { left: 315, right: 30, top: 6, bottom: 26 },
    tooltip: { show: false },
    series: [{
      type: "custom", data: spans.map((span, row) => [...span, row]), encode: { x: [0, 1], y: 2 },
      renderItem: /** @type {RenderItem} */ (({ dataIndex: row }, api) => {
        const [from, to] = spans[row];
        const [left, y] = api.coord([Math.min(from, to), row]);
        const [right] = api.coord([Math.max(from, to), row]);
        const fill = row === steps.length ? NAVY : to >= from ? GREEN : ORANGE;
        return { type: "group", children: [
          { type: "rect", shape: { x: left, y: y - 11, width: Math.max(right - left, 1), height: 22 }, style: { fill } },
          { type: "text", x: right + 6, y, style: { text: signed(to - from, decimals), verticalAlign: "middle", fill: "#26323e" } },
        ] };
      }),
    }],
  });
  element.style.height = `${names.length * 34 + 40}px`;
  return element;
}
