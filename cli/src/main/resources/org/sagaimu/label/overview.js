// What the answers so far make of all the recordings: the map, a strip for each recording, and the latest changes.

import { ACCENT, INK, clamp, colour, duration, element, latest, middle, onPointer, pen, request } from './common.js';

/** A canvas cannot be much taller. */
const MAX_STRIPS_HEIGHT = 12000;

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** `page` is as for the timeline. It also takes `selectPoints(numbers)`. */
export function createOverview(page) {
  const map = element('map');
  const strips = element('strips');
  const { points, recordings } = page.catalogue;
  const row = Math.min(recordings.length > 6 ? 16 : 24, MAX_STRIPS_HEIGHT / recordings.length);
  const left = Math.min(170, 12 + 7 * recordings.reduce((longest, one) => Math.max(longest, one.name.length), 0));
  let overview;
  let box;
  let dragged;

  const fill = label => colour(page.state, page.hidesGuesses() ? '' : overview.names[label]);
  const stripWidth = () => strips.clientWidth - left - 4;

  function positions() {
    const scale = (axis, size) => {
      const values = points.map(point => point[axis]);
      const least = Math.min(...values);
      const range = Math.max(...values) - least || 1;
      return values.map(value => 12 + (size - 24) * (value - least) / range);
    };
    const ys = scale('y', map.clientHeight);
    return scale('x', map.clientWidth).map((x, point) => ({ x, y: ys[point], point }));
  }

  function drawMap() {
    const context = pen(map);
    const all = positions();
    const circle = ({ x, y }, radius) => {
      context.beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
    };
    all.forEach(position => {
      circle(position, points.length > 200 ? 2.8 : 4);
      context.fillStyle = fill(overview.points[position.point]);
      context.fill();
    });
    const marked = page.selection?.points ?? [];
    context.lineWidth = marked.length > 1 ? 1 : 2;
    marked.forEach(point => {
      circle(all[point], marked.length > 1 ? 4 : 9);
      context.stroke();
    });
    if (box) {
      context.strokeStyle = ACCENT;
      context.strokeRect(box.from.x, box.from.y, box.to.x - box.from.x, box.to.y - box.from.y);
    }
  }

  /** A dot under a strip is an answer, and the frame is the selection. */
  function drawStrips() {
    strips.style.height = `${row * recordings.length}px`;
    const context = pen(strips);
    const width = stripWidth();
    const height = 0.6 * row;
    const x = (number, time) => left + width * (time - recordings[number].time.start_s) / duration(recordings[number].time);
    overview.strips.forEach((cells, number) => {
      cells.forEach((label, cell) => {
        context.fillStyle = label < 0 ? '#fff' : fill(label);
        context.fillRect(left + width * cell / cells.length, number * row + 1, width / cells.length + 0.6, height);
      });
      const { name } = recordings[number];
      context.fillStyle = INK;
      if (row >= 12) {
        context.fillText(name.length > 26 ? `…${name.slice(-25)}` : name, 0, number * row + 1 + height / 2, left - 6);
      }
    });
    page.state.answers.filter(answer => answer.time).forEach(({ time }) =>
      context.fillRect(x(time.recording, middle(time)) - 1.5, time.recording * row + height + 2, 3, 3));
    const range = dragged ?? page.selection?.range;
    if (range) {
      const from = x(range.recording, range.start_s);
      context.strokeRect(from - 2, range.recording * row + 1, x(range.recording, range.end_s) - from + 4, height);
    }
  }

  function draw() {
    if (overview) {
      drawMap();
      drawStrips();
    }
  }

  const nearest = (candidates, to) => candidates.reduce((best, one) =>
    (Math.hypot(one.x - to.x, one.y - to.y) < Math.hypot(best.x - to.x, best.y - to.y) ? one : best));
  const between = (value, one, other) => Math.min(one, other) <= value && value <= Math.max(one, other);

  onPointer(map, {
    click: at => page.selectPoints([nearest(positions(), at).point]),
    drag(from, to) {
      box = { from, to };
      draw();
    },
    drop(from, to) {
      box = undefined;
      const inside = positions().filter(({ x, y }) => between(x, from.x, to.x) && between(y, from.y, to.y));
      page.selectPoints(inside.map(({ point }) => point));
      draw();
    },
  });
  map.onkeydown = event => {
    const direction = ARROWS[event.key];
    if (direction) {
      event.preventDefault();
      const all = positions();
      const from = all[page.selection?.points?.[0] ?? 0];
      const along = ({ x, y }) => (x - from.x) * direction[0] + (y - from.y) * direction[1];
      const ahead = all.filter(one => along(one) > Math.max(event.shiftKey ? 40 : 0, 0.6 * Math.hypot(one.x - from.x, one.y - from.y)));
      page.selectPoints(ahead.length > 0 ? [nearest(ahead, from).point] : []);
    }
  };

  const stripAt = at => clamp(Math.floor(at.y / row), 0, recordings.length - 1);
  const timeAt = (number, x) => recordings[number].time.start_s + duration(recordings[number].time) * clamp((x - left) / stripWidth(), 0, 1);
  onPointer(strips, {
    click: at => page.selectAt(stripAt(at), timeAt(stripAt(at), at.x)),
    drag(from, to) {
      const recording = stripAt(from);
      dragged = { recording, start_s: timeAt(recording, Math.min(from.x, to.x)), end_s: timeAt(recording, Math.max(from.x, to.x)) };
      draw();
    },
    drop() {
      const range = dragged;
      dragged = undefined;
      if (duration(range) > 0) {
        page.select(range);
      }
    },
  });
  // A finger scrolls the strips, and ends a drag.
  strips.addEventListener('pointercancel', () => (dragged = undefined));

  /** Scrolls to a recording's strip. */
  function reveal(number) {
    const list = strips.parentElement;
    list.scrollTop = clamp(list.scrollTop, (number + 1) * row - list.clientHeight, number * row);
  }

  return {
    draw,
    reveal,
    refresh: latest(async () => {
      const first = !overview;
      overview = await request('overview');
      draw();
      if (first && page.selection) {
        reveal(page.selection.range.recording);
      }
    }),
  };
}

let changesChart;

export function drawChanges(state) {
  const container = element('changes');
  const { changes } = state;
  changesChart?.destroy();
  const grid = { stroke: '#eee', width: 1 };
  changesChart = new uPlot({
    width: container.clientWidth,
    height: 100,
    cursor: { show: false },
    legend: { show: false },
    scales: { x: { time: false, range: [0, Math.max(10, changes.length) + 1] }, y: { range: [0, 50] } },
    axes: [{ grid, size: 26, incrs: [1, 2, 5, 10, 20, 50, 100, 500] }, { grid, size: 44, space: 20, values: (_, shares) => shares.map(share => `${share}%`) }],
    series: [{}, { fill: ACCENT, paths: uPlot.paths.bars({ size: [0.7, 14] }), points: { show: false } }],
  }, [changes.map((_, answer) => answer + 1), changes.map(change => 100 * change)], container);
  element('advice').classList.toggle('settled', state.settled);
  element('advice').textContent = state.settled
    ? 'More labels have stopped helping: the last answers changed almost nothing.'
    : 'Go on until the bars stay low.';
}
