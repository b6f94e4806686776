// The buttons of the classes, the list of the answers, and the form that renames a class.

import { NONE_OF_THESE, colour, create, durationText, element, timeText } from './common.js';

/** The digits 1 to 9 are the first classes' keys, and with Shift those of the next nine. */
const DIGITS = 9;

/** More answers than this would slow the page; the filter finds the others. */
const MAX_LISTED = 2000;

const keyOf = slot => (slot < DIGITS ? `${slot + 1}` : slot < 2 * DIGITS ? `⇧${slot - DIGITS + 1}` : '');

/** The class whose key is a digit, if there is one. */
export const classOfDigit = (state, digit, shifted) =>
  (digit === 0 ? NONE_OF_THESE : state.classes.find(one => one.slot === digit - 1 + (shifted ? DIGITS : 0))?.name);

/** `page` is as for the timeline. It also takes `answer(name, event)` and `rename(from, to)`. */
export function createLists(page) {
  let listed = [];
  let drawnClasses;
  let buttons = new Map();

  function button(name, key) {
    const swatch = create('i', {});
    swatch.style.background = colour(page.state, name);
    const made = create('button', { title: name, onclick: event => page.answer(name, event) },
      create('kbd', { hidden: !key }, key), swatch, create('span', {}, name), create('small', {}));
    buttons.set(name, made);
    return made;
  }

  function drawClasses() {
    const { classes, answers } = page.state;
    if (JSON.stringify(classes) !== drawnClasses) {
      drawnClasses = JSON.stringify(classes);
      buttons = new Map();
      // A free slot stays as a gap, so that the other buttons keep their places.
      const slots = Array.from({ length: (classes.at(-1)?.slot ?? -1) + 1 }, (_, slot) => classes.find(one => one.slot === slot));
      element('classes').replaceChildren(
        button(NONE_OF_THESE, '0'), ...slots.map((one, slot) => (one ? button(one.name, keyOf(slot)) : create('div', {}))));
      const names = [...classes.map(one => one.name), NONE_OF_THESE];
      fill(element('rename-from'), names.map(name => new Option(name, name)));
      fill(element('filter'), [new Option('all classes', ''), ...names.map(name => new Option(name, name))]);
    }
    buttons.forEach((made, name) => (made.lastChild.textContent = answers.filter(answer => answer.name === name).length));
  }

  function fill(select, options) {
    const chosen = select.value;
    select.replaceChildren(...options);
    select.selectedIndex = Math.max(0, options.findIndex(option => option.value === chosen));
  }

  function drawAnswers() {
    const wanted = element('filter').value;
    listed = page.state.answers.filter(answer => !wanted || answer.name === wanted).reverse().slice(0, MAX_LISTED);
    element('answers').replaceChildren(...listed.map(({ mark: { kind, row }, time }) => {
      const dated = time && page.catalogue.recordings[time.recording].dated;
      const length = kind === 'MOMENT' ? 'random' : durationText(row.end_s - row.start_s);
      return new Option(`${row.label} · ${length} · ${row.recording} ${timeText(row.start_s, dated)}`);
    }));
  }

  function nameTheAction() {
    const typed = element('rename-to').value.trim().toLowerCase();
    const merges = [...buttons.keys()].some(name => name.toLowerCase() === typed && name !== element('rename-from').value);
    element('rename-go').textContent = merges ? 'merge' : 'rename';
  }

  element('filter').onchange = drawAnswers;
  element('answers').onchange = element('answers').onclick = () => {
    const chosen = listed[element('answers').selectedIndex];
    if (chosen) {
      page.open(chosen);
    }
  };
  // After a click or Enter, the arrows move the answer's ends, and not the list.
  element('answers').onpointerup = () => setTimeout(() => element('answers').blur());
  element('answers').onkeydown = event => {
    if (event.key === 'Enter') {
      event.preventDefault();
      event.target.blur();
    }
  };
  element('rename').oninput = nameTheAction;
  element('rename').onsubmit = async event => {
    event.preventDefault();
    if (await page.rename(element('rename-from').value, element('rename-to').value)) {
      element('rename-to').value = '';
      nameTheAction();
      document.activeElement.blur();
    }
  };

  return {
    draw() {
      drawClasses();
      drawAnswers();
    },
    /** Marks the class that Enter would give, and the answer that is open. */
    mark(guess, open) {
      buttons.forEach((made, name) => {
        made.classList.toggle('guess', name === guess);
        made.disabled = !page.selection;
      });
      element('answers').selectedIndex = listed.findIndex(answer => JSON.stringify(answer.mark) === JSON.stringify(open));
    },
  };
}
