// Draws the samples around the selection, one chart a sensor, with the selection's ends to be dragged.

import { TICK_STEPS, create, duration, element, tickText } from './common.js';

const AXIS_COLOURS = ['#d55e00', '#009e73', '#0072b2'];
const UNITS = { acc: 'g', gyro: 'rad/s', mag: 'direction' };
const AXIS_HEIGHT = 28;
const MIN_VALUE_RANGE = 0.5;

const container = element('traces');
let charts = [];
let overlays = [];
let shown;

/** Draws an excerpt of a range. While an end is dragged, `onDrag` gets its name and its time, and `onDrop` is called after. */
export function drawTraces(excerpt, range, dated, onDrag, onDrop) {
  charts.forEach(chart => chart.destroy());
  shown = range;
  const sensors = excerpt.channels.length / 3;
  const height = Math.max(75, Math.floor((container.clientHeight - AXIS_HEIGHT) / sensors));
  const gaps = new Set(excerpt.gaps);
  const broken = (values, filler) => values.flatMap((value, i) => (gaps.has(i) ? [filler(i), value] : [value]));
  const seconds = broken(excerpt.seconds, i => (excerpt.seconds[i - 1] + excerpt.seconds[i]) / 2);
  charts = Array.from({ length: sensors }, (_, sensor) => {
    const axes = excerpt.channels.slice(3 * sensor, 3 * sensor + 3);
    const data = [seconds, ...axes.map(axis => broken(axis.values, () => null))];
    return new uPlot(options(axes, height, sensor === sensors - 1, dated), data, container);
  });
  overlays = charts.map(chart => addOverlay(chart.over, onDrag, onDrop));
}

/** Never so narrow that a resting sensor's noise looks like motion. */
function valueRange(_, least, most) {
  const margin = Math.max(0.05 * (most - least), (MIN_VALUE_RANGE - (most - least)) / 2);
  return [least - margin, most + margin];
}

function options(axes, height, last, dated) {
  const sensor = axes[0].name.slice(0, -2);
  const grid = { stroke: '#eee', width: 1 };
  const { start_s, end_s } = shown;
  const ticks = (_, times, axis, space, step) => times.map(time => (last ? tickText(time, step, dated) : ''));
  return {
    width: container.clientWidth,
    height: height + (last ? AXIS_HEIGHT : 0),
    padding: [6, 36, last ? 0 : 4, 0],
    cursor: { show: false },
    legend: { show: false },
    scales: { x: { time: false, range: [start_s, end_s] }, y: { range: valueRange } },
    axes: [
      { grid, size: last ? AXIS_HEIGHT : 0, space: 90, incrs: TICK_STEPS, values: ticks, ticks: { show: last, size: 4 } },
      { grid, size: 48, space: 22, label: `${sensor} (${UNITS[sensor.split('.').at(-1)]})`, labelSize: 18 },
    ],
    series: [{}, ...AXIS_COLOURS.map(stroke => ({ stroke, width: 1.2, points: { show: false } }))],
  };
}

function addOverlay(area, onDrag, onDrop) {
  const add = (className, ...children) => area.appendChild(create('div', { className }, ...children));
  const overlay = { shade: add('stretch'), playhead: Object.assign(add('playhead'), { hidden: true }) };
  add('legend', ...AXIS_COLOURS.map((colour, axis) => {
    const line = create('i', {});
    line.style.background = colour;
    return create('div', {}, line, 'xyz'[axis]);
  }));
  for (const end of ['start_s', 'end_s']) {
    const handle = overlay[end] = add(`handle ${end}`);
    handle.onpointerdown = event => handle.setPointerCapture(event.pointerId);
    handle.onpointermove = event => {
      if (handle.hasPointerCapture(event.pointerId)) {
        const box = area.getBoundingClientRect();
        onDrag(end, shown.start_s + duration(shown) * (event.clientX - box.left) / box.width);
      }
    };
    handle.onpointerup = onDrop;
  }
  return overlay;
}

const percent = time => 100 * Math.max(0, Math.min(1, (time - shown.start_s) / duration(shown)));

/** Shades a range. The ends of a fixed one have no handles. */
export function placeStretch(range, fixed) {
  for (const overlay of overlays) {
    const [left, right] = [percent(range.start_s), percent(range.end_s)];
    Object.assign(overlay.shade.style, { left: `${left}%`, width: `${right - left}%` });
    overlay.start_s.style.left = `${left}%`;
    overlay.end_s.style.left = `${right}%`;
    overlay.start_s.hidden = overlay.end_s.hidden = fixed;
  }
}

/** Marks the time that the video shows; undefined for none. */
export function placePlayhead(time) {
  for (const { playhead } of overlays) {
    playhead.hidden = !(time >= shown.start_s && time <= shown.end_s);
    playhead.style.left = playhead.hidden ? '' : `${percent(time)}%`;
  }
}
