// The charts. They are drawn on a canvas, tips included, so a name can never become markup.

import { el, number, signed } from "./dom.js";

const NAVY = "#1f3a5f";
const ORANGE = "#c96f14";
const BLUE = "#7fa6d0";
const PEACH = "#f0b27a";
const GREEN = "#3e8e7e";
const GREY = "#7a8b99";
const BRIEF = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 4 });

const valueAxis = more => ({
  type: "value",
  axisLabel: { formatter: value => BRIEF.format(value) },
  splitLine: { lineStyle: { color: "#e9edf1" } },
  ...more,
});
const categories = data => ({
  type: "category", data, axisTick: { show: false }, axisLine: { lineStyle: { color: GREY } },
  axisLabel: { color: "#4a5866" },
});
const yearAxis = (first, last) => ({
  type: "value", min: first, max: last, minInterval: 1, splitLine: { show: false },
  axisLabel: { formatter: String, showMinLabel: first % 5 === 0, showMaxLabel: last % 5 === 0 },
  axisPointer: { label: { formatter: point => String(point.value) } },
});
const line = (name, color, data, more) =>
  ({ name, type: "line", color, data, showSymbol: false, lineStyle: { width: 2.5 }, ...more });
const legend = names => ({ bottom: 0, data: names, selectedMode: false, itemWidth: 16, itemHeight: 9 });

/** An element that draws the chart once it has a size. Its `redraw` takes changed options. */
function chart(label, options, decimals = 0) {
  const element = el("div", { class: "chart", role: "img", "aria-label": label });
  let drawn = null;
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
          valueFormatter: value => typeof value === "number" ? number(value, decimals) : "",
        },
        ...options,
      });
    }
  });
  observer.observe(element);
  element.redraw = changed => drawn?.setOption(changed);
  return element;
}

export function populationChart(view) {
  const { years, baseYear, intervals } = view;
  const points = kept => years.filter(kept).map(each => [each.year, each.persons]);
  const history = years[0].year < baseYear;
  const series = [line("Forecast", ORANGE, points(each => each.year >= baseYear), { z: 4 })];
  if (history) {
    series.unshift(line("History", NAVY, points(each => each.year <= baseYear), { z: 5 }));
  }
  if (intervals.length > 0) {
    const start = points(each => each.year === baseYear);
    const outline = [
      ...start,
      ...intervals.map(each => [each.year, each.upper]),
      ...intervals.map(each => [each.year, each.lower]).reverse(),
    ];
    series.push({
      name: "80% interval", type: "custom", color: "#d5e1ef", data: outline, silent: true, tooltip: { show: false },
      renderItem: (item, api) => item.dataIndex > 0 ? null
        : { type: "polygon", shape: { points: outline.map(point => api.coord(point)) }, style: { fill: "#d5e1ef" } },
    });
  }
  return chart("The total population by year", {
    xAxis: yearAxis(years[0].year, years.at(-1).year),
    yAxis: valueAxis({ min: 0 }),
    legend: legend(series.map(each => each.name)),
    series,
  });
}

/** All years share one scale. The outline is the base year. `show` takes the year to draw. */
export function pyramidChart(pyramids, base, first) {
  const largest = Math.max(...pyramids.flatMap(each => [...each.male, ...each.female]), 1);
  const unit = 10 ** Math.floor(Math.log10(largest)) / 2;
  const end = Math.ceil(largest / unit) * unit;
  const bars = (name, data, itemStyle) => ({ name, type: "bar", barGap: "-100%", barCategoryGap: "14%", data, itemStyle });
  const outline = { color: "transparent", borderColor: "#26323e", borderWidth: 0.8 };
  const sides = shown => [
    bars("Male", shown.male.map(value => -value), { color: BLUE }),
    bars("Female", shown.female, { color: PEACH }),
  ];
  const element = chart("People by age and sex", {
    xAxis: valueAxis({ min: -end, max: end, interval: end / 2, axisLabel: { formatter: value => BRIEF.format(Math.abs(value)) } }),
    yAxis: { ...categories(base.ages), axisLine: { show: false }, axisLabel: { interval: 0, fontSize: 10, color: "#4a5866" } },
    grid: { left: 8, right: 22, top: 4, bottom: 30, containLabel: true },
    tooltip: { trigger: "axis", renderMode: "richText", confine: true, valueFormatter: value => number(Math.abs(value)) },
    legend: legend(["Male", "Female", `In ${base.year}`]),
    series: [
      ...sides(first),
      bars(`In ${base.year}`, base.male.map(value => -value), outline),
      bars(`In ${base.year}`, base.female, outline),
    ],
  });
  element.show = shown => element.redraw({ series: sides(shown) });
  return element;
}

export function componentsChart(periods) {
  const single = periods[0].to - periods[0].from === 1;
  const series = [["Births", GREEN, "births"], ["Deaths", GREY, "deaths"], ["Net migration", ORANGE, "migration"]]
    .map(([name, color, field]) => {
      const data = periods.map(each => each[field]);
      return periods.length > 15 ? line(name, color, data) : { name, color, data, type: "bar", barGap: 0 };
    });
  return chart("Births, deaths and net migration", {
    xAxis: categories(periods.map(each => single ? each.to : `${each.from}-${String(each.to).slice(2)}`)),
    yAxis: valueAxis(),
    legend: legend(series.map(each => each.name)),
    series,
  });
}

export function householdsChart(counts) {
  const series = [line("Households", NAVY, counts.map(each => [each.year, each.households]))];
  if (counts.some(each => each.homes !== each.households)) {
    series.push(line("Homes needed", GREEN, counts.map(each => [each.year, each.homes])));
  }
  return chart("Households and homes by year", {
    xAxis: yearAxis(counts[0].year, counts.at(-1).year),
    yAxis: valueAxis({ min: 0 }),
    legend: legend(series.map(each => each.name)),
    series,
  });
}

export function fertilityChart(rates) {
  const nameOf = each => `${each.group}, ${each.method}`;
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

/** Each step starts where the one above ended. The scale is the difference from the earlier figure. */
export function waterfallChart(steps, decimals) {
  let reached = 0;
  const spans = steps.map(([, amount]) => [reached, reached += amount]);
  spans.push([0, reached]);
  const names = [...steps.map(([name]) => name), "All together"];
  const element = chart("Each cause's share of the difference", {
    xAxis: valueAxis({ boundaryGap: ["12%", "12%"] }),
    yAxis: { ...categories(names), inverse: true, axisLine: { onZero: true, lineStyle: { color: GREY } },
      axisLabel: { interval: 0, width: 300, overflow: "truncate", color: "#26323e" } },
    grid: { left: 315, right: 30, top: 6, bottom: 26 },
    tooltip: { show: false },
    series: [{
      type: "custom", data: spans.map((span, row) => [...span, row]), encode: { x: [0, 1], y: 2 },
      renderItem: ({ dataIndex: row }, api) => {
        const [from, to] = spans[row];
        const [left, y] = api.coord([Math.min(from, to), row]);
        const [right] = api.coord([Math.max(from, to), row]);
        const fill = row === steps.length ? NAVY : to >= from ? GREEN : ORANGE;
        return { type: "group", children: [
          { type: "rect", shape: { x: left, y: y - 11, width: Math.max(right - left, 1), height: 22 }, style: { fill } },
          { type: "text", x: right + 6, y, style: { text: signed(to - from, decimals), verticalAlign: "middle", fill: "#26323e" } },
        ] };
      },
    }],
  });
  element.style.height = `${names.length * 34 + 40}px`;
  return element;
}
