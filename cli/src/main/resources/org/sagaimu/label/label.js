// Joins the parts of the page, and sends what the person does to the command, which saves it before it answers.

import { NONE_OF_THESE, create, element, middle, overlaps, request } from './common.js';
import { listenToKeys } from './keys.js';
import { classOfDigit, createLists } from './lists.js';
import { createOverview, drawChanges } from './overview.js';
import { createSelection } from './selection.js';
import { createTimeline } from './timeline.js';
import { showTraining } from './training.js';

const POLL_MS = 1000;

/** A click that comes sooner after a question has appeared was meant for the one before. */
const SEEN_AFTER_MS = 300;

const tab = crypto.getRandomValues(new Uint32Array(2)).join('-');
const page = { fail };
let busy = false;
let training = false;
let lostContact = false;

function fail(error) {
  Object.assign(element('error'), { textContent: error.message, hidden: false });
}

[page.catalogue, page.state] = await Promise.all([request('catalogue'), request('state')]).catch(error => {
  fail(error);
  throw error;
});
const openedAt = page.state.revision;
const timeline = createTimeline(page);
const overview = createOverview(page);
const lists = createLists(page);
const selection = createSelection(page, showSelection);

/** Changes that could not be undone, because another tab has changed the same answers since. */
const overtaken = new Set();

/** A tab undoes its own changes, those from before it was opened, and edits of the table, but not another open tab's. */
const lastOwn = steps => steps.findLast(step => !overtaken.has(step.id) && (step.tab === tab || step.tab === '' || step.id <= openedAt));
const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

function showSelection() {
  const chosen = page.selection;
  element('guess').textContent = !chosen?.guess ? 'no guess' : `${chosen.kind === 'answer' ? 'save as' : 'accept'} ${chosen.guess}`;
  element('accept').disabled = !chosen?.guess;
  element('skip').disabled = !['question', 'moment'].includes(chosen?.kind);
  element('delete').disabled = !chosen?.mark;
  lists.mark(chosen?.guess, chosen?.mark);
  if (chosen) {
    timeline.reveal(chosen.range);
    overview.reveal(chosen.range.recording);
  }
  overview.draw();
  showBusy();
}

const showBusy = () => element('question').setAttribute('aria-busy', busy || Boolean(page.selection && !page.selection.shownAt));

function showState(state) {
  page.state = state;
  const moments = state.answers.filter(answer => answer.mark.kind === 'MOMENT').length;
  element('progress').textContent = `${state.answers.length - moments} answers in ${page.catalogue.labels} · `
    + `${moments} of ${state.enough_moments} random moments in ${page.catalogue.audit}`;
  for (const [id, steps] of [['undo', state.done], ['redo', state.undone]]) {
    Object.assign(element(id), { disabled: !lastOwn(steps), title: lastOwn(steps)?.text ?? '' });
  }
  element('train').disabled = training || !state.can_train;
  element('random').disabled = !state.moment;
  const warnings = [...page.catalogue.warnings, ...state.warnings];
  element('warnings').replaceChildren(...warnings.map(text => create('li', {}, text)));
  element('warnings').hidden = warnings.length === 0;
  lists.draw();
  lists.mark(page.selection?.guess, page.selection?.mark);
  drawChanges(state);
}

function refreshPredictions() {
  timeline.refresh();
  overview.refresh().catch(fail);
}

function ask(random = page.state.moment_due) {
  const { question, moment, classes } = page.state;
  if (moment && random) {
    selection.set({ kind: 'moment', range: moment });
  } else {
    selection.set(question ? { kind: 'question', range: question.time, guess: classes.length > 0 ? question.label : '' } : undefined);
  }
}

/** Sends one change at a time, says what it did, and asks the next question. Returns whether it was saved. */
async function change(path, body, say) {
  if (busy) {
    return false;
  }
  busy = true;
  showBusy();
  element('error').hidden = true;
  try {
    const before = page.selection;
    showState(await request(path, { ...body, tab }));
    element('saved').textContent = element('saved').title = say(page.state);
    if (before === page.selection) {
      ask();
    }
    refreshPredictions();
    return true;
  } catch (error) {
    fail(error);
    element('saved').textContent = '';
    await catchUp().catch(() => {});
    return false;
  } finally {
    busy = false;
    showBusy();
  }
}

/** After a refusal, leaves a selection whose answers have changed since it was made. */
async function catchUp() {
  showState(await request('state'));
  const chosen = page.selection;
  const touching = answers => answers.filter(({ time }) => time && (chosen.ranges ?? [chosen.range]).some(range => overlaps(time, range)));
  if (chosen && !same(touching(chosen.known), touching(page.state.answers))) {
    ask();
  }
  refreshPredictions();
}

const saved = state => `Saved ${state.done.at(-1).text}.`;

/** Whether the selection has been on the screen, so that a double click or an early key cannot answer an unseen one. */
function isSeen(event) {
  const shownAt = page.selection?.shownAt;
  const clicked = event?.type === 'click' && event.detail > 0;
  return Boolean(shownAt) && !(clicked && (event.detail > 1 || performance.now() - shownAt < SEEN_AFTER_MS));
}

function add(kind, label) {
  const { range, ranges = [range], mark, known } = page.selection;
  const row = ({ recording, start_s, end_s }) => ({ recording: page.catalogue.recordings[recording].name, start_s, end_s, label });
  return change('add', {
    marks: ranges.map(one => ({ kind, row: row(one) })),
    replaced: mark ? [mark] : [],
    seen: known.filter(({ time }) => time && ranges.some(one => overlaps(time, one))).map(answer => answer.mark),
  }, saved);
}

