// Draws a question's samples, one chart a sensor, with a stretch whose ends can be dragged.

const AXIS_COLOURS = ['#d55e00', '#009e73', '#0072b2'];
const UNITS = { acc: 'g', gyro: 'rad/s', mag: 'direction' };
const HEIGHT = 300;

let charts = [];

/** Draws the question into the container, and returns the stretch, which follows the dragging. */
export function drawTraces(container, question) {
  charts.forEach(chart => chart.destroy());
  const { seconds, channels } = question.excerpt;
  const stretch = { start_s: question.start_s, end_s: question.end_s };
  const limits = { first: seconds[0], last: 2 * seconds.at(-1) - seconds.at(-2), shortest: (stretch.end_s - stretch.start_s) / 2 };
  const sensors = channels.length / 3;
  const overlays = [];
  const place = () => overlays.forEach(update => update());
  charts = Array.from({ length: sensors }, (_, sensor) => {
    const axes = channels.slice(3 * sensor, 3 * sensor + 3);
    const size = { width: container.clientWidth, height: Math.max(100, HEIGHT / sensors) };
    const chart = new uPlot(options(axes, size, limits, question), [seconds, ...axes.map(axis => axis.values)], container);
    overlays.push(addStretch(chart.over, stretch, limits, place));
    return chart;
  });
  place();
  return stretch;
}

function options(axes, size, limits, question) {
  const sensor = axes[0].name.slice(0, -2);
  const grid = { stroke: '#eee', width: 1 };
  const tick = question.date_time ? time => new Date(1000 * time).toISOString().slice(11, 19) : time => `${time} s`;
  return {
    ...size,
    cursor: { show: false },
    legend: { show: false },
    scales: { x: { time: false, range: [limits.first, limits.last] } },
    axes: [
      { grid, size: 28, space: 90, values: (_, times) => times.map(tick) },
      { grid, size: 42, label: `${sensor} (${UNITS[sensor.split('.').at(-1)]})`, labelSize: 18 },
    ],
    series: [{}, ...AXIS_COLOURS.map(stroke => ({ stroke, width: 1.2, points: { show: false } }))],
  };
}

/** Lays the stretch and its two handles over a chart. Returns a function that moves them to where the stretch now is. */
function addStretch(area, stretch, limits, onDrag) {
  const span = limits.last - limits.first;
  const percent = seconds => `${100 * seconds / span}%`;
  const add = className => area.appendChild(Object.assign(document.createElement('div'), { className }));
  const shade = add('stretch');
  const handles = ['start_s', 'end_s'].map(end => {
    const handle = add(`handle ${end}`);
    handle.onpointerdown = event => handle.setPointerCapture(event.pointerId);
    handle.onpointermove = event => {
      if (handle.hasPointerCapture(event.pointerId)) {
        const box = area.getBoundingClientRect();
        const time = limits.first + span * (event.clientX - box.left) / box.width;
        const [least, most] = end === 'start_s'
          ? [limits.first, stretch.end_s - limits.shortest]
          : [stretch.start_s + limits.shortest, limits.last];
        stretch[end] = Math.min(most, Math.max(least, time));
        onDrag();
      }
    };
    return handle;
  });
  return () => {
    shade.style.left = handles[0].style.left = percent(stretch.start_s - limits.first);
    shade.style.width = percent(stretch.end_s - stretch.start_s);
    handles[1].style.left = percent(stretch.end_s - limits.first);
  };
}
