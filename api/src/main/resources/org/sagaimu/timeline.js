// Adds an axis, zoom, tooltips and a list of bouts to each block of timeline rows.
const STEPS_S = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200, 10800, 21600, 43200, 86400];
const NARROWEST_S = 10;
const MAX_LISTED = 300;

function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function clock(seconds, withSeconds = true) {
  const whole = Math.round(seconds);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60];
  return parts.slice(0, withSeconds ? 3 : 2).map((part) => String(part).padStart(2, "0")).join(":");
}

// Each stroke of a class's path is one bout.
function boutsOf(svg) {
  svg.bouts ??= [...svg.querySelectorAll("path")]
    .flatMap((path) =>
      [...path.getAttribute("d").matchAll(/M(\S+) \.5h([^M]+)/g)].map(([, start, length]) => ({
        start: +start,
        end: +start + +length,
        label: path.dataset.label,
      })),
    )
    .sort((one, other) => one.start - other.start);
  return svg.bouts;
}

function describe(bout, parent) {
  parent.append(`${clock(bout.start)} to ${clock(bout.end)} `);
  add(parent, "bdi", bout.label);
}

function enliven(block) {
  const span = +block.dataset.span;
  const svgs = [...block.querySelectorAll("svg")];
  const header = block.insertBefore(document.createElement("header"), block.firstChild);
  const tooltip = Object.assign(add(block, "div", "", "tooltip"), { hidden: true });
  const list = document.createElement("ol");
  const mark = document.createElementNS("http://www.w3.org/2000/svg", "line");
  let [from, width, chosen, marked] = [0, span, null, null];

  function show(centre, wanted) {
    width = Math.min(span, Math.max(NARROWEST_S, wanted));
    from = Math.max(0, Math.min(span - width, centre - width / 2));
    svgs.forEach((svg) => svg.setAttribute("viewBox", `${from} 0 ${width} 1`));
    drawAxis();
    listBouts();
  }

  function drawAxis() {
    const step = STEPS_S.find((seconds) => (seconds / width) * axis.clientWidth >= 64) ?? width / 4;
    axis.replaceChildren();
    for (let tick = Math.ceil(from / step) * step; tick < from + width * (1 - 50 / axis.clientWidth); tick += step) {
      add(axis, "span", clock(tick, step < 60)).style.left = `${(100 * (tick - from)) / width}%`;
    }
  }

  function listBouts() {
    if (!chosen) return;
    const visible = boutsOf(chosen).filter((bout) => bout.end > from && bout.start < from + width);
    const first = Math.max(0, visible.findIndex((bout) => bout.end > marked) - MAX_LISTED / 2);
    list.replaceChildren();
    for (const bout of visible.slice(first, first + MAX_LISTED)) {
      const item = add(list, "li");
      describe(bout, item);
      if (bout.start <= marked && marked < bout.end) item.setAttribute("aria-current", "time");
    }
    if (visible.length > MAX_LISTED) add(list, "li", `${MAX_LISTED} of ${visible.length} bouts. Zoom in for the others.`);
    if (!visible.length) add(list, "li", "No data at this time.");
    list.scrollTop = (list.querySelector("[aria-current]")?.offsetTop ?? 0) - list.offsetTop - list.clientHeight / 2;
  }

  function choose(svg, time) {
    [chosen, marked] = [svg, time];
    Object.entries({ class: "mark", x1: time, x2: time, y2: 1 }).forEach(([name, value]) => mark.setAttribute(name, value));
    svg.append(mark);
    svg.after(list);
    listBouts();
  }

  const zoom = (factor) => show(marked > from && marked < from + width ? marked : from + width / 2, width * factor);
  const timeAt = (svg, event) => from + ((event.clientX - svg.getBoundingClientRect().left) / svg.clientWidth) * width;
  const actions = {
    "Zoom in": () => zoom(0.5),
    "Zoom out": () => zoom(2),
    Earlier: () => show(from, width),
    Later: () => show(from + width, width),
    All: () => show(0, span),
  };
  Object.entries(actions).forEach(([name, action]) => (add(header, "button", name).onclick = action));
  const input = Object.assign(add(add(header, "label", "Go to "), "input"), { placeholder: "hh:mm" });
  const axis = add(header, "div", "", "axis");

  input.onchange = () => {
    const parts = input.value.trim().match(/^(\d+):(\d\d)(?::(\d\d))?$/);
    const time = parts && 3600 * parts[1] + 60 * parts[2] + +(parts[3] ?? 0);
    input.setCustomValidity(parts && time < span ? "" : `Give a time as hh:mm, before ${clock(span)}.`);
    if (input.reportValidity()) {
      choose(chosen ?? svgs[0], time);
      show(time, Math.min(width, 600));
    }
  };

  for (const svg of svgs) {
    let grip = null;
    svg.tabIndex = 0;
    svg.onkeydown = (event) => event.key === "Enter" && choose(svg, marked ?? from + width / 2);
    svg.onpointerdown = (event) => {
      grip = { x: event.clientX, centre: from + width / 2, moved: false };
      svg.setPointerCapture(event.pointerId);
    };
    svg.onpointerup = (event) => {
      if (grip && !grip.moved) choose(svg, timeAt(svg, event));
      grip = null;
    };
    svg.onpointercancel = () => (grip = null);
    svg.onpointerleave = () => (tooltip.hidden = true);
    svg.onpointermove = (event) => {
      if (grip && (grip.moved ||= Math.abs(event.clientX - grip.x) > 4)) {
        show(grip.centre - ((event.clientX - grip.x) / svg.clientWidth) * width, width);
      }
      const time = timeAt(svg, event);
      const bout = boutsOf(svg).find((one) => one.start <= time && time < one.end);
      tooltip.hidden = !bout;
      tooltip.replaceChildren();
      if (bout) describe(bout, tooltip);
      tooltip.style.top = `${event.clientY + 16}px`;
      tooltip.style.left = `${Math.max(0, Math.min(event.clientX, innerWidth - tooltip.offsetWidth - 20))}px`;
    };
    svg.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      const [time, factor] = [timeAt(svg, event), event.deltaY > 0 ? 1.25 : 0.8];
      show(time + (from + width / 2 - time) * factor, width * factor);
    };
  }
  new ResizeObserver(drawAxis).observe(axis);
}

document.querySelectorAll(".timeline").forEach(enliven);
