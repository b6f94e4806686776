// Asks one question at a time. Names come from users' files, so they only ever enter the page as text.

import { drawTraces } from './traces.js';
import { drawChanges, drawMap, drawTimelines } from './overview.js';

/** The keys of the classes in order: the digits, and the letters that have no other use. */
const CLASS_KEYS = '1234567890abcdefghijklmopqrtvwyz';

const element = id => document.getElementById(id);

let state;
let stretch;
let busy = false;

async function request(path, body) {
  const response = await fetch(path, body && { method: 'POST', body: JSON.stringify(body) }).catch(() => {
    throw new Error('Saga has stopped. Your answers are saved; run the same command to go on.');
  });
  const content = await response.json();
  if (!response.ok) {
    throw new Error(content.text);
  }
  return content;
}

/** Runs one action at a time, so that a key held down cannot answer a question that was never shown. */
async function act(action) {
  if (busy) {
    return;
  }
  busy = true;
  element('error').hidden = true;
  try {
    await action();
  } catch (error) {
    Object.assign(element('error'), { textContent: error.message, hidden: false });
  } finally {
    busy = false;
  }
}

const send = (path, body) => act(async () => show(await request(path, body)));
const answer = label => state.question && send('answer', { window: state.question.window, ...stretch, label });
const skip = () => state.question && send('skip', { window: state.question.window });
const undo = () => send('undo', {});

function show(next) {
  const before = state?.question;
  state = next;
  const { question } = state;
  element('track').textContent = state.track;
  element('progress').textContent = `${state.labelled_windows} windows labelled, saved in ${state.file}`;
  element('recording').textContent = question?.recording ?? 'There is nothing left to ask';
  element('when').textContent = question ? question.date_time || `${question.start_s.toFixed(1)} s` : '';
  element('classes').replaceChildren(...state.classes.map(classButton));
  element('undo').disabled = !state.can_undo;
  element('train').disabled = !state.can_train;
  element('advice').classList.toggle('settled', state.settled);
  element('advice').textContent = state.settled
    ? 'More labels have stopped helping: the last answers changed almost nothing.'
    : 'Go on until the bars stay low.';
  element('traces').hidden = !question;
  showClip(question, before);
  if (question) {
    stretch = drawTraces(element('traces'), question);
  }
  drawChanges(element('changes'), state.changes);
  document.body.dataset.window = question?.window ?? '';
  showOverview(next);
}

function classButton({ name, colour, windows }, label) {
  const button = document.createElement('button');
  const key = Object.assign(document.createElement('kbd'), { textContent: CLASS_KEYS[label]?.toUpperCase() ?? '' });
  key.style.background = colour;
  const guessed = label === state.question?.guess;
  const note = Object.assign(document.createElement('small'), { textContent: guessed ? `${windows} · guess, Enter` : windows });
  button.classList.toggle('guess', guessed);
  button.append(key, name, note);
  button.onclick = () => answer(name);
  return button;
}

async function showOverview(of) {
  const overview = await request('overview');
  if (of === state) {
    drawMap(element('map'), overview, state);
    drawTimelines(element('timelines'), overview, state);
  }
}

/** Plays the stretch in a loop. The clip is fetched whole, once for each recording, which lets it be sought in. */
async function showClip(question, before) {
  const video = element('clip');
  video.hidden = typeof question?.clip_start_s !== 'number';
  if (video.hidden) {
    video.pause();
    return;
  }
  if (question.recording !== before?.recording || !video.src) {
    URL.revokeObjectURL(video.src);
    video.removeAttribute('src');
    const clip = await (await fetch('clip')).blob();
    if (question.recording !== state.question?.recording) {
      return;
    }
    video.src = URL.createObjectURL(clip);
  }
  const offset = state.question.clip_start_s;
  const restart = () => {
    video.currentTime = stretch.start_s - offset;
    video.play().catch(() => {});
  };
  video.ontimeupdate = () => video.currentTime > stretch.end_s - offset && restart();
  video.onended = restart;
  await Promise.resolve().then(restart);
}

function train() {
  act(async () => {
    const button = Object.assign(element('train'), { textContent: 'Training…', disabled: true });
    try {
      element('summary').textContent = (await request('train', {})).text;
    } finally {
      Object.assign(button, { textContent: 'Train the model', disabled: false });
    }
    button.hidden = document.querySelector('main').hidden = true;
    element('result').hidden = false;
    document.onkeydown = window.onresize = null;
  });
}

document.onkeydown = event => {
  if (event.target === element('name')) {
    if (event.key === 'Escape') {
      event.target.blur();
    }
    return;
  }
  if (!state || event.ctrlKey || event.metaKey || event.altKey || event.repeat) {
    return;
  }
  const key = event.key.toLowerCase();
  // Enter on a button that has the focus presses that button.
  const guess = event.target.closest('button') ? undefined : state.classes[state.question?.guess];
  const chosen = key === 'enter' ? guess : key.length === 1 && state.classes[CLASS_KEYS.indexOf(key)];
  const action = chosen
    ? () => answer(chosen.name)
    : { n: () => element('name').focus(), x: element('none').onclick, s: skip, u: undo }[key];
  if (action) {
    event.preventDefault();
    action();
  }
};
element('new').onsubmit = event => {
  event.preventDefault();
  answer(element('name').value);
  element('name').value = '';
  element('name').blur();
};
element('none').onclick = () => answer('none of these');
element('skip').onclick = skip;
element('undo').onclick = undo;
element('train').onclick = train;
// A button that kept the focus after a click would take the next Enter.
document.onpointerup = () => document.activeElement.closest('button')?.blur();
window.onresize = () => state && show(state);

act(async () => show(await request('state')));
