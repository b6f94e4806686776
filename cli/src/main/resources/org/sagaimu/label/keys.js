// The keyboard. No letter is a command: letters always spell a class's name, so typing one can never change an answer.

import { element } from './common.js';

/** `commands` maps a key's name to what it does. `digit` takes a digit and whether Shift is down. */
export function listenToKeys(commands, digit, names) {
  const name = element('name');

  function inName(event) {
    const typed = name.value.trim().toLowerCase();
    const completion = names().find(one => one.toLowerCase().startsWith(typed) && one.toLowerCase() !== typed);
    if (event.key === 'Escape' || (event.key === 'Backspace' && name.value === '')) {
      name.value = '';
      name.blur();
    } else if (event.key === 'Tab' && !event.shiftKey && typed && completion) {
      event.preventDefault();
      name.value = completion;
    }
  }

  function command(event) {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey) {
      return { z: event.shiftKey ? commands.redo : commands.undo, y: commands.redo }[key.toLowerCase()];
    }
    const number = /^Digit(\d)$/.exec(event.code)?.[1] ?? /^\d$/.exec(key)?.[0];
    if (number) {
      return () => digit(Number(number), event.shiftKey);
    } else if (/^[\p{L}]$|^Dead$|^Process$/u.test(key)) {
      // The letter itself then goes into the box.
      name.focus();
      return undefined;
    }
    // A control that has the focus keeps the keys that work it.
    const own = (target.closest('button, summary, a') && /^(Enter| )$/.test(key))
      || (target.closest('select, video') && /^(Arrow|Page|Home|Enter| )/.test(key));
    return own ? undefined : commands[key];
  }

  document.onkeydown = event => {
    if (event.target === name) {
      inName(event);
    } else if (event.target.closest('input')) {
      if (event.key === 'Escape') {
        event.target.blur();
      }
    } else if (!event.defaultPrevented && !event.altKey) {
      const action = command(event);
      if (action) {
        event.preventDefault();
        // A key that is held down may move and zoom, but must not answer a question that was never seen.
        if (!event.repeat || /^(Arrow|Page|[-+=])/.test(event.key)) {
          action(event);
        }
      }
    }
  };
  // A button that kept the focus after a click would take the next Enter.
  document.addEventListener('click', event => event.detail > 0 && document.activeElement.closest('button, summary')?.blur());
}