function skip(event) {
  if (isSeen(event) && !element('skip').disabled) {
    add(page.selection.kind === 'moment' ? 'SKIPPED_MOMENT' : 'SKIPPED_QUESTION', '');
  }
}

const remove = mark => mark && change('delete', { mark }, saved);

async function reverse(path, steps, verb) {
  const step = lastOwn(steps);
  if (step && !busy && !await change(path, { id: step.id }, () => `${verb} ${step.text}.`)
    && element('error').textContent.startsWith('Nothing was saved')) {
    overtaken.add(step.id);
    showState(page.state);
  }
}

Object.assign(page, {
  answer: (name, event) => Boolean(name) && isSeen(event)
    && add(page.selection.mark?.kind ?? (page.selection.kind === 'moment' ? 'MOMENT' : 'ANSWER'), name),
  /** A guess would sway the answer for a random moment, and so flatter the model. */
  hidesGuesses: () => page.selection?.kind === 'moment',
  rename: (from, to) => change('rename', { from, to }, saved),
  select: range => selection.set({ kind: 'free', range }),
  selectAt: (recording, time) => selection.selectAt(recording, time).catch(fail),
  open({ time, name, mark }) {
    if (time) {
      selection.set({ kind: 'answer', range: time, guess: name, mark });
    } else if (confirm('This row lies in no recording. Delete it?')) {
      remove(mark);
    }
  },
  /** Of several points, those that have an answer are left as they are. */
  selectPoints(numbers) {
    const range = point => page.catalogue.points[point].time;
    const points = numbers.filter(point => numbers.length === 1 || !page.state.answers.some(({ time }) => time && overlaps(time, range(point))));
    if (points.length > 0) {
      selection.set({ kind: 'free', range: range(points[0]), ranges: points.length > 1 ? points.map(range) : undefined, points });
    }
  },
});

function turnTo(number) {
  const time = page.catalogue.recordings[number]?.time;
  if (time) {
    timeline.whole(number);
    page.selectAt(number, middle(time));
  }
}

const commands = {
  undo: () => reverse('undo', page.state.done, 'Undid'),
  redo: () => reverse('redo', page.state.undone, 'Redid'),
  Enter: event => page.answer(page.selection?.guess, event),
  ' ': skip,
  Delete: () => remove(page.selection?.mark),
  Backspace: () => remove(page.selection?.mark),
  Escape() {
    element('error').hidden = true;
    document.activeElement.blur();
    ask(false);
  },
  ArrowLeft: event => selection.nudge(event.shiftKey ? 'start_s' : 'end_s', -1),
  ArrowRight: event => selection.nudge(event.shiftKey ? 'start_s' : 'end_s', 1),
  ArrowUp: event => (event.shiftKey ? selection.nudge('', -1) : selection.neighbour(-1).catch(fail)),
  ArrowDown: event => (event.shiftKey ? selection.nudge('', 1) : selection.neighbour(1).catch(fail)),
  PageUp: () => turnTo(timeline.recording() - 1),
  PageDown: () => turnTo(timeline.recording() + 1),
  Home: () => timeline.whole(),
  '+': () => timeline.zoom(0.5),
  '=': () => timeline.zoom(0.5),
  '-': () => timeline.zoom(2),
  ',': () => selection.wholeBout().catch(fail),
  '.': () => ask(true),
};
listenToKeys(
  commands,
  (digit, shifted) => page.answer(classOfDigit(page.state, digit, shifted)),
  () => [...page.state.classes.map(one => one.name), NONE_OF_THESE]);
const BUTTONS = { accept: 'Enter', skip: ' ', delete: 'Delete', undo: 'undo', redo: 'redo', 'zoom-in': '+', 'zoom-out': '-', whole: 'Home', bout: ',', random: '.', back: 'Escape' };
Object.entries(BUTTONS).forEach(([id, key]) => (element(id).onclick = commands[key]));
element('new').onsubmit = async event => {
  event.preventDefault();
  // A name that is refused stays in the box, to be corrected.
  if (await page.answer(element('name').value)) {
    element('name').value = '';
    element('name').blur();
  }
};
element('recording').replaceChildren(...page.catalogue.recordings.map(({ name }, number) => new Option(name, number)));
element('recording').onchange = () => turnTo(Number(element('recording').value));
element('train').onclick = () => request('train', {}).then(showStatus, fail);
window.onresize = () => {
  selection.redraw();
  timeline.draw();
  overview.draw();
  drawChanges(page.state);
};

function showStatus(status) {
  training = status.phase === 'RUNNING';
  element('train').disabled = training || !page.state.can_train;
  showTraining(status);
}

/** Follows the training, the other tabs and edits of the tables. The selection stays, since the person may be about to answer it. */
async function poll() {
  try {
    const status = await request('status');
    showStatus(status.training);
    if (status.revision !== page.state.revision && !busy) {
      const before = page.state;
      const state = await request('state');
      if (before === page.state && !busy) {
        showState(state);
        refreshPredictions();
        const step = state.done.at(-1);
        if (step?.id === state.revision && step.tab !== tab) {
          element('saved').textContent = step.tab ? `Another tab saved ${step.text}.` : `Took over ${step.text}. Undo takes it back.`;
        }
      }
    }
    if (lostContact) {
      element('error').hidden = true;
    }
    lostContact = false;
  } catch (error) {
    lostContact = true;
    fail(error);
  }
  setTimeout(poll, POLL_MS);
}

element('track').textContent = page.catalogue.track;
showState(page.state);
ask();
refreshPredictions();
poll();
