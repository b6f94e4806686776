// Draws what the answers so far make of all the recordings.

const NO_CLASS = '#c8ccd4';
const INK = '#1a1a1a';
const ROW = 34;

let changesChart;

/** A context on which one unit is one CSS pixel. */
function pen(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext('2d');
  context.scale(devicePixelRatio, devicePixelRatio);
  return context;
}

const colour = (classes, label) => classes[label]?.colour ?? NO_CLASS;

export function drawMap(canvas, overview, state) {
  const context = pen(canvas);
  const [x, y] = [canvas.clientWidth, canvas.clientHeight].map((size, axis) => {
    const values = overview.points.map(point => point[axis]);
    const least = Math.min(...values);
    const range = Math.max(...values) - least || 1;
    return values.map(value => 12 + (size - 24) * (value - least) / range);
  });
  const circle = (point, radius) => {
    context.beginPath();
    context.arc(x[point], y[point], radius, 0, 2 * Math.PI);
  };
  overview.classes.forEach((label, point) => {
    circle(point, 2.8);
    context.fillStyle = colour(state.classes, label);
    context.fill();
  });
  if (state.question) {
    circle(state.question.point, 9);
    Object.assign(context, { strokeStyle: INK, lineWidth: 2 }).stroke();
  }
}

/** A dot under a strip is an answer, and the frame is the present question. */
export function drawTimelines(canvas, overview, state) {
  const many = overview.recordings.length > 8;
  const row = many ? ROW / 2 : ROW;
  canvas.style.height = `${row * overview.recordings.length}px`;
  const context = pen(canvas);
  const left = Math.min(170, 12 + 7 * Math.max(...overview.recordings.map(recording => recording.name.length)));
  const width = canvas.clientWidth - left - 4;
  Object.assign(context, { font: '12px system-ui, sans-serif', textBaseline: 'middle', strokeStyle: INK, lineWidth: 2 });
  overview.recordings.forEach(({ name, classes, answers, question }, number) => {
    const top = number * row + 2;
    const height = row - 9;
    classes.forEach((label, cell) => {
      context.fillStyle = colour(state.classes, label);
      context.fillRect(left + width * cell / classes.length, top, width / classes.length + 0.6, height);
    });
    context.fillStyle = INK;
    context.fillText(name.length > 26 ? `…${name.slice(-25)}` : name, 0, top + height / 2, left - 6);
    answers.forEach(share => context.fillRect(left + width * share - 2, top + height + 1, 4, 4));
    if (question >= 0) {
      context.strokeRect(left + width * question - 4, top - 1, 8, height + 2);
    }
  });
}

export function drawChanges(container, changes) {
  changesChart?.destroy();
  const grid = { stroke: '#eee', width: 1 };
  changesChart = new uPlot({
    width: container.clientWidth,
    height: 120,
    cursor: { show: false },
    legend: { show: false },
    scales: { x: { time: false, range: [0, Math.max(10, changes.length) + 1] }, y: { range: [0, 50] } },
    axes: [{ grid, size: 26, incrs: [1, 2, 5, 10, 20, 50, 100, 500] }, { grid, size: 44, values: (_, shares) => shares.map(share => `${share}%`) }],
    series: [{}, { fill: '#0072b2', paths: uPlot.paths.bars({ size: [0.7, 14] }), points: { show: false } }],
  }, [changes.map((_, answer) => answer + 1), changes.map(change => 100 * change)], container);
}
