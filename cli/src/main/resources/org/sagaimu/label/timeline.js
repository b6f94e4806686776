// One recording's answers and predicted bouts over a time axis, which zooms and pans.

import { ACCENT, INK, TICK_STEPS, around, clamp, colour, duration, element, latest, middle, onPointer, overlaps, pen, query, request, tickText } from './common.js';

const LEFT = 68;
const ANSWERS = { top: 4, height: 24 };
const BOUTS = { top: 32, height: 36 };
const AXIS_TOP = 72;
const MIN_VIEW_S = 4;

const canvas = element('timeline');

/**
 * `page` has the catalogue, the state and the selection, and takes what the person picks: `select(range)` for a time,
 * and `open(answer)` for an answer.
 */
export function createTimeline(page) {
  let view = page.catalogue.recordings[0].time;
  let bouts = [];
  let dragged;
  let panned;

  const recording = () => page.catalogue.recordings[view.recording];
  const width = () => canvas.clientWidth - LEFT - 4;
  const x = time => LEFT + width() * clamp((time - view.start_s) / duration(view), 0, 1);
  const timeAt = at => view.start_s + duration(view) * clamp((at - LEFT) / width(), 0, 1);
  const answers = () => page.state.answers.filter(answer => answer.time && overlaps(answer.time, view));

  const load = latest(async () => {
    bouts = await request(`bouts?${query(view)}`);
    draw();
  });

  function show(range) {
    view = range;
    element('recording').value = view.recording;
    draw();
    load().catch(page.fail);
  }

  function draw() {
    const context = pen(canvas);
    const bar = (range, { top, height }, fill) => {
      context.fillStyle = fill;
      context.fillRect(x(range.start_s), top, Math.max(2, x(range.end_s) - x(range.start_s)), height);
    };
    bar(view, ANSWERS, '#f4f5f7');
    bouts.filter(bout => !page.hidesGuesses() && overlaps(bout.time, view)).forEach(bout => {
      context.globalAlpha = 0.6;
      bar(bout.time, BOUTS, colour(page.state, bout.label));
      context.globalAlpha = 1;
      caption(context, bout);
    });
    answers().forEach(({ time, name, mark }) => bar(time, mark.kind === 'MOMENT' ? { top: 0, height: 10 } : ANSWERS, colour(page.state, name)));
    context.fillStyle = INK;
    context.fillText('answers', 0, ANSWERS.top + ANSWERS.height / 2);
    context.fillText('predicted', 0, BOUTS.top + BOUTS.height / 2);
    drawAxis(context);
    const range = dragged ?? page.selection?.range;
    if (range && overlaps(range, view)) {
      context.strokeStyle = dragged ? ACCENT : INK;
      context.strokeRect(x(range.start_s) - 1, 1, Math.max(4, x(range.end_s) - x(range.start_s) + 2), AXIS_TOP - 2);
    }
    Object.assign(canvas.dataset, { start: view.start_s, end: view.end_s });
  }

  function caption(context, { time, label }) {
    const room = x(time.end_s) - x(time.start_s);
    const needed = context.measureText(label).width + 6;
    if (label && needed + 4 < room) {
      context.fillStyle = '#fffd';
      context.fillRect(x(time.start_s) + 2, BOUTS.top + 10, needed, 16);
      context.fillStyle = INK;
      context.fillText(label, x(time.start_s) + 5, BOUTS.top + 18);
    }
  }

  function drawAxis(context) {
    const step = TICK_STEPS.find(one => width() * one / duration(view) >= 90) ?? duration(view);
    for (let tick = Math.ceil(view.start_s / step); step > 0 && tick * step <= view.end_s; tick++) {
      const text = tickText(tick * step, step, recording().dated);
      const textWidth = context.measureText(text).width;
      context.fillRect(x(tick * step), AXIS_TOP, 1, 5);
      context.fillText(text, Math.min(x(tick * step) - textWidth / 2, canvas.clientWidth - textWidth), AXIS_TOP + 14);
    }
  }

  /** Scales the view around a time, which stays where it is. */
  function zoom(factor, time = page.selection && overlaps(page.selection.range, view) ? middle(page.selection.range) : middle(view)) {
    const length = Math.max(MIN_VIEW_S, factor * duration(view));
    show(around(time + (middle(view) - time) * length / duration(view), length, recording().time));
  }

  const pan = (from, seconds) => show(around(middle(from) + seconds, duration(from), recording().time));

  function pick(at, inAnswers) {
    const distance = ({ time }) => Math.max(x(time.start_s) - at, at - x(time.end_s), 0);
    const near = inAnswers ? answers().filter(answer => distance(answer) < 4) : [];
    near.sort((one, other) => distance(one) - distance(other) || duration(one.time) - duration(other.time));
    if (near.length > 0) {
      page.open(near[0]);
    } else {
      page.selectAt(view.recording, timeAt(at));
    }
  }

  onPointer(canvas, {
    click: from => from.y < AXIS_TOP && pick(from.x, from.y < BOUTS.top),
    drag(from, to) {
      if (from.y >= AXIS_TOP) {
        panned ??= view;
        pan(panned, (from.x - to.x) / width() * duration(panned));
      } else {
        dragged = { recording: view.recording, start_s: timeAt(Math.min(from.x, to.x)), end_s: timeAt(Math.max(from.x, to.x)) };
        draw();
      }
    },
    drop() {
      const range = dragged;
      dragged = panned = undefined;
      if (range && duration(range) > 0) {
        page.select(range);
      }
    },
  });
  canvas.addEventListener('wheel', event => {
    event.preventDefault();
    const sideways = event.shiftKey ? event.deltaX + event.deltaY : event.deltaX;
    if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
      pan(view, sideways / width() * duration(view));
    } else {
      zoom(Math.exp(clamp(event.deltaY * (event.deltaMode ? 30 : 1), -150, 150) / 300), timeAt(event.offsetX));
    }
  }, { passive: false });
  canvas.onkeydown = event => {
    const action = {
      ArrowLeft: () => pan(view, -duration(view) / 5),
      ArrowRight: () => pan(view, duration(view) / 5),
      Enter() {
        pick(LEFT + width() / 2, false);
        canvas.blur();
      },
    }[event.key];
    if (action) {
      event.preventDefault();
      action();
    }
  };

  return {
    draw,
    zoom,
    refresh: () => show(view),
    whole: (number = view.recording) => show(page.catalogue.recordings[number].time),
    recording: () => view.recording,
    /** Brings a range into view, and keeps the scale if it is in the same recording. */
    reveal(range) {
      const whole = page.catalogue.recordings[range.recording].time;
      if (range.recording !== view.recording) {
        show(around(middle(range), Math.max(600, 3 * duration(range)), whole));
      } else if (!overlaps(range, view)) {
        show(around(middle(range), Math.max(duration(view), 1.5 * duration(range)), whole));
      } else {
        draw();
      }
    },
  };
}
