// What all parts of the page share. Names come from users' files, so they only ever enter the page as text.

export const INK = '#1a1a1a';
export const ACCENT = '#0072b2';
export const NONE_OF_THESE = 'none of these';

export const element = id => document.getElementById(id);

export const create = (tag, properties, ...children) => {
  const created = Object.assign(document.createElement(tag), properties);
  created.append(...children);
  return created;
};

export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** A range is a recording's number with start_s and end_s on its clock. */
export const duration = range => range.end_s - range.start_s;
export const middle = range => (range.start_s + range.end_s) / 2;
export const overlaps = (one, other) => one.recording === other.recording && one.start_s < other.end_s && other.start_s < one.end_s;
export const query = range => `recording=${range.recording}&start_s=${range.start_s.toFixed(3)}&end_s=${range.end_s.toFixed(3)}`;

/** A range of that length around a time, moved or cut to fit inside the whole. */
export function around(time, length, whole) {
  const fitted = Math.min(length, duration(whole));
  const start_s = clamp(time - fitted / 2, whole.start_s, whole.end_s - fitted);
  return { recording: whole.recording, start_s, end_s: start_s + fitted };
}

/** A GET, or with a body a POST. It throws the server's own words if that refuses. */
export async function send(path, body) {
  const response = await fetch(path, body && { method: 'POST', body: JSON.stringify(body) }).catch(() => {
    throw new Error('Saga has stopped. Your answers are saved; run the same command, and open the address that it prints.');
  });
  if (!response.ok) {
    throw new Error((await response.json()).text);
  }
  return response;
}

export const request = async (path, body) => (await send(path, body)).json();

/** Runs a job for one call at a time. Of the calls that come meanwhile, only the last is run. */
export function latest(job) {
  let running = false;
  let waiting = false;
  return async () => {
    waiting = true;
    if (!running) {
      running = true;
      try {
        while (waiting) {
          waiting = false;
          await job();
        }
      } finally {
        running = false;
      }
    }
  };
}

export const colour = (state, name) => state.classes.find(one => one.name === name)?.colour ?? (name === NONE_OF_THESE ? '#b9ad94' : '#d5d8de');

/** A time as its date or as seconds, as the label table has it. */
export const timeText = (seconds, dated) => (dated ? new Date(1000 * seconds).toISOString().slice(0, 21).replace('T', ' ') : `${seconds.toFixed(1)} s`);

export function durationText(seconds) {
  const [unit, name] = seconds < 120 ? [1, 's'] : seconds < 7200 ? [60, 'min'] : [3600, 'h'];
  return `${(seconds / unit).toFixed(1)} ${name}`;
}

/** The steps between the ticks of a time axis. */
export const TICK_STEPS = [0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600, 43200, 86400, 172800, 604800, 2592000, 31536000];

export function tickText(seconds, step, dated) {
  if (!dated) {
    return step >= 3600 ? `${Math.round(seconds / 3600)} h` : `${seconds.toFixed(step < 1 ? 1 : 0)} s`;
  }
  const text = new Date(Math.round(1000 * seconds)).toISOString().replace('T', ' ');
  return step >= 86400 ? text.slice(0, 10) : step >= 3600 ? text.slice(5, 16) : text.slice(11, step >= 60 ? 16 : step >= 1 ? 19 : 21);
}

/** Clears a canvas, and returns a context on which one unit is one CSS pixel. */
export function pen(canvas) {
  canvas.width = canvas.clientWidth * devicePixelRatio;
  canvas.height = canvas.clientHeight * devicePixelRatio;
  const context = canvas.getContext('2d');
  context.scale(devicePixelRatio, devicePixelRatio);
  return Object.assign(context, { font: '12px system-ui, sans-serif', textBaseline: 'middle', strokeStyle: INK, lineWidth: 2 });
}

/** Tells clicks from drags. Each handler gets points on the canvas: where the press began, and where the pointer is. */
export function onPointer(canvas, { click, drag, drop }) {
  let from;
  let dragging;
  const point = event => {
    const box = canvas.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  };
  canvas.onpointerdown = event => {
    if (event.button === 0) {
      canvas.setPointerCapture(event.pointerId);
      [from, dragging] = [point(event), false];
    }
  };
  // The keys stay with the selection, unless the canvas is reached by Tab.
  canvas.onmousedown = event => {
    event.preventDefault();
    document.activeElement.blur();
  };
  canvas.onpointermove = event => {
    const to = point(event);
    if (from && (dragging || Math.hypot(to.x - from.x, to.y - from.y) > 3)) {
      dragging = true;
      drag(from, to);
    }
  };
  canvas.onpointerup = event => {
    if (from) {
      (dragging ? drop : click)(from, point(event));
    }
    from = undefined;
  };
  canvas.onpointercancel = () => (from = undefined);
}
